using System.Numerics;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving.Surveying;

/// <summary>
/// Wedges that perfect contacts join, round a 2D corner or a 3D edge. They close up, or lie between two sides that
/// hold the value or the flux. Their singular functions are r^lambda g(theta).
/// </summary>
internal sealed class Fan
{
    /// <summary>The first ray's value and the rises on the way round, less the last ray's value.</summary>
    private readonly double mismatch;

    private Fan(Ray[] rays, Wedge[] wedges, double noise)
    {
        (Rays, Wedges) = (rays, wedges);
        (RayKind first, RayKind last) = (rays[0].Kind, rays[^1].Kind);
        Exponents =
            first == RayKind.Contact ? [.. CornerExponents.OfCycle(wedges)]
            : wedges.Sum(wedge => wedge.Opening) > 1e-6
                ? [.. CornerExponents.OfFan(wedges, first == RayKind.Fixed, last == RayKind.Fixed)]
            : [];
        mismatch = rays[..^1].Sum(ray => ray.Value) - (first == RayKind.Contact ? 0 : rays[^1].Value);
        DataJumps = first == last && first != RayKind.Free && Math.Abs(mismatch) > noise;
    }

    /// <summary>The ray before each wedge, and the one after the last.</summary>
    public Ray[] Rays { get; }

    public Wedge[] Wedges { get; }

    /// <summary>In rising order.</summary>
    public double[] Exponents { get; }

    /// <summary>Whether the given values of u disagree, so that u depends on the angle.</summary>
    public bool DataJumps { get; }

    /// <summary>The fans between some rays, which are in counter-clockwise order.</summary>
    public static Fan[] Between(Ray[] rays)
    {
        Fan From(int first, int count)
        {
            Ray[] own = [.. Enumerable.Range(first, count + 1).Select(i => rays[i % rays.Length])];
            Wedge[] wedges =
            [
                .. own.Zip(own[1..], (ray, next) =>
                    new Wedge(ray.LeftPiece, ray.Angle, ray.OpeningTo(next), ray.LeftBeta)
                ),
            ];
            return new Fan(own, wedges, rays.Max(ray => ray.Noise));
        }

        int[] sides = [.. Enumerable.Range(0, rays.Length).Where(i => rays[i].Kind != RayKind.Contact)];
        return sides.Length == 0
            ? (rays.Length == 0 ? [] : [From(0, rays.Length)])
            :
            [
                .. sides
                    .Zip([.. sides[1..], sides[0] + rays.Length])
                    .Where(pair => rays[pair.First].LeftPiece != Geometry.Outside)
                    .Select(pair => From(pair.First, pair.Second - pair.First)),
            ];
    }

    /// <summary>The steps of those of some fans in which the data jumps.</summary>
    public static IEnumerable<Step> StepsOf(Fan[] fans, Point position) =>
        from fan in fans
        where fan.DataJumps
        let rays = fan.Rays[0].Kind == RayKind.Contact ? fan.Rays[1..] : fan.Rays
        select new Step(
            position,
            Math.Abs(fan.mismatch),
            Array.ConvertAll(fan.Wedges, wedge => wedge.Piece),
            Array.ConvertAll(rays, ray =>
                (ray.Face!, ray.Parts, Math.Sign(fan.mismatch) * (ray.LeftPiece == ray.Face!.Minus ? 1 : -1))
            )
        );

    /// <summary>
    /// The unit c for which an exponent's g is Re(c exp(i lambda theta)) in one wedge, with theta measured from that
    /// wedge's middle. Null at a double root, where any c will do.
    /// </summary>
    public Complex? Mode(int wedge, double exponent)
    {
        Complex? start =
            Rays[0].Kind == RayKind.Contact
                ? CornerExponents.ModeOfCycle([.. Wedges[wedge..], .. Wedges[..wedge]], exponent)
                : CornerExponents.ModeOfFan(Wedges[..(wedge + 1)], Rays[0].Kind == RayKind.Fixed, exponent);
        return start is Complex c
            ? Complex.FromPolarCoordinates(1, c.Phase + exponent * Wedges[wedge].Opening / 2)
            : null;
    }
}
