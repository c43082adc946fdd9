using System.Numerics;
using System.Text;
using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>A DXF drawing.</summary>
internal sealed class Drawing(Placement placement) : ISketch
{
    private readonly StringBuilder entities = new();

    public string Extension => "dxf";

    public void Line(string layer, Complex start, Complex finish) => Add("LINE", layer, At(10, start) + At(11, finish));

    public void Circle(string layer, Disc disc) =>
        Add("CIRCLE", layer, At(10, disc.Centre) + Group(40, placement.Length * disc.Radius));

    public void Ellipse(string layer, Complex centre, Complex majorAxis, double ratio) =>
        AddEllipse(layer, centre, placement.Step(majorAxis), ratio, 0, Math.Tau);

    /// <summary>Anticlockwise between two angles. A warp makes it part of an ellipse.</summary>
    public void Arc(string layer, Disc disc, double from, double to)
    {
        if (placement.Warp is null)
        {
            string ends =
                Group(50, double.RadiansToDegrees(from + placement.Turn))
                + Group(51, double.RadiansToDegrees(to + placement.Turn));
            bool isWhole = to - from == Math.Tau;
            Add(
                isWhole ? "CIRCLE" : "ARC",
                layer,
                At(10, disc.Centre) + Group(40, placement.Length * disc.Radius) + (isWhole ? "" : ends)
            );
            return;
        }

        // A linear map takes exp(i t) to a exp(i t) + b exp(-i t).
        (Complex x, Complex iy) = (placement.Step(1), Complex.ImaginaryOne * placement.Step(Complex.ImaginaryOne));
        (Complex a, Complex b) = ((x - iy) / 2, (x + iy) / 2);
        double start = (b.Phase - a.Phase) / 2;
        Complex major = Complex.FromPolarCoordinates(disc.Radius * (a.Magnitude + b.Magnitude), a.Phase + start);
        AddEllipse(
            layer,
            disc.Centre,
            major,
            (a.Magnitude - b.Magnitude) / (a.Magnitude + b.Magnitude),
            from - start,
            to - start
        );
    }

    public void Cell(int material, Complex[] corners)
    {
        // The lines enclose the faces.
    }

    public string Text() => $"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n";

    private static string Group(int code, double value) => $"{code}\n{Spell(value)}\n";

    private static string Groups(int code, double[] xy) => Group(code, xy[0]) + Group(code + 10, xy[1]);

    private string At(int code, Complex point) => Groups(code, placement.InFileUnits(point));

    private void AddEllipse(string layer, Complex centre, Complex major, double ratio, double from, double to) =>
        Add(
            "ELLIPSE",
            layer,
            At(10, centre)
                + Groups(11, ComplexPlane.Coordinates(major))
                + Group(40, ratio)
                + Group(41, from)
                + Group(42, to)
        );

    private void Add(string kind, string layer, string groups) =>
        entities.AppendJoin('\n', "0", kind, "8", layer, groups);
}
