using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>What a face's condition is like from very close to a corner or an edge.</summary>
internal enum RayKind
{
    /// <summary>A perfect contact, which joins the wedges on its two sides.</summary>
    Contact,

    /// <summary>A given value.</summary>
    Fixed,

    /// <summary>A given flux. Robin conditions and contact resistances look like this.</summary>
    Free,
}

/// <summary>A face as it leaves a 2D corner, or a 3D edge in cross-section.</summary>
/// <param name="Angle">Its direction.</param>
/// <param name="ChordAngle">The direction to a point a little way along it.</param>
/// <param name="LeftPiece">The piece on its counter-clockwise side.</param>
internal sealed record Ray(double Angle, double ChordAngle, int LeftPiece)
{
    /// <summary>The chord of each side of a slit is turned this far towards its piece, to put them in order.</summary>
    private const double SlitAngle = 1e-7;

    public Face? Face { get; private init; }

    /// <summary>The boundary parts that hold it.</summary>
    public int[] Parts { get; private init; } = [];

    public RayKind Kind { get; private init; }

    /// <summary>The size of beta on that side, within the plane of the rays.</summary>
    public double LeftBeta { get; private init; }

    /// <summary>Of a tensor beta there, the map that makes it a scalar in that plane.</summary>
    public Tensor? LeftMap { get; private init; }

    /// <summary>The given u on a boundary, or the rise of u on crossing an interface counter-clockwise.</summary>
    public double Value { get; private init; }

    /// <summary>How far off <see cref="Value"/> may be.</summary>
    public double Noise { get; init; }

    /// <summary>The flux, or the jump of the flux, that the condition gives where u is zero.</summary>
    public double Flux { get; private init; }

    /// <summary>The flux that a unit of u or of its jump adds to that, in a Robin condition or a contact.</summary>
    public double Conductance { get; private init; }

    /// <summary>Reads a face's condition, and extrapolates it to the corner, where it may be undefined.</summary>
    /// <param name="setup">The problem.</param>
    /// <param name="face">The face.</param>
    /// <param name="near">A point very near the corner, one twice as far, and one that shows the data's size.</param>
    /// <param name="angles">The ray's direction and that of its chord.</param>
    /// <param name="leftIsMinus">Whether the face's minus piece is on the counter-clockwise side.</param>
    /// <param name="plane">The directions of no angle and of a quarter turn.</param>
    /// <param name="doubt">How far off the corner may be, as a multiple of its distance to the first point.</param>
    public static Ray Of(
        Setup setup,
        Face face,
        SurfacePoints near,
        (double Tangent, double Chord) angles,
        bool leftIsMinus,
        (Vector3D X, Vector3D Y) plane,
        double doubt = 0
    )
    {
        // The piece beyond a side of a periodic cell is looked for well clear of the corner.
        bool isSeam = setup.Extensions.Periodic?.SideOf(face) is not null;
        Points clear = near.Points[0].Moved(1e4, near.Points[1] - near.Points[0]).AsPoints();
        int plus = isSeam ? setup.Extensions.Periodic!.PiecesBeyond(face, clear)[0] : face.Plus,
            left = leftIsMinus ? face.Minus : plus;
        double chord = face.IsSlit
            ? Math.IEEERemainder(angles.Chord + (leftIsMinus ? SlitAngle : -SlitAngle), Math.Tau)
            : angles.Chord;
        Ray With(double[] values, int sign, double across)
        {
            var ray = new Ray(angles.Tangent, chord, left)
            {
                Face = face,
                Value = sign * (2 * values[0] - values[1]),
                Noise = 1e-9 * Vectors.MaxAbs(values) + doubt * Math.Abs(values[1] - values[0]),
                LeftBeta = across,
            };
            Points at = isSeam && !leftIsMinus ? setup.Extensions.Periodic!.Images(face, near.Points) : near.Points;
            return left != Geometry.Outside && setup.Shapes(left, at) is [Tensor shape, ..]
                ? ray.InTensor(shape, near.Normals[0].InSpace(), plane)
                : ray;
        }

        if (plus == Geometry.Outside)
        {
            BoundaryData data = setup.Boundary(face, near);
            double perSlope = data.B[0] == 0 ? 0 : data.Beta[0] / data.B[0];
            return With([.. data.G.Zip(data.A, (g, a) => a == 0 ? 0 : g / a)], 1, data.Beta[0]) with
            {
                Kind = data.B[0] == 0 ? RayKind.Fixed : RayKind.Free,
                Parts = data.Parts[0],
                Flux = perSlope * data.G[0],
                Conductance = perSlope * data.A[0],
            };
        }

        InterfaceData contact = isSeam ? setup.AcrossSide(face, plus, near) : setup.Interface(face, near);
        return With(contact.Jump, leftIsMinus ? -1 : 1, (leftIsMinus ? contact.BetaMinus : contact.BetaPlus)[0]) with
        {
            Kind = contact.Resistance[0] == 0 ? RayKind.Contact : RayKind.Free,
            Parts = isSeam ? setup.Boundary(face, near).Parts[0] : [],
            Flux = contact.FluxJump[0],
            Conductance = contact.Resistance[0] == 0 ? 0 : 1 / contact.Resistance[0],
        };
    }

