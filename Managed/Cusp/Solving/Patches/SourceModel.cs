using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;
using Cusp.Training;

namespace Cusp.Solving.Patches;

/// <summary>u as its patches, plus the singular terms of each piece's point sources.</summary>
internal sealed class SourceModel(PatchModel regular, SingularPart?[] singular) : Model
{
    public const string Tag = "sources";

    public static SourceModel ReadBody(ArchiveReader reader, Geometry geometry)
    {
        SingularPart?[] singular = reader.ReadList(() => SingularPart.Read(reader));
        reader.Require(
            singular.Length == geometry.Pieces.Length && reader.ReadString() == PatchModel.Tag,
            "the model does not fit the geometry"
        );
        return new SourceModel(PatchModel.ReadBody(reader, geometry), singular);
    }

    public override Jet Evaluate(int piece, Points points, int order)
    {
        (Jet jet, int d) = (regular.Evaluate(piece, points, order), points.Dimension);
        for (int i = 0; i < points.Count && singular[piece] is SingularPart part; i++)
        {
            Derivatives s = part.At(points[i].InSpace(), order);
            jet.Values[i] += s.Value;
            for (int k = 0; k < d && order >= 1; k++)
            {
                jet.Gradient(i)[k] += s.Gradient[k];
                for (int l = 0; l < d && order >= 2; l++)
                {
                    jet.Hessian(i)[k * d + l] += (s.Hessian * Vector3D.Axis(k))[l];
                }
            }
        }

        return jet;
    }

    public override Jet Evaluate(int piece, Points points, int order, IBackend? backend) =>
        Evaluate(piece, points, order);

    public override void Write(ArchiveWriter writer)
    {
        writer.Write(Tag);
        writer.WriteList(singular, part => SingularPart.Write(part, writer));
        regular.Write(writer);
    }
}
