using Cusp.Geometries;
using Cusp.Geometries.Polygons;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>Joins the seams of a 3D geometry into edges, and keeps those along which u may be singular.</summary>
internal sealed class EdgeFinder
{
    /// <summary>Fitted faces and curves that turn by less than this angle count as smooth.</summary>
    private const double SmoothTurn = 0.02;

    /// <summary>The number of cross-sections along an edge whose angles or data may change.</summary>
    private const int Stations = 16;

    /// <summary>Conditions are read this share of an edge's length away from it.</summary>
    private const double Offset = 1e-7;

    /// <summary>Likewise for their slopes.</summary>
    private const double KinkStep = 1e-5;

    private readonly Setup setup;
    private readonly PieceProperties[] pieces;

    /// <summary>For each seam, the parts beside it, and which way each runs along it.</summary>
    private readonly ILookup<Edge, (FacePart Part, int Sign)> uses;

    /// <summary>About the largest value or jump of u that the data gives.</summary>
    private readonly Lazy<double> largestGiven;

    /// <summary>The seams that lie in the sides of a periodic cell.</summary>
    private Edge[]? onSides;

    private EdgeFinder(Setup setup, PieceProperties[] pieces, PolygonNet net)
    {
        (this.setup, this.pieces) = (setup, pieces);
        largestGiven = new Lazy<double>(() => setup.Geometry.Faces.Max(LargestGivenOn));
        uses = net
            .Parts.SelectMany(part => Polygon.Rim(part.Polygons), (part, side) => (part, side))
            .ToLookup(use => use.side.Edge, use => (use.part, use.side.Sign));
    }

    /// <summary>This must come before any edge of the polygons is split.</summary>
    public static SingularEdge[] Find(Setup setup, PieceProperties[] pieces, PolygonNet net)
    {
        // A mesh's faces may be divided anywhere, so runs of seams are joined again once the smooth ones are gone.
        var finder = new EdgeFinder(setup, pieces, net);
        Dictionary<Edge, string> kinds = [];
        foreach (HalfEdge[] run in Chains([.. finder.uses.Select(use => use.Key)], finder.HaveSameParts))
        {
            if (finder.Sections(run, 3).FirstOrDefault(section => section.Exponent < 3) is CrossSection section)
            {
                IEnumerable<string> wedges = section.Fans.SelectMany(fan =>
                    fan.Wedges.Select(
                        (wedge, i) => $"{wedge.Piece}:{(1 << (int)fan.Rays[i].Kind) | (1 << (int)fan.Rays[i + 1].Kind)}"
                    )
                );
                string kind = string.Join(' ', wedges.Order(StringComparer.Ordinal));
                Array.ForEach(run, side => kinds[side.Edge] = kind);
            }
        }

        return
        [
            .. Chains([.. kinds.Keys], (one, other) => kinds[one] == kinds[other])
                .Select(chain => (chain, Sections: finder.Sections(chain, Stations)))
                .Where(edge => edge.Sections.Length > 0)
                .Select(edge => new SingularEdge(edge.chain, edge.Sections)),
        ];
    }

    /// <summary>
    /// The longest chains that pass smoothly through the vertices where just two seams of a kind meet.
    /// </summary>
    private static List<HalfEdge[]> Chains(Edge[] seams, Func<Edge, Edge, bool> areAlike)
    {
        ILookup<Vertex, HalfEdge> leaving = seams
            .SelectMany(seam => new HalfEdge[] { new(seam, 1), new(seam, -1) })
            .ToLookup(side => side.From);
        HashSet<Edge> taken = [];
        List<HalfEdge> Beyond(HalfEdge side)
        {
            List<HalfEdge> chain = [];
            while (
                leaving[side.To].Where(next => next.Edge != side.Edge).ToArray() is [HalfEdge next]
                && areAlike(side.Edge, next.Edge)
                && Continues(side, next)
                && taken.Add(next.Edge)
            )
            {
                chain.Add(side = next);
            }

            return chain;
        }

        List<HalfEdge[]> chains = [];
        foreach (HalfEdge first in seams.Where(taken.Add).Select(seam => new HalfEdge(seam, 1)))
        {
            List<HalfEdge> ahead = Beyond(first);
            chains.Add([.. Beyond(first.Reversed).Select(side => side.Reversed).Reverse(), first, .. ahead]);
        }

        return chains;
    }

