using Cusp.Geometries.Primitives;

namespace Cusp.Geometries.Polygons;

/// <summary>
/// The faces and seams of a geometry, as what a switch may stand for. In z &gt; 0.999999 the plane stands for the face
/// z = 1, and is not meant to take strips from its neighbours.
/// </summary>
internal sealed class Landmarks
{
    /// <summary>A zero set lies along a face where the cosine between their normals is above this.</summary>
    private const double ParallelCosine = 0.9;

    private readonly (FacePart Part, Vector3D[] Corners)[] faces;
    private readonly Vector3D[][] seams;
    private readonly double size;

    /// <param name="parts">All the parts of all faces.</param>
    /// <param name="size">The geometry's diagonal.</param>
    public Landmarks(IReadOnlyList<FacePart> parts, double size)
    {
        (faces, this.size) = ([.. parts.Select(part => (part, part.Corners()))], size);
        seams =
        [
            .. parts
                .SelectMany(part => Polygon.Rim(part.Polygons))
                .GroupBy(side => side.Edge.Track, side => new[] { side.From.Position, side.To.Position })
                .Select(track => track.SelectMany(ends => ends).Distinct().ToArray()),
        ];
    }

    /// <summary>The faces and seams that a zero set follows to within a distance, each by its points.</summary>
    /// <returns>The part of each face, and null for a seam.</returns>
    public (FacePart? Part, Vector3D[] Points)[] Along(Surface zeros, double allowance)
    {
        double[] Heights(Vector3D[] points) => Array.ConvertAll(zeros.Evaluate(points), Surface.HeightOf);
        double Offset(Vector3D[] points) =>
            Math.Abs(zeros.Height(points[0])) <= allowance ? Heights(points).Max(Math.Abs) : double.PositiveInfinity;
        bool IsParallel(FacePart part, Vector3D point) =>
            Math.Abs(part.Surface.NormalAt(point).Dot(zeros.NormalAt(point))) > ParallelCosine;
        (FacePart? Part, Vector3D[] Points, double Offset)[] near =
        [
            .. faces
                .Select(face => (face.Part, face.Corners, Offset: Offset(face.Corners)))
                .Where(face => face.Offset <= allowance && IsParallel(face.Part, face.Corners[0])),
            .. seams
                .Select(seam => ((FacePart?)null, Points: seam, Offset: Offset(seam)))
                .Where(seam => seam.Offset <= Math.Min(allowance, BoundaryLabels.Gap * size)),
        ];

        // Halfway through a thin plate, a plane stands for neither of its sides.
        double reach = (near.Length > 0 ? faces : [])
            .Where(face => !Array.Exists(near, other => other.Part == face.Part))
            .Select(face => Heights(face.Corners))
            .Where(heights => heights.Min() < 0 && heights.Max() > 0)
            .Select(heights => heights.Max(Math.Abs))
            .Append(size)
            .Min();
        return
        [
            .. from each in near
            where BoundaryLabels.Narrowness * each.Offset <= Math.Min(reach, Box3D.Around(each.Points).Diagonal)
            select (each.Part, each.Points),
        ];
    }
}
