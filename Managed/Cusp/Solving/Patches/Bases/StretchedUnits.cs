using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>A family in the coordinates of a <see cref="MovedPatch"/>, in which a tensor beta is a scalar.</summary>
internal sealed class StretchedUnits(LocalUnits family, Vector3D origin, Tensor map, PatchFrame frame) : LocalUnits
{
    public const string Tag = "stretched";

    private readonly Tensor inverse = map.Power(-1, frame.Dimension);

    public override int Count => family.Count;

    public override Vector3D? Corner => family.Corner is Vector3D place ? origin + inverse * place : null;

    /// <param name="reader">The file.</param>
    /// <param name="dimension">2 or 3.</param>
    /// <param name="read">Reads the family within, given its frame.</param>
    public static StretchedUnits ReadBody(ArchiveReader reader, int dimension, Func<PatchFrame, LocalUnits> read)
    {
        (double[] numbers, var frame) = (reader.ReadDoubles(12), PatchFrame.Read(reader, dimension));
        var map = Tensor.Of(numbers.AsSpan(3));
        reader.Require(map.IsPositive, "a tensor is not positive");
        return new StretchedUnits(read(frame), Vector3D.Of(numbers), map, frame);
    }

    public override void Trace(Vector3D point, Vector3D direction, Span<double> values, Span<double> slopes) =>
        family.Trace(map * (point - origin), map * direction, values, slopes);

    /// <summary>Training is done before the stretch.</summary>
    public override void Apply(Vector3D point, double beta, Vector3D drift, double alpha, Span<double> row) =>
        throw new NotSupportedException();

    public override void Add(Vector3D point, ReadOnlySpan<double> weights, int order, ref Derivatives sum)
    {
        Derivatives own = default;
        family.Add(map * (point - origin), weights, order, ref own);
        (sum.Value, sum.Gradient) = (sum.Value + own.Value, sum.Gradient + map * own.Gradient);
        if (order == 2)
        {
            (sum.HessianX, sum.HessianY, sum.HessianZ) = sum.Hessian + map.Around(own.Hessian);
        }
    }

    public override List<(double Exponent, double Value, double Slope)> Terms(
        Vector3D point,
        Vector3D direction,
        ReadOnlySpan<double> weights
    ) => family.Terms(map * (point - origin), map * direction, weights);

    public override Vector3D OffStep(Vector3D point) =>
        map * (point - origin) is var place && family.OffStep(place) is var moved && moved != place
            ? origin + inverse * moved
            : point;

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.Write(Vector3D.Pack([origin, map.X, map.Y, map.Z]).Coordinates);
        frame.Write(writer);
        family.Write(writer);
    }
}
