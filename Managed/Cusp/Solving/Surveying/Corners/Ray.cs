using Cusp.Geometries;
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
    public Face? Face { get; private init; }

    /// <summary>The boundary parts that hold it.</summary>
    public int[] Parts { get; private init; } = [];

    public RayKind Kind { get; private init; }

    public double LeftBeta { get; private init; }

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
    /// <param name="doubt">How far off the corner may be, as a multiple of its distance to the first point.</param>
    public static Ray Of(
        Setup setup,
        Face face,
        SurfacePoints near,
        (double Tangent, double Chord) angles,
        bool leftIsMinus,
        double doubt = 0
    )
    {
        Ray With(double[] values, int sign) =>
            new(angles.Tangent, angles.Chord, leftIsMinus ? face.Minus : face.Plus)
            {
                Face = face,
                Value = sign * (2 * values[0] - values[1]),
                Noise = 1e-9 * Vectors.MaxAbs(values) + doubt * Math.Abs(values[1] - values[0]),
            };
        if (face.IsBoundary)
        {
            BoundaryData data = setup.Boundary(face, near);
            double perSlope = data.B[0] == 0 ? 0 : data.Beta[0] / data.B[0];
            return With([.. data.G.Zip(data.A, (g, a) => a == 0 ? 0 : g / a)], 1) with
            {
                Kind = data.B[0] == 0 ? RayKind.Fixed : RayKind.Free,
                LeftBeta = data.Beta[0],
                Parts = data.Parts[0],
                Flux = perSlope * data.G[0],
                Conductance = perSlope * data.A[0],
            };
        }

        InterfaceData contact = setup.Interface(face, near);
        return With(contact.Jump, leftIsMinus ? -1 : 1) with
        {
            Kind = contact.Resistance[0] == 0 ? RayKind.Contact : RayKind.Free,
            LeftBeta = leftIsMinus ? contact.BetaMinus[0] : contact.BetaPlus[0],
            Flux = contact.FluxJump[0],
            Conductance = contact.Resistance[0] == 0 ? 0 : 1 / contact.Resistance[0],
        };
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
}
