using System.Numerics;

namespace Cusp.Study;

/// <summary>A Gmsh mesh in MSH 2.2: of quadrangles, or of closed curves alone. Each curve is an entity.</summary>
internal sealed class Mesh(Placement placement) : ISketch
{
    private const int EdgesOfCircle = 24;

    private readonly MshFile<Complex> file = new(point => [.. placement.InFileUnits(point), 0]);
    private int curves;

    public string Extension => "msh";

    public void Line(string layer, Complex start, Complex finish) => Curve(layer, [start, finish]);

    public void Circle(string layer, Disc disc) =>
        Curve(
            layer,
            [
                .. Enumerable
                    .Range(0, EdgesOfCircle + 1)
                    .Select(i => 2 * Math.PI * (i % EdgesOfCircle) / EdgesOfCircle)
                    .Select(angle => disc.Centre + disc.Radius * ComplexPlane.Direction(angle)),
            ]
        );

    public void Cell(int material, Complex[] corners) =>
        file.Add(MshElement.Quadrangle, material + 1, material + 1, corners);

    public string Text() => file.Text();

    private void Curve(string layer, Complex[] points)
    {
        curves++;
        for (int i = 1; i < points.Length; i++)
        {
            file.Add(MshElement.Line, file.Group(1, layer), curves, [points[i - 1], points[i]]);
        }
    }
}
