using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Training;

namespace Cusp.Solving.Patches;

/// <summary>
/// u as a local network on each patch, with a tree of cuts for each piece that finds a point's patch.
/// </summary>
internal sealed class PatchModel : Model
{
    public const string Tag = "patches";

    /// <summary>A patch is continued until its frame would have to grow by this factor.</summary>
    private const double FurthestContinued = 1.5;

    /// <summary>The points along the rim of a piece that choose a patch for places further out.</summary>
    private const int RimPoints = 2000;

    private readonly Geometry geometry;
    private readonly CellTree[] trees;
    private readonly Lazy<(NearestPoints Places, PatchExpansion[] Patches)>[] rims;

    public PatchModel(Geometry geometry, CellTree[] trees)
    {
        (this.geometry, this.trees) = (geometry, trees);
        rims = [.. trees.Select((_, piece) => new Lazy<(NearestPoints, PatchExpansion[])>(() => RimOf(piece)))];
    }

    public static PatchModel ReadBody(ArchiveReader reader, Geometry geometry)
    {
        reader.Require(geometry.Dimension is 2 or 3, "the model does not fit the geometry");
        CellTree[] trees = reader.ReadList(() => CellTree.Read(reader, geometry));
        reader.Require(trees.Length == geometry.Pieces.Length, "the model does not fit the geometry");
        return new PatchModel(geometry, trees);
    }

    public override Jet Evaluate(int piece, Points points, int order)
    {
        int d = points.Dimension;
        var jet = new Jet(points.Count, d, order);
        for (int i = 0; i < points.Count; i++)
        {
            Vector3D point = points[i].InSpace();
            PatchExpansion patch = trees[piece].Locate(point, geometry);
            if (patch.Frame.Reach(point) > FurthestContinued && trees[piece].Cut is not null)
            {
                patch = rims[piece].Value.Patches[Math.Max(0, rims[piece].Value.Places.Nearest(points[i]))];
            }

            Derivatives u = patch.At(patch.OffStep(point), order);
            jet.Values[i] = u.Value;
            for (int k = 0; k < d && order >= 1; k++)
            {
                jet.Gradient(i)[k] = u.Gradient[k];
                for (int l = 0; l < d && order >= 2; l++)
                {
                    jet.Hessian(i)[k * d + l] = (
                        k == 0 ? u.HessianX
                        : k == 1 ? u.HessianY
                        : u.HessianZ
                    )[l];
                }
            }
        }

        return jet;
    }

    /// <summary>
    /// A point meets only the few units of its own patch, so this runs on the CPU whatever the back end.
    /// </summary>
    public override Jet Evaluate(int piece, Points points, int order, IBackend? backend) =>
        Evaluate(piece, points, order);

    public override void Write(ArchiveWriter writer)
    {
        Dictionary<Face, int> indexOf = geometry.Faces.Index().ToDictionary(face => face.Item, face => face.Index);
        writer.Write(Tag);
        writer.WriteList(trees, tree => tree.Write(writer, face => indexOf[face]));
    }

    private (NearestPoints, PatchExpansion[]) RimOf(int piece)
    {
        Face[] faces = Array.FindAll(geometry.Faces, face => face.Minus == piece || face.Plus == piece);
        double measure = faces.Sum(face => face.Measure);
        Points Places(Face face) => face.Quadrature(16 + (int)(RimPoints * face.Measure / measure)).Points;
        Points places = Points.Join(
            geometry.Dimension,
            [Points.Of(geometry.Pieces[piece].InsidePoint), .. faces.Select(Places)]
        );
        return (new NearestPoints(places), [.. places.Select(place => trees[piece].Locate(place.InSpace(), geometry))]);
    }
}
