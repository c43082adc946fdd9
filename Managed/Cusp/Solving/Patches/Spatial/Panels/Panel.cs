using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Spatial.Panels;

/// <summary>Points of a panel in rows, from edge to edge. Their weights mean nothing.</summary>
internal sealed record Lattice(FacetPoint[] Points, int Rows, int Columns)
{
    /// <summary>The position of point i of line j, where lines run along u (way 0) or v (way 1).</summary>
    public Vector3D On(int way, int j, int i) => Points[way == 0 ? i * Columns + j : j * Columns + i].Position;

    /// <summary>The number of points on a line.</summary>
    public int Count(int way) => way == 0 ? Rows : Columns;

    /// <summary>
    /// The distance to a point: exact for a single flat cell, and otherwise that of the nearest of its points.
    /// </summary>
    public double DistanceTo(Vector3D point)
    {
        if (Points is [var a, var b, var c, var d])
        {
            return Math.Min(
                Distances.ToTriangle(point, a.Position, b.Position, c.Position),
                Distances.ToTriangle(point, d.Position, b.Position, c.Position)
            );
        }

        double least = double.PositiveInfinity;
        foreach (ref readonly FacetPoint own in Points.AsSpan())
        {
            least = Math.Min(least, (own.Position - point).Dot(own.Position - point));
        }

        return Math.Sqrt(least);
    }
}

/// <summary>
/// A part of a surface that is a smooth image of the unit square of (u, v), with product rules. Thread-safe.
/// </summary>
internal abstract class Panel(Projector projector)
{
    /// <summary>
    /// The error in the moments at which a rule counts as resolved. The next, which is kept, is far better.
    /// </summary>
    private const double ResolvedError = 1e-7;

    /// <summary>How far the surface may be from the chords of <see cref="Samples"/>, as a share of its size.</summary>
    private const double SampleSag = 2e-3;

    private const int TrialCells = 8,
        MostCells = 64,
        MostPointsAcross = 100;

    private static readonly int[] TrialOrders = [6, 9, 14, 21, 32];

    private double size,
        digitsPerPoint = double.PositiveInfinity;
    private int resolvedOrder = 2;

    /// <summary>A rule that gives the low moments to about ten digits, or to the uncertainty of the surface.</summary>
    public FacetPoint[] Reference { get; private set; } = [];

    /// <summary>Points that show its shape.</summary>
    public Lattice Samples { get; private set; } = null!;

    protected Projector Projector => projector;

    /// <summary>Whether the sides of the square are its rim.</summary>
    protected virtual bool HasSides => true;

    /// <summary>Whether it is flat with straight sides, so that Gauss rules are exact.</summary>
    protected abstract bool IsBilinear { get; }

    /// <summary>
    /// The points that a line needs for each radian of a ripple along it. Gauss points are sparse in the middle.
    /// </summary>
    protected virtual double PointsPerRadian => 0.5;

    /// <summary>Learns how fast its rules converge, which must come before any other use.</summary>
    /// <returns>False if they do not converge in time.</returns>
    public bool Resolve()
    {
        Samples = IsBilinear ? LatticeOf(1, 1) : LatticeOf(TrialCells, TrialCells);
        Vector3D origin = Samples.Points[0].Position;
        size = Samples.Points.Max(point => (point.Position - origin).Length);
        if (IsBilinear || size == 0)
        {
            Reference = Product(2, 2);
            return true;
        }

        Moments? coarse = null;
        for (int i = 0; i < TrialOrders.Length && !double.IsNaN(Samples.Points[0].Weight); i++)
        {
            Reference = Product(TrialOrders[i], TrialOrders[i]);
            var fine = Moments.Of(Reference, origin);
            double error = coarse is var (area, vectorArea, volume)
                ? (
                    Math.Abs(fine.Area - area)
                    + (fine.VectorArea - vectorArea).Length
                    + Math.Abs(fine.Volume - volume) / size
                ) / (size * size)
                : double.PositiveInfinity;
            if (
                error
                <= ResolvedError
                    + (projector.Surface.Uncertainty + 1e-11 * projector.Size + 1e-13 * origin.Length) / size
            )
            {
                (resolvedOrder, digitsPerPoint) = (
                    TrialOrders[i],
                    -Math.Log10(Math.Clamp(error, 1e-15, 1e-3)) / TrialOrders[i - 1]
                );
                Samples = Tessellate(SampleSag);
                return !double.IsNaN(Samples.Points[0].Weight);
            }

            coarse = fine;
        }

        return false;
    }

    /// <summary>A lattice whose chords stay within a share of the panel's size from it.</summary>
    public Lattice Tessellate(double sag)
    {
        int Cells(int way)
        {
            (double worst, int count) = (0, Samples.Count(way));
            for (int j = 0; j < Samples.Count(1 - way); j++)
            {
                for (int i = 1; i + 1 < count; i++)
                {
                    worst = Math.Max(
                        worst,
                        Distances.ToSegment(Samples.On(way, j, i), Samples.On(way, j, i - 1), Samples.On(way, j, i + 1))
                            / 4
                    );
                }
            }

            double cells = (count - 1) * Math.Sqrt(worst / (sag * size));
            return cells > count - 1 ? 2 * (int)Math.Ceiling(Math.Min(cells, MostCells) / 2) : count - 1;
        }

        (int rows, int columns) = (Cells(0), Cells(1));
        return rows < Samples.Rows && columns < Samples.Columns ? Samples : LatticeOf(rows, columns);
    }

