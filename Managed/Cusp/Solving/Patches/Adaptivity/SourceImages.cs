using Cusp.Geometries.Primitives;
using Cusp.Problems;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Spatial;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// Gives multipoles to the 3D patches round a point source that is close to a face. By Kelvin's method of images, u
/// beyond the face is nearly the field of a source in the same place, and before it that of its mirror image.
/// </summary>
internal static class SourceImages
{
    /// <summary>
    /// A source is close if its distance from the faces is below this share of a patch's piece's radius.
    /// </summary>
    private const double Close = 0.6;

    private const int MostForPatch = 4;

    private static readonly RuleOrder FewPoints = new(6, double.PositiveInfinity, 0.1);

    public static void AddTo(Partition partition, Setup setup)
    {
        Source[] close = Array.FindAll(setup.Extensions.Sources, source =>
            source.Clearance < Close * partition.Roots[source.Piece].Frame.Radius
        );
        if (close.Length == 0 || setup.Geometry.Dimension != 3)
        {
            return;
        }

        List<Patch> patches = partition.Patches();
        ILookup<int, FacetPoint> rims = patches
            .SelectMany(
                patch => patch.Facets.Where(facet => facet.Face is not null).SelectMany(facet => facet.Rule(FewPoints)),
                (patch, at) => (patch.Piece, at)
            )
            .ToLookup(own => own.Piece, own => own.at);
        FacetPoint Nearest(int piece, Vector3D point) => rims[piece].MinBy(at => (at.Position - point).Length);
        Ball? BallFor(Source source, int piece)
        {
            FacetPoint foot = Nearest(piece, source.Position);
            double rise = (foot.Position - source.Position).Dot(foot.Normal);
            Vector3D centre = source.Position + (piece == source.Piece ? 2 * rise : 0) * foot.Normal;
            double radius = Math.Min(Math.Abs(rise), (Nearest(piece, centre).Position - centre).Length);

            // Beyond a thin layer or a fold, the image may fall in the same piece.
            return radius > source.Clearance / 2 && setup.Geometry.Locate(centre.ToArray()) != piece
                ? new Ball(centre, radius)
                : null;
        }

        foreach (
            IGrouping<int, Patch> piece in patches
                .GroupBy(patch => patch.Piece)
                .Where(own => setup.GivenIn(own.Key).Beta.Length == 1)
        )
        {
            Ball[] balls = [.. close.Select(source => BallFor(source, piece.Key)).OfType<Ball>()];
            foreach (Patch patch in piece)
            {
                patch.NearbyHoles =
                [
                    .. patch.NearbyHoles,
                    .. balls
                        .Where(ball => ball.IsNear(patch.Frame))
                        .OrderBy(ball => patch.Frame.Distance(ball.Centre))
                        .Take(MostForPatch),
                ];
            }
        }
    }
}
