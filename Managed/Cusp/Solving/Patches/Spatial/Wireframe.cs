using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial.Panels;

namespace Cusp.Solving.Patches.Spatial;

/// <summary>Triangles all over a patch's surface, which show whether an edge's units are smooth inside it.</summary>
internal sealed class Wireframe(Lattice[] lattices)
{
    /// <summary>
    /// The range of a bent chart's scale, which is 0 at the far side of its circle. A patch may reach 120 degrees
    /// round.
    /// </summary>
    private const double LeastScale = 0.25,
        MostScale = 16;

    /// <summary>
    /// The straight lines of flat panels are enough for a straight edge. A bent chart needs shorter ones.
    /// </summary>
    public static Wireframe Of(SpatialPatch patch, bool isFine) =>
        new([
            .. patch
                .Bounds.SelectMany(bound => bound.Region.Panels)
                .Select(panel =>
                    isFine && panel.Samples.Points.Length == 4 ? panel.Spaced(patch.Frame.Radius / 3) : panel.Samples
                ),
        ]);

    /// <summary>The distance from the surface to a point.</summary>
    public double DistanceTo(Vector3D point) => lattices.Min(lattice => lattice.DistanceTo(point));

    /// <summary>The range of angles at which a chart's axis sees the surface, if that is to one side.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="blur">What is nearer than this to the axis counts as on it.</param>
    public (double Least, double Most) Angles(EdgeChart chart, double blur)
    {
        Complex[] sights =
        [
            .. from lattice in lattices
            from point in lattice.Points
            let place = chart.Map(point.Position).Place
            where BranchCut.Radius(place) > blur
            select place.InPlane().Unit(),
        ];
        Complex mean = sights.Aggregate(Complex.Zero, Complex.Add);
        double[] angles = [0, .. sights.Select(sight => mean.AngleTo(sight))];
        return (mean.Phase + angles.Min(), mean.Phase + angles.Max());
    }

    /// <summary>
    /// Whether the units of a wedge suit the patch. Their branch cut misses it, and so does their singular line where
    /// that runs on past the edge's ends.
    /// </summary>
    /// <param name="edge">The wedge, with its chart.</param>
    /// <param name="blur">What is nearer than this to the line counts as on it.</param>
    public bool Admits(NearbyEdge edge, double blur)
    {
        // A patch that lies wholly behind the wedge, as across a thin layer, has no use for it.
        (bool isInWedge, double cosine) = (edge.IsHalfLine, Math.Cos(edge.Wedge.Opening / 2 + BranchCut.Clearance));
        var cut = new BranchCut(edge, blur);
        foreach (Lattice lattice in lattices)
        {
            var places = new Vector3D[lattice.Points.Length];
            bool isExact = places.Length == 4 && edge.Chart.IsStraight;
            for (int i = 0, row = lattice.Columns; i < places.Length; i++)
            {
                (places[i], double scale) = edge.Chart.Map(lattice.Points[i].Position);
                isInWedge |= places[i].X > cosine * BranchCut.Radius(places[i]) && BranchCut.Radius(places[i]) > blur;
                bool Meets(int other) => cut.Meets(places[i - row - 1], places[other], places[i], isExact);
                if (
                    scale is < LeastScale or > MostScale
                    || (i % row > 0 && i > row && (Meets(i - row) || Meets(i - 1)))
                )
                {
                    return false;
                }
            }
        }

        return isInWedge;
    }
}
