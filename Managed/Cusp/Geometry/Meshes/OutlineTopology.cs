using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Meshes;

/// <summary>Finds the pieces that a mesh of only boundary and interface elements encloses.</summary>
internal static class OutlineTopology
{
    public static Skeleton Of(Mesh mesh, MeshFrame frame, MeshNames names, List<string> notes)
    {
        int dimension = frame.Dimension;
        Facet[] facets =
        [
            .. from block in mesh.BlocksOf(dimension - 1)
            let labels = names.OfFacet(dimension - 1, block.Entity, block.Groups)
            from element in Enumerable.Range(0, block.Count)
            select new Facet(block.Type, block[element].ToArray(), block.Entity, labels, 0, 0),
        ];

        // A shell is a connected set of facet sides that look into one space. Side 2f is behind facet
        // f, and 2f + 1 ahead.
        var shells = new DisjointSets(2 * facets.Length);
        var bodies = new DisjointSets(facets.Length);
        List<(int Facet, int Node)> rims = JoinAroundRidges(frame, facets, shells, bodies);
        var volumes = new double[2 * facets.Length];
        for (int f = 0; f < facets.Length; f++)
        {
            double cone = FacetShapes.Cone(facets[f], frame.Points, frame.Points[facets[bodies.Find(f)].Nodes[0]]);
            volumes[shells.Find(2 * f)] += cone;
            volumes[shells.Find(2 * f + 1)] -= cone;
        }

        // Each body has one shell that looks outward. Every other shell is the outer wall of a piece.
        int[] roots = [.. Enumerable.Range(0, volumes.Length).Where(side => shells.Find(side) == side)];
        HashSet<int> outward =
        [
            .. roots.GroupBy(shell => bodies.Find(shell / 2), (_, body) => body.MinBy(shell => volumes[shell])),
        ];
        int[] walls = [.. roots.Where(shell => !outward.Contains(shell)).OrderByDescending(shell => volumes[shell])];
        Limits.Require(walls.Length, Limits.Pieces, $"{mesh.Source}: the number of separate pieces");
        if (walls.Length == 0 || volumes[walls[^1]] <= 0)
        {
            if (rims is [var rim, ..])
            {
                throw Open(mesh, frame, rim.Node);
            }

            int node = facets[walls.LastOrDefault() / 2].Nodes[0];
            throw mesh.Fault(
                $"the outline near {mesh.Place(node)} encloses nothing, or crosses itself. "
                    + $"{MeshNames.SaveCells(dimension)}"
            );
        }

        Dictionary<int, int> pieceOfShell = walls.Index().ToDictionary(wall => wall.Item, wall => wall.Index);
        double[] measures = Array.ConvertAll(walls, wall => volumes[wall]);
        foreach ((int shell, int wall) in Enclosures(facets, frame.Points, shells, bodies, outward, volumes))
        {
            pieceOfShell[shell] = wall < 0 ? Geometry.Outside : pieceOfShell[wall];
            if (wall >= 0)
            {
                measures[pieceOfShell[wall]] += volumes[shell];
            }
        }

        ILookup<int, Facet> facetsOfShell = Enumerable
            .Range(0, volumes.Length)
            .ToLookup(shells.Find, side => facets[side / 2]);
        int PieceBeside(int side) => pieceOfShell[shells.Find(side)];
        Facet Sided(Facet facet, int f) => facet with { Behind = PieceBeside(2 * f), Ahead = PieceBeside(2 * f + 1) };
        facets = [.. facets.Select(Sided)];
        static bool IsBuried(Facet facet) =>
            facet is { Behind: not Geometry.Outside, Names: [_, ..] } && facet.Behind == facet.Ahead;
        if (rims.FindIndex(rim => !IsBuried(facets[rim.Facet])) is >= 0 and int flaw)
        {
            throw Open(mesh, frame, rims[flaw].Node);
        }

        Facet[] sided = Array.FindAll(facets, facet => facet.Behind != facet.Ahead);
        var skeleton = new Skeleton(
            mesh,
            dimension,
            frame.Points,
            sided,
            NamesFromWalls([.. walls.Select(wall => facetsOfShell[wall])], sided),
            measures
        )
        {
            Buried = Array.FindAll(facets, IsBuried),
            Provisos =
            [
                .. rims.DistinctBy(rim => facets[rim.Facet].Names)
                    .Select(rim => new Proviso(facets[rim.Facet].Names, () => Open(mesh, frame, rim.Node).Message)),
            ],
        };
        if (Contacts.Find(skeleton, interfacesToo: true).FirstOrDefault() is Contact contact)
        {
            throw Contacts.Fault(skeleton, sided[contact.Facet], Geometry.Outside);
        }

        Skeleton? named = NamedByModel(skeleton, names);
        notes.Add(
            named is null
                ? "The mesh has no cells, so each space that its elements enclose is a region. "
                    + "Declare any that is empty as a hole."
                : "The mesh has no cells, so its regions are the spaces that its elements enclose, "
                    + "named after the model's entities."
        );
        return named ?? skeleton;
    }

