namespace Cusp;

/// <summary>Reads geometries from files.</summary>
public static class GeometryFile
{
    /// <summary>Reads a Gmsh mesh or a DXF drawing, whichever the file's content shows it to be.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How it is understood; null for the defaults.</param>
    public static Geometry Read(string path, GeometryOptions? options = null) => throw new NotImplementedException();

    /// <summary>Reads a mesh of simplices from two tables, such as DistMesh's p and t.</summary>
    /// <param name="nodesPath">A row of coordinates for each node.</param>
    /// <param name="cellsPath">A row of node numbers for each cell, counted from 1 or from 0, and optionally its region's tag.</param>
    /// <param name="options">How the mesh is understood; null for the defaults.</param>
    public static Geometry ReadTables(string nodesPath, string cellsPath, GeometryOptions? options = null) => throw new NotImplementedException();
}
