using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;

namespace Cusp.Problems;

/// <summary>
/// Cuts the boundary of a 3D geometry along the rims of the "where" formulas, so that one of them picks all of each
/// face, or none picks any. Callbacks, and geometries that have no polygons, are left to be sampled.
/// </summary>
internal sealed class PickedFaces
{
    public const int NoPick = -1;

    private readonly Dictionary<Face, (Face Whole, int Pick)> origins = [];
    private readonly HashSet<int> followed = [];

    /// <param name="geometry">The geometry.</param>
    /// <param name="wheres">The entries' conditions. Where several hold, the first picks.</param>
    /// <param name="covers">Whether an entry may pick from a face.</param>
    public PickedFaces(Geometry geometry, BoundField[] wheres, Func<int, Face, bool> covers)
    {
        Geometry = geometry;
        int[] formulas = [.. Enumerable.Range(0, wheres.Length).Where(entry => wheres[entry].Expression is not null)];
        if (geometry.Dimension != 3 || formulas.Length == 0 || CutGeometry.PartsOf(geometry) is not { } whole)
        {
            return;
        }

        (FacePart Part, int Pick)[] parts = [.. whole.Select(part => (part, NoPick))];
        foreach (int entry in formulas)
        {
            if (Pick(parts, entry, wheres[entry], face => face.IsBoundary && covers(entry, face)) is { } picked)
            {
                parts = picked;
                followed.Add(entry);
            }
        }

        (Geometry, origins) = CutGeometry.Of(geometry, parts);
    }

    public Geometry Geometry { get; }

    /// <summary>A formula whose zeros could not be followed, if there is one.</summary>
    public UnresolvedRim? Failure { get; private set; }

    /// <summary>Whether the faces have been cut by an entry.</summary>
    public bool Follows(int entry) => followed.Contains(entry);

    /// <summary>The first of those entries that picks a face, or <see cref="NoPick"/>.</summary>
    public int PickOf(Face face) => origins.TryGetValue(face, out var origin) ? origin.Pick : NoPick;

    /// <summary>
    /// A pad in a corner may be no wider than the room that other formulas leave for rounding. So while a formula picks
    /// nothing, less is taken as room.
    /// </summary>
    private (FacePart, int)[]? Pick(
        (FacePart Part, int Pick)[] parts,
        int entry,
        BoundField where,
        Func<Face, bool> covers
    )
    {
        Box3D bounds = CutGeometry.BoundsOf(Geometry);
        FacePart[] all = Array.ConvertAll(parts, each => each.Part);
        for (double allowance = BoundaryLabels.Allowance * bounds.Diagonal; ; )
        {
            var cutter = new FormulaCutter(where.Expression!, isCondition: true, bounds, all, allowance);
            List<(FacePart Part, int Pick)> result = [];
            foreach ((FacePart part, int pick) in parts)
            {
                if (pick != NoPick || !covers(part.Face))
                {
                    result.Add((part, pick));
                }
                else if (cutter.Cut(part) is { } cut)
                {
                    result.AddRange(cut.Select(each => (each.Part, each.Branch.Constant == 1 ? entry : NoPick)));
                }
                else
                {
                    Failure ??= new UnresolvedRim(where, cutter.Failure.ToArray());
                    return null;
                }
            }

            if (cutter.Room == 0 || result.Exists(each => each.Pick == entry))
            {
                return [.. result];
            }

            allowance = cutter.Room / 2;
        }
    }
}