    // Going round a node in 2D, or an edge in 3D, the space after one facet is the space before the next.
    // Gives the facets that end freely, each with a node there.
    private static List<(int Facet, int Node)> JoinAroundRidges(
        MeshFrame frame,
        Facet[] facets,
        DisjointSets shells,
        DisjointSets bodies
    )
    {
        List<(int Facet, int Node)> rims = [];
        foreach (
            IGrouping<(int Low, int High), Wing> ridge in facets
                .SelectMany((facet, f) => Wings(facet, f, frame.Points))
                .GroupBy(wing => wing.Ridge)
        )
        {
            Vector3D axis =
                frame.Dimension == 2
                    ? Vector3D.Axis(2)
                    : (frame.Points[ridge.Key.High] - frame.Points[ridge.Key.Low]).Unit;
            Vector3D first = axis.Perpendicular,
                second = axis.Cross(first);
            Wing[] wings =
            [
                .. ridge.OrderBy(wing => Math.Atan2(wing.Direction.Dot(second), wing.Direction.Dot(first))),
            ];
            if (wings.Length == 1)
            {
                rims.Add((wings[0].LeadingSide / 2, ridge.Key.Low));
            }

            for (int k = 0; k < wings.Length; k++)
            {
                Wing next = wings[(k + 1) % wings.Length];
                shells.Unite(wings[k].LeadingSide, next.LeadingSide ^ 1);
                bodies.Unite(wings[k].LeadingSide / 2, next.LeadingSide / 2);
            }
        }

        return rims;
    }

    private static IEnumerable<Wing> Wings(Facet facet, int index, Vector3D[] points)
    {
        if (facet.Type.Dimension == 1)
        {
            int[] line = facet.Side();
            return
            [
                new((line[0], line[0]), points[line[1]] - points[line[0]], 2 * index),
                new((line[^1], line[^1]), points[line[^2]] - points[line[^1]], 2 * index + 1),
            ];
        }

        Vector3D centre = Vector3D.Mean([.. facet.Nodes.Take(facet.Type.CornerCount).Select(node => points[node])]);
        return from side in Enumerable.Range(0, facet.Type.CornerCount)
            let a = facet.Nodes[side]
            let b = facet.Nodes[(side + 1) % facet.Type.CornerCount]
            where a != b
            select new Wing((Math.Min(a, b), Math.Max(a, b)), centre - points[a], 2 * index + (a < b ? 1 : 0));
    }

    private static CuspException Open(Mesh mesh, MeshFrame frame, int node)
    {
        Dictionary<int, int> twins = Welding.Twins(frame.Points, mesh.UsedNodes());
        string what =
            frame.Dimension == 2
                ? "lines, and their outline is open"
                : "surface elements that do not lie in a plane, and their surface is open";
        string remedy =
            twins.ContainsKey(node) || twins.ContainsValue(node)
                ? "Another node is in the same place, so weld = true may close it."
                : $"{MeshNames.SaveCells(frame.Dimension)} Otherwise close the gap, "
                    + "and tag every part of the boundary.";
        return mesh.Fault($"the mesh has only {what} at {mesh.Place(node)}. {remedy}");
    }

