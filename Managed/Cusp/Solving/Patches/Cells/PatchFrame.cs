using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving.Patches.Cells;

/// <summary>A box that holds a patch tightly, along the patch's own axes. Points of the plane have z = 0.</summary>
/// <param name="Centre">The middle of the box.</param>
/// <param name="Axes">One unit vector for each dimension, at right angles, the longest side's first.</param>
/// <param name="HalfWidths">Along each axis.</param>
internal sealed record PatchFrame(Vector3D Centre, Vector3D[] Axes, double[] HalfWidths)
{
    public int Dimension => Axes.Length;

    /// <summary>Half the longest side.</summary>
    public double Radius => HalfWidths[0];

    /// <summary>The length, area or volume of the box.</summary>
    public double Measure => HalfWidths.Aggregate(1.0, (product, half) => 2 * half * product);

    /// <summary>The box round some points, along the given axes in any order.</summary>
    public static PatchFrame Around(ReadOnlySpan<Vector3D> points, Vector3D[] axes)
    {
        Vector3D centre = points[0];
        var halfWidths = new double[axes.Length];
        for (int k = 0; k < axes.Length; k++)
        {
            (double low, double high) = (0, 0);
            foreach (Vector3D point in points)
            {
                double along = (point - points[0]).Dot(axes[k]);
                (low, high) = (Math.Min(low, along), Math.Max(high, along));
            }

            centre += (low + high) / 2 * axes[k];
            halfWidths[k] = (high - low) / 2;
        }

        int[] order = [.. Enumerable.Range(0, axes.Length).OrderByDescending(k => halfWidths[k])];
        return new PatchFrame(centre, [.. order.Select(k => axes[k])], [.. order.Select(k => halfWidths[k])]);
    }

    public static PatchFrame Read(ArchiveReader reader, int dimension)
    {
        Vector3D[] vectors = Vector3D.Unpack(new Points(3, reader.ReadDoubles(3 * (dimension + 1))));
        double[] halfWidths = reader.ReadDoubles(dimension);
        reader.Require(halfWidths.Min() > 0, "a patch has no size");
        return new PatchFrame(vectors[0], vectors[1..], halfWidths);
    }

    /// <summary>From -1 to 1 across the box.</summary>
    public double Coordinate(Vector3D point, int axis) => (point - Centre).Dot(Axes[axis]) / HalfWidths[axis];

    /// <summary>The factor by which the box would have to grow to hold a point.</summary>
    public double Reach(Vector3D point)
    {
        double reach = 0;
        for (int k = 0; k < Axes.Length; k++)
        {
            reach = Math.Max(reach, Math.Abs(Coordinate(point, k)));
        }

        return reach;
    }

    /// <summary>From the box to a point; 0 inside it.</summary>
    public double Distance(Vector3D point)
    {
        double squares = 0;
        for (int k = 0; k < Axes.Length; k++)
        {
            double gap = Math.Max(0, Math.Abs((point - Centre).Dot(Axes[k])) - HalfWidths[k]);
            squares += gap * gap;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The way along an axis in which the box reaches furthest from a point, and how far that is.</summary>
    public (Vector3D Way, double Reach) Furthest(Vector3D point) =>
        Axes.Zip(HalfWidths, (axis, half) =>
                (Centre - point).Dot(axis) is var offset
                    ? (Way: offset < 0 ? -axis : axis, Reach: Math.Abs(offset) + half)
                    : default
            )
            .MaxBy(side => side.Reach);

    /// <summary>Half the extent of the box along a unit vector.</summary>
    public double HalfExtent(Vector3D direction)
    {
        double sum = 0;
        for (int k = 0; k < Axes.Length; k++)
        {
            sum += HalfWidths[k] * Math.Abs(Axes[k].Dot(direction));
        }

        return sum;
    }

    public void Write(ArchiveWriter writer)
    {
        writer.Write(Vector3D.Pack([Centre, .. Axes]).Coordinates);
        writer.Write(HalfWidths);
    }
}
