using System.Numerics;
using Node = (double X, double Y, double Z);

namespace Cusp.Study;

/// <summary>
/// Tetrahedra from upright prisms. As in a mesh from a solid model, each smooth surface is an entity of its own.
/// </summary>
/// <param name="isRound">Whether the upright facets stand for cylinders about the z axis.</param>
internal sealed class SolidMesh(bool isRound = false)
{
    /// <summary>Facets whose planes or radii agree to so many decimals are on one surface.</summary>
    private const int Decimals = 7;

    private readonly List<Cell> cells = [];

    /// <summary>The thin part, if any, that holds an inner facet with these corners. It needs cells.</summary>
    public Func<double[][], string?>? ThinPartOf { get; init; }

    /// <summary>Prisms that share a face cut it along the same diagonal, since the columns are sorted.</summary>
    public void Prism(int material, Complex[] triangle, Func<Complex, double> bottom, Func<Complex, double> top)
    {
        Complex[] columns = [.. triangle.OrderBy(corner => (corner.Real, corner.Imaginary))];
        Node[] nodes =
        [
            .. new[] { bottom, top }.SelectMany(height => columns.Select(at => (at.Real, at.Imaginary, height(at)))),
        ];
        cells.AddRange(Enumerable.Range(0, 3).Select(first => new Cell(material, nodes[first..(first + 4)])));
    }

    /// <summary>Gives the problem this geometry, with or without the cells, and its edges to probe.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="partOf">The boundary part of a facet, from its corners and its material.</param>
    public Layout Finish(RandomProblem problem, Func<double[][], int, string> partOf)
    {
        bool hasCells = problem.Dice.Chance(0.6) || ThinPartOf is not null;
        problem.Traits.Add(hasCells ? "volume mesh" : "surface mesh");
        string? ThinPart(Facet facet) => ThinPartOf?.Invoke([.. facet.Corners.Select(Coordinates)]);
        var facets = cells
            .SelectMany(cell => cell.Corners.Select(apex => (Corners: cell.Opposite(apex), Cell: cell)))
            .GroupBy(facet => facet.Corners, facet => facet.Cell)
            .Select(facet => new Facet([facet.Key.A, facet.Key.B, facet.Key.C], [.. facet.OrderBy(c => c.Material)]))
            .ToLookup(facet => facet.IsInOneMaterial && ThinPart(facet) is null);
        string PartOf(Facet facet) =>
            facet.Cells is [Cell only]
                ? partOf([.. facet.Corners.Select(Coordinates)], only.Material)
                : ThinPart(facet) ?? "inner";
        Facet[][] surfaces =
        [
            .. facets[false]
                .GroupBy(facet => (PartOf(facet), facet.Cells[0].Material, facet.Cells[^1].Material, SurfaceOf(facet)))
                .Select(surface => surface.ToArray()),
        ];

        var file = new MshFile<Node>(node => problem.Placement.InFileUnits(Coordinates(node)));
        foreach ((int entity, Facet[] surface) in surfaces.Index())
        {
            int group = file.Group(2, PartOf(surface[0]));
            Array.ForEach(surface, facet => file.Add(MshElement.Triangle, group, entity + 1, facet.Corners));
        }

        List<Place> places = [];
        foreach (
            Cell[] own in cells.GroupBy(cell => cell.Material).OrderBy(own => own.Key).Select(own => own.ToArray())
        )
        {
            string name = $"part{places.Count}";
            places.Add(new Place(name) { PointsInSpace = hasCells ? [] : [.. PointsInPieces(own, facets[true])] });
            problem.Interiors.Add(dice => dice.OneOf(own).At([.. Enumerable.Range(0, 4).Select(_ => dice.Uniform())]));
            foreach (Cell cell in hasCells ? own : [])
            {
                file.Add(MshElement.Tetrahedron, file.Group(3, name), places.Count, cell.Corners);
            }
        }

        problem.SolidMesh = file.Text();
        problem.Edges.AddRange(Edges(surfaces));
        return new Layout([.. places], [.. surfaces.Select(surface => PartOf(surface[0])).Except(["inner"])]);
    }