    // For each outward shell, the smallest wall of another body that winds round it, or -1.
    private static IEnumerable<(int Shell, int Wall)> Enclosures(
        Facet[] facets,
        Vector3D[] points,
        DisjointSets shells,
        DisjointSets bodies,
        HashSet<int> outward,
        double[] volumes
    )
    {
        var rays = new FacetRays(facets, points);
        foreach (int shell in outward)
        {
            var windings = new Dictionary<int, int>();
            foreach (
                (int f, int sign) in rays.Crossings(points[facets[shell / 2].Nodes[0]])
                    .Where(hit => bodies.Find(hit.Facet) != bodies.Find(shell / 2))
            )
            {
                windings[shells.Find(2 * f)] = windings.GetValueOrDefault(shells.Find(2 * f)) + sign;
                windings[shells.Find(2 * f + 1)] = windings.GetValueOrDefault(shells.Find(2 * f + 1)) - sign;
            }

            yield return (
                shell,
                windings
                    .Keys.Where(wall => windings[wall] > 0 && !outward.Contains(wall))
                    .OrderBy(wall => volumes[wall])
                    .FirstOrDefault(-1)
            );
        }
    }

    // A piece is named after a group that holds its whole outer wall, unless that would not tell it from a neighbour.
    private static string[][] NamesFromWalls(IEnumerable<Facet>[] walls, Facet[] facets)
    {
        string?[] groups = Array.ConvertAll(walls, wall =>
            wall.Select(facet => facet.Names)
                .Distinct()
                .Aggregate<IEnumerable<string>>((common, names) => [.. common.Intersect(names)])
                .FirstOrDefault()
        );
        HashSet<string?> unfit =
        [
            null,
            .. facets
                .Where(facet => facet.Plus != Geometry.Outside && groups[facet.Minus] == groups[facet.Plus])
                .Select(facet => groups[facet.Minus]),
        ];
        return
        [
            .. groups.Select(
                (group, piece) => new[] { unfit.Contains(group) ? $"region_{piece + 1}" : $"inside_{group}" }
            ),
        ];
    }

    // MSH 4 lists the model's volumes even when they are not meshed. If each is one of our pieces, the
    // other pieces are holes.
    private static Skeleton? NamedByModel(Skeleton skeleton, MeshNames names)
    {
        ModelEntity[] solids = [.. skeleton.Mesh.Entities.Where(entity => entity.Dimension == skeleton.Dimension)];
        solids = solids.Any(solid => solid.Groups.Length > 0)
            ? [.. solids.Where(solid => solid.Groups.Length > 0)]
            : solids;
        ILookup<string, int> byBounds = skeleton
            .Facets.SelectMany(facet =>
                new[] { (Piece: facet.Behind, facet.Entity), (Piece: facet.Ahead, facet.Entity) }
            )
            .Where(side => side.Piece != Geometry.Outside)
            .GroupBy(side => side.Piece, side => side.Entity)
            .ToLookup(piece => string.Join(' ', piece.Distinct().Order()), piece => piece.Key);
        int[] kept =
        [
            .. solids.Select(solid => byBounds[string.Join(' ', solid.Bounds)].ToArray() is [int piece] ? piece : -1),
        ];
        if (kept.Length == 0 || kept.Contains(-1) || kept.Distinct().Count() < kept.Length)
        {
            return null;
        }

        Dictionary<int, int> renumbered = kept.Index().ToDictionary(piece => piece.Item, piece => piece.Index);
        int Renumber(int piece) => renumbered.GetValueOrDefault(piece, Geometry.Outside);
        Facet Renumbered(Facet facet) => facet with { Behind = Renumber(facet.Behind), Ahead = Renumber(facet.Ahead) };
        return skeleton with
        {
            Facets = [.. skeleton.Facets.Select(Renumbered).Where(facet => facet.Behind != facet.Ahead)],
            Buried = [.. skeleton.Buried.Select(Renumbered).Where(facet => facet.Behind != Geometry.Outside)],
            PieceNames = [.. solids.Select(solid => names.OfRegion(solid.Dimension, solid.Tag, solid.Groups))],
            Measures = Array.ConvertAll(kept, piece => skeleton.Measures[piece]),
        };
    }

    /// <summary>A facet as it leaves a ridge, with the side of it that looks anticlockwise about the ridge.</summary>
    private readonly record struct Wing((int Low, int High) Ridge, Vector3D Direction, int LeadingSide);
}
