using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Planar;
using Cusp.Solving.Patches.Spatial;

namespace Cusp.Solving.Patches;

/// <summary>
/// u in one cell: a patch's expansion, or a cut with the cells of the patches on each side. Immutable.
/// </summary>
internal sealed class CellTree
{
    /// <summary>No partition is deeper, and so a damaged file cannot exhaust the stack.</summary>
    private const int Deepest = Partition.MostGenerations;

    private readonly PatchExpansion? leaf;
    private readonly (CellTree[] Cells, Outline?[] Outlines) below;
    private readonly (CellTree[] Cells, Outline?[] Outlines) above;

    private CellTree(PatchExpansion leaf) => this.leaf = leaf;

    private CellTree(Cut cut, (CellTree[], Outline?[]) below, (CellTree[], Outline?[]) above) =>
        (Cut, this.below, this.above) = (cut, below, above);

    /// <summary>Null for a single patch.</summary>
    public Cut? Cut { get; }

    public static CellTree Of(Patch patch, IReadOnlyDictionary<Patch, PatchExpansion> expansions)
    {
        (CellTree[], Outline?[]) Side(Part[] parts) =>
            (
                Array.ConvertAll(parts, part => Of(part.Patch, expansions)),
                Array.ConvertAll(parts, part => part.Outline)
            );
        return expansions.TryGetValue(patch, out PatchExpansion? expansion)
            ? new CellTree(expansion)
            : new CellTree(patch.Division!.Cut, Side(patch.Division.Below), Side(patch.Division.Above));
    }

    public static CellTree Read(ArchiveReader reader, Geometry geometry, int depth = 0)
    {
        (CellTree[], Outline?[]) Side()
        {
            CellTree[] cells = reader.ReadList(() => Read(reader, geometry, depth + 1));
            reader.Require(cells.Length > 0, "a cell is empty");
            return (cells, Array.ConvertAll(cells, _ => cells.Length > 1 ? ReadOutline(reader, geometry) : null));
        }

        reader.Require(depth <= Deepest, "its cells are nested too deeply");
        return reader.ReadBool()
            ? new CellTree(Cut.Read(reader), Side(), Side())
            : new CellTree(PatchExpansion.Read(reader, geometry.Dimension));
    }

    public PatchExpansion Locate(Vector3D point, Geometry geometry)
    {
        (CellTree cell, Vector3D? clear) = (this, null);
        while (cell.Cut is Cut cut)
        {
            (CellTree[] cells, Outline?[] outlines) = cut.Height(point) < 0 ? cell.below : cell.above;
            cell = cells[cells.Length == 1 ? 0 : Outline.Nearest(outlines, clear ??= geometry.ClearOfSlits(point))];
        }

        return cell.leaf!;
    }

    public void Write(ArchiveWriter writer, Func<Face, int> indexOf)
    {
        writer.Write(Cut is not null);
        leaf?.Write(writer);
        Cut?.Write(writer);
        foreach ((CellTree[] cells, Outline?[] outlines) in Cut is null ? [] : new[] { below, above })
        {
            writer.WriteList(cells, cell => cell.Write(writer, indexOf));
            Array.ForEach(outlines, outline => outline?.Write(writer, indexOf));
        }
    }

    private static Outline ReadOutline(ArchiveReader reader, Geometry geometry) =>
        geometry.Dimension == 2 ? PlanarOutline.Read(reader, geometry.Curves) : SpatialOutline.Read(reader, geometry);
}