    /// <summary>
    /// All the rays round a place, counter-clockwise. On the sides of a periodic cell those of its images are among
    /// them, with their values as they would be here.
    /// </summary>
    /// <param name="setup">The problem.</param>
    /// <param name="place">The corner, or the place on an edge.</param>
    /// <param name="own">Those that leave it.</param>
    /// <param name="atImage">Those that leave its image, given the shift to that.</param>
    public static Ray[] Around(
        Setup setup,
        Vector3D place,
        IEnumerable<Ray> own,
        Func<Vector3D, IEnumerable<Ray>> atImage
    )
    {
        (List<Ray> rays, PeriodicCell? cell) = ([.. own], setup.Extensions.Periodic);
        bool IsSeam(Ray ray) => cell!.SideOf(ray.Face!) is not null;
        foreach (Vector3D shift in cell?.ShiftsFrom(place).Skip(1) ?? [])
        {
            double rise = cell!.Axes.Zip(setup.Extensions.Drops, (axis, drop) => Math.Sign(shift[axis]) * drop).Sum();
            rays.AddRange([
                .. from ray in atImage(shift)
                where !IsSeam(ray) || !rays.Exists(other => IsSeam(other) && Math.Cos(other.Angle - ray.Angle) > 0.9)
                select ray.Kind == RayKind.Fixed
                    ? ray with
                    {
                        Value = ray.Value - rise,
                        Noise = ray.Noise + 1e-9 * Math.Abs(rise),
                    }
                    : ray,
            ]);
        }

        return [.. rays.OrderBy(ray => ray.ChordAngle)];
    }

    /// <summary>
    /// The angle from here to the next ray. Tangents give it, and chords tell a cusp from a whole turn.
    /// </summary>
    public double OpeningTo(Ray next)
    {
        double byChords = next.ChordAngle - ChordAngle;
        byChords -= Math.Tau * Math.Floor(byChords / Math.Tau);
        byChords =
            byChords == 0 && (ReferenceEquals(this, next) || LeftPiece != Geometry.Outside) ? Math.Tau : byChords;
        return Math.Max(0, byChords + Math.IEEERemainder(next.Angle - Angle - byChords, Math.Tau));
    }

    /// <summary>Only the tensor's block in the plane of the rays bears on the exponents.</summary>
    private Ray InTensor(Tensor shape, Vector3D normal, (Vector3D X, Vector3D Y) plane)
    {
        (double xx, double xy, double yy) = (shape.Along(plane.X), plane.X.Dot(shape * plane.Y), shape.Along(plane.Y));
        double size = Math.Sqrt(xx * yy - xy * xy);
        var block = new Tensor(new Vector3D(xx, xy, 0) / size, new Vector3D(xy, yy, 0) / size, Vector3D.Axis(2));
        return this with { LeftBeta = LeftBeta / shape.Along(normal) * size, LeftMap = block.Power(-0.5, 2) };
    }
}
