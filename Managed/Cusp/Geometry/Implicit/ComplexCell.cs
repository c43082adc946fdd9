using Cusp.Geometries.Polygons;

namespace Cusp.Geometries.Implicit;

/// <summary>A part of a tetrahedron on one side of each branch that has cut it.</summary>
internal sealed class ComplexCell(Tetrahedron tetrahedron, RegionTree tree)
{
    public Tetrahedron Tetrahedron => tetrahedron;

    /// <summary>What is left to decide about its region.</summary>
    public RegionTree Tree { get; set; } = tree;

    public List<ComplexFacet> Facets { get; } = [];

    /// <summary>The side that it is on of each of those branches.</summary>
    public (Branch Branch, int Sign)[] Signs { get; set; } = [];

    /// <summary>Each comes several times.</summary>
    public IEnumerable<Vertex> Corners => Facets.SelectMany(facet => facet.Sides, (_, side) => side.From);

    /// <summary>0 if the branch has not cut it.</summary>
    public int SignOf(Branch branch) => Array.Find(Signs, known => known.Branch == branch).Sign;
}

/// <summary>A polygon between two cells, or on the outside of all of them.</summary>
/// <param name="sides">In order, and anticlockwise as seen from ahead.</param>
/// <param name="branch">The branch or side of the box that it lies on, which is positive ahead; null if none.</param>
/// <param name="node">A node of the tetrahedra that it lies in.</param>
internal sealed class ComplexFacet(HalfEdge[] sides, Branch? branch, int node)
{
    private HalfEdge[] sides = sides;

    public Branch? Branch => branch;

    public int Node => node;

    public required ComplexCell Behind { get; set; }

    public ComplexCell? Ahead { get; set; }

    /// <summary>None of them has been split.</summary>
    public HalfEdge[] Sides => sides = Polygon.Unsplit(sides);

    public Vertex[] Corners => Array.ConvertAll(Sides, side => side.From);

    /// <summary>Puts its parts in its place in both cells.</summary>
    public void Divide(List<HalfEdge[]> loops)
    {
        ComplexFacet[] parts =
        [
            .. loops.Select(loop => new ComplexFacet(loop, branch, node) { Behind = Behind, Ahead = Ahead }),
        ];
        foreach (ComplexCell? cell in (ReadOnlySpan<ComplexCell?>)[Behind, Ahead])
        {
            cell?.Facets.Remove(this);
            cell?.Facets.AddRange(parts);
        }
    }
}
