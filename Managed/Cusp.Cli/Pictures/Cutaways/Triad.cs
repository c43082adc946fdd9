using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using ScottPlot;
using SkiaSharp;

namespace Cusp.Cli.Pictures.Cutaways;

/// <summary>Three arrows that show where x, y and z point.</summary>
internal static class Triad
{
    private const float Length = 28;
    private const float Head = 7;

    private static readonly string[] Colours = ["#c8372d", "#2e8b46", "#2b62c9"];

    public static void Draw(SKCanvas canvas, SKPoint origin, Camera camera)
    {
        foreach (int axis in Enumerable.Range(0, 3).OrderBy(axis => camera.Turn(Vector3D.Axis(axis)).Z))
        {
            Vector3D way = camera.Turn(Vector3D.Axis(axis)) with { Z = 0 },
                unit = way.Unit;
            SKPoint At(double beyondTip, double aside = 0)
            {
                Vector3D offset = Length * way + beyondTip * unit + aside * unit.Cross(Vector3D.Axis(2));
                return origin + new SKPoint((float)offset.X, (float)-offset.Y);
            }

            // An axis that points at the viewer has no arrow to draw.
            if (Length * way.Length > Head / 2)
            {
                (Color colour, string name) = (Color.FromHex(Colours[axis]), Words.Axis(axis, 3));
                using var paint = new SKPaint
                {
                    Color = colour.ToSKColor(),
                    IsAntialias = true,
                    StrokeWidth = 1.5f,
                };
                using var head = new SKPath();
                head.AddPoly([At(Head / 2), At(-Head / 2, 2.6), At(-Head / 2, -2.6)]);
                canvas.DrawLine(origin, At(0), paint);
                canvas.DrawPath(head, paint);
                Figure.Write(canvas, name, At(11).X - Figure.WidthOf(name) / 2, At(11).Y - 1, colour);
            }
        }
    }
}
