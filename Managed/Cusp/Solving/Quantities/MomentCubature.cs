using System.Runtime.CompilerServices;
using Cusp.Geometries;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>
/// Integrates over a piece of any shape and dimension. Evenly scattered points get the weights nearest to equal ones that
/// are exact for polynomials up to some degree, whose integrals the divergence theorem gives from the piece's faces.
/// </summary>
internal sealed class MomentCubature
{
    private const int PointsPerPolynomial = 12;
    private const int MostTriesPerPoint = 12;

    private readonly int dimension, degree;
    private readonly double[] centre, halfWidths;

    // Each polynomial after the first is an earlier one times a Legendre polynomial along a later axis.
    private readonly List<(int Parent, int Axis, int Order, int Total)> terms = [(0, -1, 0, 0)];

    private MomentCubature(Piece piece, int mostTerms)
    {
        dimension = piece.Lower.Length;
        centre = [.. piece.Lower.Zip(piece.Upper, (low, high) => (low + high) / 2)];
        halfWidths = [.. piece.Lower.Zip(piece.Upper, (low, high) => (high - low) / 2)];
        for (double next = dimension + 1; next <= mostTerms; next *= (dimension + degree + 1.0) / (degree + 1))
        {
            degree++;
        }

        for (int i = 0; i < terms.Count; i++)
        {
            for (int axis = terms[i].Axis + 1; axis < dimension; axis++)
            {
                for (int order = 1; terms[i].Total + order <= degree; order++)
                {
                    terms.Add((i, axis, order, terms[i].Total + order));
                }
            }
        }
    }

    public static VolumeRule Over(Geometry geometry, int piece, double accuracy, Func<double[], double[][]> integrands, FaceRules faceRules)
    {
        int d = geometry.Dimension, wanted = Math.Clamp((accuracy < 1e-6 ? 10_000 : 4000) / geometry.Pieces.Length, 450, accuracy < 1e-6 ? 3100 : 1300);
        Face[] faces = [.. geometry.Faces.Where(face => face.Minus == piece || face.Plus == piece)];
        double area = faces.Sum(face => face.Measure);
        int Share(Face face, int count) => (int)Math.Ceiling(count * face.Measure / area);

        // Points on the rim keep the polynomials tame there, and stand in for a piece too thin to hit.
        var random = new RandomStream(piece);
        double[] inner = Scattered(geometry, piece, wanted, random);
        double[] points = [.. inner, .. faces.SelectMany(face => face.Sample(Share(face, Math.Max(wanted / 8, wanted / 2 - inner.Length / d)), random).Points)];
        var cubature = new MomentCubature(geometry.Pieces[piece], points.Length / d / PointsPerPolynomial);
        var moments = new double[cubature.terms.Count];
        foreach (Face face in faces)
        {
            cubature.AddMoments(moments, faceRules[face], face.Minus == piece ? 1 : -1);
        }

        return cubature.Fitted(points, inner.Length / d, moments, integrands(points));
    }

    private static double[] Scattered(Geometry geometry, int piece, int wanted, RandomStream random)
    {
        (int d, Piece shape) = (geometry.Dimension, geometry.Pieces[piece]);
        double fill = shape.Lower.Zip(shape.Upper).Aggregate(shape.Measure, (share, side) => share / (side.Second - side.First));
        var pieces = new int[(int)(wanted / (fill > 1.0 / MostTriesPerPoint ? Math.Min(fill, 1) : 1.0 / MostTriesPerPoint))];
        double[] lattice = new Box(shape.Lower, shape.Upper).Lattice(pieces.Length, random);
        geometry.Locate(lattice, pieces);
        double[] inside = [.. lattice.Where((_, i) => pieces[i / d] == piece)];
        return inside.Length > 0 ? inside : shape.InsidePoint;
    }

    private VolumeRule Fitted(double[] points, int innerCount, double[] moments, double[][] values)
    {
        int count = points.Length / dimension;
        var basis = new Matrix(count, terms.Count);
        var weights = new double[count];
        weights.AsSpan(0, innerCount).Fill(moments[0] / innerCount);
        for (int i = 0; i < count; i++)
        {
            Evaluate(points.AsSpan(i * dimension, dimension), basis.Row(i), integrated: false);
        }

        var gram = new Gram(terms.Count);
        gram.Add(basis);

        // The shift leaves out polynomials that nearly vanish on the piece, whose moments would only amplify the faces' errors.
        var cholesky = new Cholesky(terms.Count);
        bool factored = cholesky.Factor(gram.Upper, 1e-9 * count, Workers.Single);
        double[] Sums(double[] factors)
        {
            var sums = new double[terms.Count];
            for (int i = 0; i < count; i++)
            {
                LongVectors.AddScaled(factors[i], basis.Row(i), sums);
            }

            return sums;
        }

        double[] Nearest(double[] sums)
        {
            cholesky.Solve(sums);
            return [.. Enumerable.Range(0, count).Select(i => factored ? LongVectors.Dot(basis.Row(i), sums) : 0)];
        }

        for (int pass = 0; pass < 2; pass++)
        {
            LongVectors.AddScaled(1, Nearest([.. moments.Zip(Sums(weights), (exact, sum) => exact - sum)]), weights);
        }

        // What no polynomial explains is integrated a little better than by random points.
        double Error(double[] integrand)
        {
            double[] centred = [.. integrand.Select(value => value - integrand[0])];
            return 0.5 * Vectors.Distance(centred, Nearest(Sums(centred))) * Vectors.Norm(weights) / Math.Sqrt(count);
        }

        return new VolumeRule(points, weights, values, [.. values.Select(Error)]);
    }

    private void AddMoments(double[] moments, SurfacePoints at, double outward)
    {
        var row = new double[terms.Count];
        for (int i = 0; i < at.Count; i++)
        {
            Evaluate(at.Points.AsSpan(i * dimension, dimension), row, integrated: true);
            LongVectors.AddScaled(outward * at.Weights[i] * at.Normals[(i + 1) * dimension - 1] * halfWidths[^1], row, moments);
        }
    }

    // The polynomials at a point, or their antiderivatives along the last axis.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<double> point, Span<double> row, bool integrated)
    {
        int stride = degree + 2;
        Span<double> legendre = stackalloc double[dimension * stride];
        for (int axis = 0; axis < dimension; axis++)
        {
            Span<double> p = legendre.Slice(axis * stride, stride);
            (p[0], p[1]) = (1, (point[axis] - centre[axis]) / halfWidths[axis]);
            for (int k = 2; k < stride; k++)
            {
                p[k] = ((2 * k - 1) * p[1] * p[k - 1] - (k - 1) * p[k - 2]) / k;
            }
        }

        Span<double> last = legendre[^stride..];
        (double x, double below) = (last[1], 1);
        for (int k = 1; integrated && k <= degree; k++)
        {
            (last[k], below) = ((last[k + 1] - below) / (2 * k + 1), last[k]);
        }

        row[0] = 1;
        for (int j = 1; j < terms.Count; j++)
        {
            row[j] = row[terms[j].Parent] * legendre[terms[j].Axis * stride + terms[j].Order];
        }

        for (int j = 0; integrated && j < terms.Count; j++)
        {
            row[j] *= terms[j].Axis == dimension - 1 ? 1 : x;
        }
    }
}