    private static bool Continues(HalfEdge side, HalfEdge next)
    {
        (Track one, Track other) = (side.Edge.Track!, next.Edge.Track!);
        if (one.IsStraight && other.IsStraight)
        {
            Vector3D chord = side.Chord + next.Chord;
            double slack =
                1e-9 * chord.Length + 1e-14 * side.To.Position.Length + 4 * (one.Uncertainty + other.Uncertainty);
            return side.Chord.Cross(chord.Unit).Length <= slack && side.Chord.Dot(next.Chord) > 0;
        }

        return one == other || TangentOf(side, 1, 1e-3).AngleTo(TangentOf(next, 0, 1e-3)) < SmoothTurn;
    }

    private static Vector3D PointOf(HalfEdge side, double fraction) =>
        EdgePath.Over(side.Edge.Track!, side.From.Position, side.To.Position, fraction);

    private static Vector3D TangentOf(HalfEdge side, double fraction, double step) =>
        (PointOf(side, fraction + step) - PointOf(side, fraction - step)).Unit;

    private static bool AreClose(double a, double b) => Math.Abs(a - b) <= 1e-4 * (Math.Abs(a) + Math.Abs(b));

    private static bool HaveSameCondition(Ray one, Ray other) =>
        one.Kind == other.Kind && AreClose(one.Flux, other.Flux) && AreClose(one.Conductance, other.Conductance);

    private double LargestGivenOn(Face face)
    {
        SurfacePoints points = face.Quadrature(Stations);
        if (!face.IsBoundary)
        {
            return Vectors.MaxAbs(setup.Interface(face, points).Jump);
        }

        BoundaryData data = setup.Boundary(face, points);
        return Vectors.MaxAbs([.. data.G.Select((g, i) => data.B[i] == 0 ? g / data.A[i] : 0)]);
    }

    private bool HaveSameParts(Edge one, Edge other) =>
        uses[one]
            .Select(use => use.Part)
            .SequenceEqual(uses[other].Select(use => use.Part), ReferenceEqualityComparer.Instance);

    /// <summary>
    /// Evenly spaced along a chain, but for places where its faces are smooth. One, if nothing changes.
    /// </summary>
    private CrossSection[] Sections(HalfEdge[] chain, int count)
    {
        bool IsEven(FacePart part) =>
            part.Surface.IsFlat
            && setup.IsUniformOn(part.Face)
            && setup.HasConstantBeta(part.Face.Minus)
            && (part.Face.IsBoundary || setup.HasConstantBeta(part.Face.Plus));
        count = chain.All(side => uses[side.Edge].All(use => IsEven(use.Part))) ? 1 : count;
        double length = chain.Sum(side => side.Chord.Length),
            passed = 0;
        List<CrossSection> sections = [];
        for (int station = 0, i = 0; station < count; station++)
        {
            double place = (station + 0.5) / count * length;
            while (i + 1 < chain.Length && passed + chain[i].Chord.Length < place)
            {
                passed += chain[i++].Chord.Length;
            }

            sections.AddRange(
                SectionAt(chain[i], (place - passed) / chain[i].Chord.Length, length) is { } found ? [found] : []
            );
        }

        return [.. sections];
    }

    /// <summary>Null where one smooth face with one condition merely goes on.</summary>
    private CrossSection? SectionAt(HalfEdge side, double fraction, double length)
    {
        Vector3D position = PointOf(side, fraction),
            tangent = TangentOf(side, fraction, Math.Min(1e-3 * length / side.Chord.Length, 10));
        (FacePart Part, int Sign)[] parts = [.. uses[side.Edge]];
        double doubt = (10 * side.Edge.Track!.Uncertainty + 1e-14 * position.Length) / (Offset * length) + 1e-2;
        double[] near = [Offset * length, 2 * Offset * length, 1e3 * Offset * length];
        IEnumerable<Ray> AtImage(Vector3D shift) =>
            EdgeThrough(position + shift, tangent) is HalfEdge image
                ? uses[image.Edge]
                    .Select(use => RayOf(use.Part, use.Sign * image.Sign, position + shift, tangent, near, doubt))
                : [];
        Ray[] rays = Ray.Around(
            setup,
            position,
            parts.Select(use => RayOf(use.Part, use.Sign * side.Sign, position, tangent, near, doubt)),
            AtImage
        );
        if (rays.Length < 2 || Array.Exists(rays, ray => double.IsNaN(ray.Angle)))
        {
            return null;
        }

        // Data that is zero on both faces may be all rounding there, which only its size elsewhere can show.
        Fan[] fans = Fan.Between(rays);
        if (Array.Exists(fans, fan => fan.DataJumps))
        {
            fans = Fan.Between(
                Array.ConvertAll(rays, ray => ray with { Noise = ray.Noise + 1e-9 * largestGiven.Value })
            );
        }

        Array.ForEach(fans, fan => fan.RequireElectrodesApart(setup, position.ToArray()));
        bool isEven = rays is [Ray one, Ray other] && HaveSameCondition(one, other);
        if (
            isEven
            && Math.Abs(rays[0].OpeningTo(rays[1]) - Math.PI) < SmoothTurn
            && !fans.Any(fan => fan.DataJumps)
            && (rays[0].Kind == RayKind.Free || !HasKink(side, position, tangent, length))
        )
        {
            return null;
        }

        int[] filled = [.. fans.SelectMany(fan => fan.Wedges, (_, wedge) => wedge.Piece)];
        bool isUniform = parts.All(use => setup.IsUniformOn(use.Part.Face)),
            isUndriven =
                (isEven && rays[0].Kind == RayKind.Free)
                || (
                    rays.All(ray => ray is { Flux: 0, Conductance: 0 })
                    && filled.All(piece => pieces[piece].IsSourceFree)
                );
        return new CrossSection(
            position,
            tangent,
            fans,
            IsDriven: !(isUniform && isUndriven),
            IsPlain: parts.All(use => use.Part.Surface.IsFlat)
                && rays.All(ray => ray.Conductance == 0)
                && filled.All(setup.HasConstantBeta)
                && !fans.Any(fan => fan is { HasTensors: true, Wedges.Length: > 1 })
        )
        {
            Cell = setup.Extensions.Periodic,
            HasConstantData = isUniform && filled.All(setup.IsPoisson),
        };
    }

