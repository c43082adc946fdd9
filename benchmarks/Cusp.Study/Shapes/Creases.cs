using System.Numerics;

namespace Cusp.Study;

/// <summary>Where u is not smooth inside a material, in a shape of upright rectangles. Rules are cut there.</summary>
internal sealed class Creases
{
    private readonly List<(Complex From, Complex To)> segments = [];
    private readonly List<Disc> circles = [];

    public void Add(Complex from, Complex to) => segments.Add((from, to));

    public void Add(Complex point) => Add(point, point);

    public void Add(Disc circle) => circles.Add(circle);

    /// <summary>Adds the images of all in the line y = height.</summary>
    public void Mirror(double height)
    {
        Complex Image(Complex point) => new(point.Real, 2 * height - point.Imaginary);
        segments.AddRange([.. segments.Select(segment => (Image(segment.From), Image(segment.To)))]);
        circles.AddRange([.. circles.Select(circle => circle with { Centre = Image(circle.Centre) })]);
    }

    /// <summary>The shares of the way along a line at which it meets a crease, from 0 to 1.</summary>
    public double[] Along(Triple from, Triple to) => Sorted(Crossings(from, to - from));

    /// <summary>
    /// Cuts parallel lines alike: where any of them meets a crease, and level with where a crease ends or turns back.
    /// </summary>
    /// <returns>The lines of each piece, eased. With no creases they may be any sheets, and are left whole.</returns>
    public IEnumerable<Sheet[]> Cut(params Sheet[] lines)
    {
        IEnumerable<Triple> landmarks = segments
            .SelectMany(segment => new Triple[] { segment.From, segment.To })
            .Concat(circles.SelectMany(disc => new Triple[] { disc.Centre - disc.Radius, disc.Centre + disc.Radius }));
        double[] cuts = Sorted(
            lines
                .Select(line => line(0, 0))
                .SelectMany(start =>
                    landmarks
                        .Select(point => (point - start.At).Dot(start.AlongS) / start.AlongS.Dot(start.AlongS))
                        .Concat(Crossings(start.At, start.AlongS))
                )
        );
        return cuts.Length == 2
            ? [lines]
            : cuts.Zip(cuts[1..], (from, to) =>
                Array.ConvertAll(lines, line => Sheets.Eased(Sheets.Part(line, from, to)))
            );
    }

    private static double[] Sorted(IEnumerable<double> shares)
    {
        const double Rounding = 1e-12;
        double[] inner = [.. shares.Where(share => share is > Rounding and < 1 - Rounding).Order()];
        return [0, .. inner.Where((share, i) => i == 0 || share - inner[i - 1] > Rounding), 1];
    }

    private IEnumerable<double> Crossings(Triple start, Triple step)
    {
        foreach ((Triple from, Triple to) in segments)
        {
            double sine = step.Cross(to - from).Z;
            if ((from - start).Cross(step).Z / sine is >= 0 and <= 1)
            {
                yield return (from - start).Cross(to - from).Z / sine;
            }
        }

        foreach ((Complex centre, double radius) in circles)
        {
            double nearest = (centre - start).Dot(step) / step.Dot(step),
                gap = (start + nearest * step - centre).Length;
            if (gap < radius)
            {
                double half = Math.Sqrt((radius - gap) * (radius + gap)) / step.Length;
                yield return nearest - half;
                yield return nearest + half;
            }
        }
    }
}
