using System.Numerics;
using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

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
        (Wedge Wedge, double Growth)[] own = [.. wedges.Zip(rays, (wedge, ray) => Isotropic(wedge, ray.LeftMap))];
        (Wedge[] isotropic, double growth) = ([.. own.Select(each => each.Wedge)], own.Sum(each => each.Growth));
        Complex[]? roots =
            first == RayKind.Contact && Math.Abs(growth) > 1e-12 ? SpiralExponents.OfCycle(isotropic, growth) : null;
        Spirals = Array.FindAll(roots ?? [], root => root.Imaginary != 0);
        Exponents =
            roots is not null ? [.. roots.Select(root => root.Real)]
            : first == RayKind.Contact ? [.. CornerExponents.OfCycle(isotropic)]
            : wedges.Sum(wedge => wedge.Opening) > 1e-6
                ? [.. CornerExponents.OfFan(isotropic, first == RayKind.Fixed, last == RayKind.Fixed)]
            : [];
        mismatch = rays[..^1].Sum(ray => ray.Value) - (first == RayKind.Contact ? 0 : rays[^1].Value);
        DataJumps = first == last && first != RayKind.Free && Math.Abs(mismatch) > noise;
    }

    /// <summary>The ray before each wedge, and the one after the last.</summary>
    public Ray[] Rays { get; }

    public Wedge[] Wedges { get; }

    /// <summary>In rising order.</summary>
    public double[] Exponents { get; }

    /// <summary>Any exponents that are complex. Their real parts are among the others.</summary>
    public Complex[] Spirals { get; }

    public bool HasTensors => Array.Exists(Rays[..^1], ray => ray.LeftMap is not null);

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
    /// wedge's middle. Null at a double root, where any c will do, and among tensors, where it is left to the solve.
    /// </summary>
    public Complex? Mode(int wedge, double exponent)
    {
        Complex? start =
            HasTensors ? null
            : Rays[0].Kind == RayKind.Contact
                ? CornerExponents.ModeOfCycle([.. Wedges[wedge..], .. Wedges[..wedge]], exponent)
            : CornerExponents.ModeOfFan(Wedges[..(wedge + 1)], Rays[0].Kind == RayKind.Fixed, exponent);
        return start is Complex c
            ? Complex.FromPolarCoordinates(1, c.Phase + exponent * Wedges[wedge].Opening / 2)
            : null;
    }

    /// <summary>Its exponents, if it lies on the axis of a solid of revolution.</summary>
    public IEnumerable<double> ExponentsAtTip() =>
        Exponents.Length == 0 || Rays[0].Kind == RayKind.Contact
            ? []
            : TipExponents.OfFan(
                [.. Wedges.Zip(Rays, (wedge, ray) => Isotropic(wedge, ray.LeftMap).Wedge)],
                Rays[0].Kind == RayKind.Fixed,
                Rays[^1].Kind == RayKind.Fixed
            );

    /// <summary>An electrode that touched another given value would be shorted to it.</summary>
    public void RequireElectrodesApart(Setup setup, Point place)
    {
        Electrodes electrodes = setup.Extensions.Electrodes;
        (int one, int other) = (electrodes.On(Rays[0].Face), electrodes.On(Rays[^1].Face));
        if (
            Rays is [{ Kind: RayKind.Fixed }, .., { Kind: RayKind.Fixed }]
            && Math.Max(one, other) >= 0
            && (one != other || DataJumps)
        )
        {
            throw new CuspException(
                $"the electrode {Words.Quote(electrodes.All[Math.Max(one, other)].Name)} touches "
                    + (one == other ? "itself across a jump or a periodic side" : "another part on which u is held")
                    + $" at {Words.Point(place)}, so the flux between them is infinite. "
                    + "Leave an insulated gap, or put a contact in front of one of them."
            );
        }
    }

    /// <summary>
    /// A wedge where its tensor is a scalar, and the log of how much longer its last side is than its first.
    /// </summary>
    private static (Wedge Wedge, double Growth) Isotropic(Wedge wedge, Tensor? map)
    {
        (double Turn, double Length) Side(double angle)
        {
            var way = Complex.FromPolarCoordinates(1, angle);
            Complex mapped = map is Tensor own ? (own * way.InSpace()).InPlane() / way : 1;
            return (mapped.Phase, mapped.Magnitude);
        }

        var (first, last) = (Side(wedge.Start), Side(wedge.Start + wedge.Opening));
        return (
            wedge with
            {
                Start = wedge.Start + first.Turn,
                Opening = wedge.Opening + last.Turn - first.Turn,
            },
            Math.Log(last.Length / first.Length)
        );
    }
}