    private static double[] Coordinates(Node node) => [node.X, node.Y, node.Z];

    private static double Radius(Node node) => double.Hypot(node.X, node.Y);

    /// <summary>The middle of one cell in each connected piece of a material.</summary>
    private static IEnumerable<double[]> PointsInPieces(Cell[] own, IEnumerable<Facet> joints)
    {
        ILookup<Cell, Cell> neighbours = joints
            .SelectMany(joint => joint.Cells.Zip(Enumerable.Reverse(joint.Cells)))
            .ToLookup(pair => pair.First, pair => pair.Second);
        HashSet<Cell> seen = [];
        foreach (Cell first in own.Where(seen.Add))
        {
            yield return first.At([1, 1, 1, 1]);
            for (Stack<Cell> front = new([first]); front.TryPop(out Cell? cell); )
            {
                neighbours[cell].Where(seen.Add).ToList().ForEach(front.Push);
            }
        }
    }

    /// <summary>A plane by its normal and offset, or a cylinder by its radius.</summary>
    private (Node Normal, double Offset) SurfaceOf(Facet facet)
    {
        (Node a, Node b, Node c) = (facet.Corners[0], facet.Corners[1], facet.Corners[2]);
        if (isRound && (a.Z != b.Z || a.Z != c.Z))
        {
            return (default, Math.Round(Radius(a), Decimals));
        }

        Node u = (b.X - a.X, b.Y - a.Y, b.Z - a.Z),
            v = (c.X - a.X, c.Y - a.Y, c.Z - a.Z),
            n = (u.Y * v.Z - u.Z * v.Y, u.Z * v.X - u.X * v.Z, u.X * v.Y - u.Y * v.X);

        // Either normal will do, so the one towards an arbitrary direction is taken.
        double length = Math.CopySign(double.Hypot(Radius(n), n.Z), n.X + Math.E * n.Y + Math.PI * n.Z);
        double Rounded(double component) => Math.Round(component / length, Decimals);
        return ((Rounded(n.X), Rounded(n.Y), Rounded(n.Z)), Rounded(n.X * a.X + n.Y * a.Y + n.Z * a.Z));
    }

    /// <summary>The sides that facets of different surfaces share.</summary>
    private IEnumerable<Func<double, double[]>> Edges(Facet[][] surfaces) =>
        surfaces
            .SelectMany(surface => surface.SelectMany(facet => facet.Sides).Distinct())
            .CountBy(side => side)
            .Where(side => side.Value > 1)
            .Select(side => (Func<double, double[]>)(share => Along(side.Key.From, side.Key.To, share)));

    private double[] Along(Node from, Node to, double share)
    {
        double[] point = [.. Coordinates(from).Zip(Coordinates(to), (a, b) => share == 1 ? b : a + share * (b - a))];
        double bulge = isRound ? Radius(from) / double.Hypot(point[0], point[1]) : 1;
        return [bulge * point[0], bulge * point[1], point[2]];
    }

    private sealed record Cell(int Material, Node[] Corners)
    {
        /// <summary>The sorted corners of a facet.</summary>
        public (Node A, Node B, Node C) Opposite(Node apex)
        {
            Node[] others = [.. Corners.Where(corner => corner != apex).Order()];
            return (others[0], others[1], others[2]);
        }

        public double[] At(double[] weights) =>
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(k => Corners.Zip(weights, (node, w) => w * Coordinates(node)[k]).Sum() / weights.Sum()),
            ];
    }

    private sealed record Facet(Node[] Corners, Cell[] Cells)
    {
        public bool IsInOneMaterial => Cells is [Cell one, Cell other] && one.Material == other.Material;

        public (Node From, Node To)[] Sides =>
            [(Corners[0], Corners[1]), (Corners[0], Corners[2]), (Corners[1], Corners[2])];
    }
}
