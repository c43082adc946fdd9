using Cusp.Foundation;
using Cusp.Geometries.Fitting.Chains;
using Cusp.Geometries.Fitting.Segmentation;
using Cusp.Geometries.Meshes;
using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Sources;

/// <summary>Turns a mesh, from whatever source, into a geometry.</summary>
internal static class MeshGeometry
{
    public static Geometry Of(Mesh mesh, GeometryOptions options)
    {
        var notes = new List<string>();
        Source source = Prepare(mesh, options, notes);
        string[] before = [.. notes];
        Skeleton skeleton = SkeletonOf(source, (_, _) => false, notes);
        Geometry geometry = Fit(skeleton, options.Smooth, notes);
        Facet[] inner = [.. skeleton.Facets.Where(IsInner).Concat(skeleton.Buried)];
        if (skeleton.Dimension > 1 && inner.Length + skeleton.Provisos.Length > 0)
        {
            geometry.InnerGroups = new InnerGroups(
                InnerGroups.Sum(inner.Select(facet => (facet.Names, FacetShapes.Measure(facet, skeleton.Points)))),
                skeleton.Provisos,
                (named, isHole) => Open(source, skeleton, named, isHole, options.Smooth, [.. before])
            );
        }

        return geometry;
    }

    private static bool IsInner(Facet facet) => facet is { Plus: not Geometry.Outside, Back: null, Names: [_, ..] };

    /// <summary>The geometry whose sheets are the inner facets of some groups; null if all are beside holes.</summary>
    private static Opened? Open(
        Source source,
        Skeleton closed,
        IReadOnlySet<string> named,
        Func<int, bool> isHole,
        bool smooth,
        List<string> notes
    )
    {
        bool Opens(Facet facet, Func<int, bool> isEmpty) =>
            IsInner(facet) && facet.Names.Any(named.Contains) && !isEmpty(facet.Minus) && !isEmpty(facet.Plus);
        Facet[] wanted = [.. closed.Facets.Concat(closed.Buried).Where(facet => Opens(facet, isHole))];
        if (wanted.Length == 0)
        {
            return null;
        }

        static int[] PiecesOfCells(Skeleton skeleton) => [.. skeleton.Mesh.Blocks.SelectMany(block => block.Pieces)];
        int[] before = PiecesOfCells(closed);
        Skeleton parted = SkeletonOf(
            source,
            (names, cell) => names.Any(named.Contains) && !isHole(before[cell]),
            notes
        );
        int[] origins = [.. Enumerable.Range(0, parted.PieceNames.Length)];
        foreach ((int piece, int origin) in PiecesOfCells(parted).Zip(before))
        {
            origins[piece] = origin;
        }

        bool IsSheet(Facet facet) => Opens(facet, piece => isHole(origins[piece]));
        Facet[] facets =
        [
            .. parted
                .Facets.Concat(parted.Buried.Where(IsSheet))
                .Select(facet => IsSheet(facet) ? facet with { Back = facet.Names } : facet),
        ];
        notes.Add(InnerGroups.Note(wanted.SelectMany(facet => facet.Names).Where(named.Contains)));
        return new Opened(Fit(parted with { Facets = facets }, smooth, notes), origins);
    }

    private static Geometry Fit(Skeleton skeleton, bool smooth, List<string> notes)
    {
        skeleton = Sheets.Oriented(skeleton);
        Geometry geometry = skeleton.Dimension switch
        {
            1 => IntervalBuilder.Of(skeleton, [.. notes]),
            2 => PlanarMeshes.Build(
                ChainTracer.Trace(skeleton),
                skeleton.PieceNames,
                skeleton.Measures,
                !smooth,
                [.. notes]
            ),
            _ => SurfaceBuilder.Of(skeleton, smooth, [.. notes]),
        };
        geometry.Mesh = skeleton.Mesh with { Points = Vector3D.Pack(skeleton.Points, skeleton.Dimension) };
        return geometry;
    }

    private static Source Prepare(Mesh mesh, GeometryOptions options, List<string> notes)
    {
        Limits.Require(
            mesh.Blocks.Sum(block => (long)block.Count),
            Limits.Count,
            $"{mesh.Source}: the number of elements"
        );
        RequireCells(mesh, 1);
        MeshFrame frame = MeshFrame.Of(mesh, options.Scale);
        if (frame.Note is not null)
        {
            notes.Add(frame.Note);
        }

        mesh = DistinctElements.Of(options.Weld ? Welding.Weld(mesh, frame.Points, notes) : mesh) with
        {
            Axes = frame.Axes,
        };

        // One straight side of a larger model is what Gmsh saves when only that side is in a group.
        RequireCells(mesh, frame.Dimension == 1 && mesh.ModelDimension > 1 ? 2 : Math.Max(1, frame.Dimension - 1));
        return new Source(mesh, frame, new MeshNames(mesh, options.Entities));
    }

    private static Skeleton SkeletonOf(Source source, Func<string[], int, bool> parts, List<string> notes)
    {
        (Mesh mesh, MeshFrame frame, MeshNames names) = source;
        if (mesh.CellDimension < frame.Dimension)
        {
            return OutlineTopology.Of(mesh, frame, names, notes);
        }

        notes.AddRange(NotesOnCells(mesh, frame.Dimension));
        Skeleton skeleton = CellTopology.Of(mesh, frame, names, parts, notes);
        return frame.Dimension > 1 ? Sheets.OfSlits(skeleton, notes) : skeleton;
    }

    private static IEnumerable<string> NotesOnCells(Mesh mesh, int dimension)
    {
        if (mesh.ModelDimension > dimension)
        {
            yield return "The model has volumes, but only a flat surface was saved, so the problem is 2D. "
                + $"{MeshNames.SaveCells(3)}";
            yield break;
        }

        HashSet<int> saved = [.. mesh.BlocksOf(dimension).Select(block => block.Entity)];
        string[] missing =
        [
            .. mesh
                .Entities.Where(entity => entity.Dimension == dimension && !saved.Contains(entity.Tag))
                .Select(entity => MeshNames.OfEntity(dimension, entity.Tag)),
        ];
        if (missing.Length > 0 && !saved.Contains(0))
        {
            yield return "These parts of the model have no cells in the file, so they are holes: "
                + $"{Names.List(missing)}. "
                + $"If one is a material, give it a {MeshNames.PhysicalKind(dimension)}.";
        }

        if (mesh.BlocksOf(dimension).Any(block => block.Groups.Length == 0 && block.Entity != 0))
        {
            yield return $"Cells in no {MeshNames.PhysicalKind(dimension)} are named after their elementary entities.";
        }
    }

    private static void RequireCells(Mesh mesh, int leastDimension)
    {
        if (mesh.Blocks.Length == 0 || mesh.CellDimension < leastDimension)
        {
            string found =
                mesh.Blocks.Length == 0 ? "no elements"
                : mesh.CellDimension == 0 ? "only points"
                : "only lines, which enclose nothing";
            throw mesh.Fault($"the mesh has {found}. {MeshNames.SaveCells(mesh.ModelDimension)}");
        }
    }

    /// <summary>A mesh that is ready for its pieces to be found.</summary>
    private sealed record Source(Mesh Mesh, MeshFrame Frame, MeshNames Names);
}
