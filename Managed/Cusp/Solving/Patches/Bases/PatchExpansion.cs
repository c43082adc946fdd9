using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;

namespace Cusp.Solving.Patches.Bases;

/// <summary>u on one patch: a weighted sum of units, of which the first is the constant. Immutable.</summary>
internal sealed record PatchExpansion(PatchFrame Frame, LocalUnits[] Families, double[] Weights)
{
    public static PatchExpansion Read(ArchiveReader reader, int dimension)
    {
        var frame = PatchFrame.Read(reader, dimension);
        LocalUnits[] families = reader.ReadList(() =>
            reader.ReadString() is var tag && tag == StretchedUnits.Tag
                ? StretchedUnits.ReadBody(reader, dimension, own => ReadFamily(reader, reader.ReadString(), own))
                : ReadFamily(reader, tag, frame)
        );
        return new PatchExpansion(frame, families, reader.ReadDoubles(families.Sum(family => (long)family.Count)));
    }

    public Derivatives At(Vector3D point, int order)
    {
        // The constant may be a large offset, which added last is rounded only once.
        Derivatives sum = default;
        for (int family = Families.Length - 1, end = Weights.Length; family >= 0; end -= Families[family--].Count)
        {
            Families[family].Add(point, Weights.AsSpan(end - Families[family].Count), order, ref sum);
        }

        return sum;
    }

    /// <inheritdoc cref="LocalUnits.OffStep"/>
    public Vector3D OffStep(Vector3D point)
    {
        for (int family = Families.Length - 1; family > 0; family--)
        {
            point = Families[family].OffStep(point);
        }

        return point;
    }

    public ReadOnlySpan<double> WeightsOf(LocalUnits family) =>
        Weights.AsSpan(Families.TakeWhile(other => other != family).Sum(other => other.Count), family.Count);

    public PatchExpansion Raised(double level) => this with { Weights = [Weights[0] + level, .. Weights.AsSpan(1)] };

    public void Write(ArchiveWriter writer)
    {
        Frame.Write(writer);
        writer.WriteList(Families, family => family.Write(writer));
        writer.Write(Weights);
    }

    private static LocalUnits ReadFamily(ArchiveReader reader, string tag, PatchFrame frame)
    {
        LocalUnits? family = (tag, frame.Dimension) switch
        {
            (ChebyshevProducts.Tag, _) => ChebyshevProducts.ReadBody(reader, frame),
            (Parabola.Tag, _) => new Parabola(frame),
            (FaberPolynomials.Tag, 2) => FaberPolynomials.ReadBody(reader, frame),
            (LaurentUnits.Tag, 2) => LaurentUnits.ReadBody(reader),
            (CornerPowers.Tag, 2) => CornerPowers.ReadBody(reader),
            (SpiralPowers.Tag, 2) => SpiralPowers.ReadBody(reader),
            (TiltedUnits.Tag, 2) => TiltedUnits.ReadBody(reader),
            (WireUnits.Tag, 2) => WireUnits.ReadBody(reader),
            (TipPowers.Tag, 2) => TipPowers.ReadBody(reader),
            (SolidHarmonics.Tag, 3) => SolidHarmonics.ReadBody(reader, frame),
            (EdgeUnits.Tag, 3) => EdgeUnits.ReadBody(reader),
            (ConeUnits.Tag, 3) => ConeUnits.ReadBody(reader),
            (Multipoles.Tag, 3) => Multipoles.ReadBody(reader),
            (ScreenedMultipoles.Tag, 3) => ScreenedMultipoles.ReadBody(reader),
            _ => null,
        };
        reader.Require(family is not null, "a patch has units of an unknown kind");
        return family;
    }
}