    /// <summary>A lattice whose points are about so far apart, if that does not take too many.</summary>
    public Lattice Spaced(double spacing)
    {
        int Cells(int way) => (int)Math.Clamp(Math.Ceiling(Extent(way, []).Length / spacing), 2, 4 * MostCells);
        return LatticeOf(Cells(0), Cells(1));
    }

    /// <summary>A rule for polynomials of a degree that is about as accurate as <see cref="Reference"/>.</summary>
    public FacetPoint[] AccurateRule(int degree) => Product(resolvedOrder + degree / 2, resolvedOrder + degree / 2);

    /// <summary>A rule for products of the functions of the patches with these frames.</summary>
    public virtual FacetPoint[] Rule(RuleOrder order, Patch[] patches)
    {
        // The shape is resolved to about as many digits as a solution of this degree can have.
        double forShape = Math.Min(3 + order.Degree / 2.0, 11) / digitsPerPoint;
        Ripples[] ripples = Array.ConvertAll(patches, patch => new Ripples(patch, order.Degree, Samples));
        double wavenumber = ripples.Max(own => own.Wavenumber);
        (Grading alongU, Grading alongV) = HasSides
            ? (Grading.Of(Samples, 0, patches), Grading.Of(Samples, 1, patches))
            : (Grading.None, Grading.None);
        int Count(int way, Grading grading)
        {
            (double length, double share) = Extent(way, patches);
            double count = Math.Max(PointsFor(order.Degree, share), Math.Max(forShape, length / order.Spacing));
            double forPoles = Math.Max(
                PointsPerRadian * wavenumber * length,
                ripples.Max(own => own.PointsAlong(way)) / PointsPerCount(way)
            );
            count = grading.PointsFor(Math.Max(count, 1 + forPoles));
            return (int)Math.Ceiling(Math.Clamp(count, 2, MostPointsAcross) - 1e-6);
        }

        var (rows, columns) = (
            alongU.Applied(LineRule(0, Count(0, alongU))),
            alongV.Applied(LineRule(1, Count(1, alongV)))
        );
        return Product(rows, columns, alongU.Spares(rows), alongV.Spares(columns));
    }

    /// <summary>
    /// The points at each pair of u and v, with v running fastest, and the area per unit of (u, v) as weight.
    /// </summary>
    protected abstract FacetPoint[] Map(double[] us, double[] vs);

    /// <summary>The points needed along lines that cross a share of a patch's width.</summary>
    protected abstract double PointsFor(int degree, double share);

    /// <summary>The points that <see cref="LineRule"/> gives for each that it is asked for.</summary>
    protected virtual int PointsPerCount(int way) => 1;

    /// <summary>The rule along u (way 0) or v (way 1).</summary>
    protected virtual (double[] Nodes, double[] Weights) LineRule(int way, int count) =>
        (GaussLegendre.Of(count).Nodes, GaussLegendre.Of(count).Weights);

    /// <summary>Values of u (way 0) or v (way 1) that divide the panel evenly.</summary>
    protected virtual double[] Steps(int way, int cells) =>
        [.. Enumerable.Range(0, cells + 1).Select(i => (double)i / cells)];

    /// <summary>
    /// The greatest length of the lines along u or v, and the most of a frame's width that one travels.
    /// </summary>
    protected virtual (double Length, double Share) Extent(int way, Patch[] patches)
    {
        double Travel(Func<Vector3D, double> measure)
        {
            double most = 0;
            for (int j = 0; j < Samples.Count(1 - way); j++)
            {
                double sum = 0;
                for (int i = 1; i < Samples.Count(way); i++)
                {
                    sum += measure(Samples.On(way, j, i) - Samples.On(way, j, i - 1));
                }

                most = Math.Max(most, sum);
            }

            return most;
        }

        double share = 0;
        foreach (PatchFrame frame in patches.Select(patch => patch.Frame))
        {
            foreach ((Vector3D axis, double halfWidth) in frame.Axes.Zip(frame.HalfWidths))
            {
                share = Math.Max(share, Travel(step => Math.Abs(step.Dot(axis))) / (2 * halfWidth));
            }
        }

        return (Travel(step => step.Length), share);
    }

    private Lattice LatticeOf(int rows, int columns) =>
        new(Map(Steps(0, rows), Steps(1, columns)), rows + 1, columns + 1);

    private FacetPoint[] Product(int rows, int columns) => Product(LineRule(0, rows), LineRule(1, columns));

    // Rounding can turn the weights of a sliver negative. Those points are left out.
    private FacetPoint[] Product(
        (double[] Nodes, double[] Weights) rows,
        (double[] Nodes, double[] Weights) columns,
        double[]? spareU = null,
        double[]? spareV = null
    )
    {
        ((double[] us, double[] alongU), (double[] vs, double[] alongV)) = (rows, columns);
        FacetPoint[] points = Map(us, vs);
        for (int i = 0; i < points.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, vs.Length);
            double weight = points[i].Weight * alongU[row] * alongV[column];
            points[i] = points[i] with
            {
                Weight = weight,
                Spare = weight * ((spareU?[row] ?? 0) + (spareV?[column] ?? 0)),
            };
        }

        return Array.Exists(points, point => point.Weight <= 0)
            ? Array.FindAll(points, point => point.Weight > 0)
            : points;
    }
}