    /// <summary>
    /// The seam on the sides of a periodic cell that passes through a point along a direction, if any.
    /// </summary>
    private HalfEdge? EdgeThrough(Vector3D point, Vector3D tangent)
    {
        PeriodicCell cell = setup.Extensions.Periodic!;
        onSides ??=
        [
            .. uses.Where(own => own.Any(use => cell.SideOf(use.Part.Face) is not null)).Select(own => own.Key),
        ];
        IEnumerable<(HalfEdge? Side, double Gap)> passing =
            from edge in onSides
            let side = new HalfEdge(edge, (edge.End.Position - edge.Start.Position).Dot(tangent) > 0 ? 1 : -1)
            let share = Math.Clamp((point - side.From.Position).Dot(side.Chord) / side.Chord.Dot(side.Chord), 0, 1)
            let gap = (side.From.Position + share * side.Chord - point).Length
            where
                side.Chord.Unit.Dot(tangent) > 0.7
                && gap
                    <= cell.Tolerance + (edge.Track!.IsStraight ? 10 * edge.Track.Uncertainty : side.Chord.Length / 4)
            select ((HalfEdge?)side, gap);
        return passing.DefaultIfEmpty().MinBy(own => own.Gap).Side;
    }

    /// <summary>
    /// Whether the given values have a kink across the rim between two parts. Their second difference then falls like
    /// the step, and not like its square.
    /// </summary>
    private bool HasKink(HalfEdge side, Vector3D position, Vector3D tangent, double length)
    {
        if (!setup.Geometry.HasRims || uses[side.Edge].All(use => setup.IsUniformOn(use.Part.Face)))
        {
            return false;
        }

        double Sum(double share) =>
            uses[side.Edge]
                .Sum(use =>
                {
                    (int sign, double step) = (use.Sign * side.Sign, share * length);
                    double value = RayOf(use.Part, sign, position, tangent, [step, step, step], 0).Value;
                    return use.Part.Face.IsBoundary || use.Part == uses[side.Edge].First().Part ? value : -value;
                });
        (double near, double middle, double far) = (Sum(KinkStep), Sum(2 * KinkStep), Sum(4 * KinkStep));
        return Math.Abs(middle - near) > Math.Abs(far - middle) / 3 + 1e-9 * largestGiven.Value;
    }

    /// <summary>
    /// A part lies to the left of its sides, so its normal is clockwise of it if it runs against the tangent.
    /// </summary>
    private Ray RayOf(FacePart part, int sign, Vector3D position, Vector3D tangent, double[] steps, double doubt)
    {
        Vector3D normal = part.Surface.NormalAt(position),
            inward = sign * normal.Cross(tangent).Unit,
            x = tangent.Perpendicular;
        double angle = Math.Atan2(inward.Dot(tangent.Cross(x)), inward.Dot(x));
        var near = new SurfacePoints(
            Vector3D.Pack(Array.ConvertAll(steps, step => position + step * inward)),
            Vector3D.Pack([normal, normal, normal]),
            new double[3],
            new double[3]
        );
        return Ray.Of(setup, part.Face, near, (angle, angle), leftIsMinus: sign < 0, (x, tangent.Cross(x)), doubt);
    }
}
