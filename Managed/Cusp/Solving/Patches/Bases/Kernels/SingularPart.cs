using Cusp.Foundation;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Solving.Patches.Bases;

/// <summary>
/// The singular terms of the point sources in one piece. Its patches solve for u less these: the subtraction method
/// (Wolters and others, SIAM J. Sci. Comput. 30, 2007).
/// </summary>
internal sealed class SingularPart
{
    private static readonly GaussLegendre AlongRays = new(20);

    private readonly Term[] terms;

    private SingularPart(Term[] terms) => this.terms = terms;

    /// <summary>Whether they solve the piece's equation, so that they leave its f as it was.</summary>
    public bool IsExact { get; private init; }

    /// <summary>For each piece; null where it has no source.</summary>
    public static SingularPart?[] Of(Setup setup)
    {
        Term TermOf(Source source)
        {
            var kernel = FundamentalSolution.Of(source.Medium, setup);
            kernel = kernel.Space == Space.Revolved && source.Position.X > 0 ? kernel with { Screening = 0 } : kernel;
            Vector3D tilt = -0.5 / kernel.Beta * (kernel.Map * (kernel.Map * source.Medium.Drift));
            return new Term(kernel, source.Position, source.Strength, source.Dipole, tilt);
        }

        static bool Solves(Term term, Source source) =>
            source.IsInUniformMedium
            && term.Kernel.Screening == source.Medium.Alpha / source.Medium.Beta
            && (term.Kernel.Space != Space.Revolved || term.Kernel.Map.IsDiagonal);
        ILookup<int, Source> byPiece = setup.Extensions.Sources.ToLookup(source => source.Piece);
        return
        [
            .. setup.Geometry.Pieces.Select(
                (_, piece) =>
                    byPiece[piece].Select(TermOf).ToArray() is [_, ..] own
                        ? new SingularPart(own) { IsExact = own.Zip(byPiece[piece], Solves).All(solves => solves) }
                        : null
            ),
        ];
    }

    public static SingularPart? Read(ArchiveReader reader)
    {
        Term[] terms = reader.ReadList(() =>
        {
            (var kernel, double[] numbers) = (FundamentalSolution.Read(reader), reader.ReadDoubles(10));
            Vector3D At(int first) => Vector3D.Of(numbers.AsSpan(first));
            return new Term(kernel, At(0), numbers[9], At(3), At(6));
        });
        return terms.Length > 0 ? new SingularPart(terms) : null;
    }

    public static void Write(SingularPart? part, ArchiveWriter writer) => writer.WriteList(part?.terms ?? [], term =>
        {
            term.Kernel.Write(writer);
            writer.Write([.. Vector3D.Pack([term.Position, term.Dipole, term.Tilt]).Coordinates, term.Strength]);
        });

    public Derivatives At(Vector3D point, int order)
    {
        Derivatives sum = default;
        foreach (Term term in terms)
        {
            switch (order)
            {
                case 0:
                    term.At<Dual0>(point).AddTo(ref sum);
                    break;
                case 1:
                    term.At<Dual1>(point).AddTo(ref sum);
                    break;
                default:
                    term.At<Dual2>(point).AddTo(ref sum);
                    break;
            }
        }

        return sum;
    }

    /// <summary>
    /// A field whose divergence is their sum, so that its flux gives their integral. Each term is integrated along the
    /// ray from its source.
    /// </summary>
    public Vector3D Antiderivative(Vector3D point)
    {
        Vector3D sum = default;
        foreach (Term term in terms)
        {
            Vector3D ray = point - term.Position;
            double At(double t) =>
                term.At<Dual0>(term.Position + t * ray).Value
                * t
                * term.Kernel.Space switch
                {
                    Space.Plane => 1,
                    Space.Solid => t,
                    _ => Math.Tau * (term.Position.X + t * ray.X),
                };

            // Laplace's kernel in 3D makes the integrand linear. For others a cube gathers the nodes at the source.
            bool isLinear = term is { Kernel: { Space: Space.Solid, Screening: 0 }, Tilt.Length: 0 };
            sum +=
                (
                    isLinear
                        ? At(0.5)
                        : AlongRays
                            .Nodes.Zip(AlongRays.Weights, (s, weight) => 3 * s * s * weight * At(s * s * s))
                            .Sum()
                ) * ray;
        }

        return sum;
    }

    /// <param name="Kernel">That of the coefficients at the source.</param>
    /// <param name="Position">The source.</param>
    /// <param name="Strength">Its strength.</param>
    /// <param name="Dipole">Its moment.</param>
    /// <param name="Tilt">The slope of a factor that cancels the leading effect of a slope of beta.</param>
    private sealed record Term(
        FundamentalSolution Kernel,
        Vector3D Position,
        double Strength,
        Vector3D Dipole,
        Vector3D Tilt
    )
    {
        public T At<T>(Vector3D point)
            where T : struct, IDual<T> =>
            Kernel.At<T>(point, Position, Strength, Dipole) * T.Of(1 + Tilt.Dot(point - Position), Tilt);
    }
}
