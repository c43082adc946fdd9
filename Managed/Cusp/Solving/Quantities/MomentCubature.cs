using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Solving;

/// <summary>
/// Integrates over a piece of any shape and dimension, by moment fitting. Evenly scattered points get the weights
/// nearest to equal ones that are exact for polynomials up to some degree, whose integrals the divergence theorem gives
/// from the piece's faces.
/// </summary>
internal sealed class MomentCubature
{
    private const int PointsPerPolynomial = 12;
    private const int MostTriesPerPoint = 12;
    private const double HighMomentSlack = 30;
    private const int BlockRows = Gram.BlockRows / 2;

    private readonly LegendreProducts polynomials;
    private readonly Points points;
    private readonly int count;
    private readonly Workers workers;

    // For each worker, the polynomials at a block of points. Evaluating them afresh costs less than the memory to keep
    // them all.
    private readonly Matrix[] blocks;

    private MomentCubature(Piece piece, Points points, Workers workers)
    {
        (this.points, this.workers, count) = (points, workers, points.Count);
        polynomials = new LegendreProducts(piece, count / PointsPerPolynomial);
        blocks =
        [
            .. Enumerable
                .Range(0, Math.Clamp(count / (4 * BlockRows), 1, workers.Count))
                .Select(_ => new Matrix(BlockRows, polynomials.Room)),
        ];
    }

    /// <summary>The points for a first try.</summary>
    public static int PointsFor(Geometry geometry, double accuracy) =>
        Math.Clamp((accuracy < 1e-6 ? 10_000 : 4000) / geometry.Pieces.Length, 450, accuracy < 1e-6 ? 3100 : 1300);

    public static VolumeRule Over(
        Geometry geometry,
        int piece,
        int wanted,
        Func<Points, double[][]> integrands,
        FaceRules faceRules,
        Workers workers
    )
    {
        int d = geometry.Dimension;
        Face[] faces = [.. geometry.Faces.Where(face => face.Minus == piece || face.Plus == piece)];
        double area = faces.Sum(face => face.Measure);
        int Share(Face face, int count) => (int)Math.Ceiling(count * face.Measure / area);

        // Points on the rim keep the polynomials tame there, and stand in for a piece too thin to hit.
        var random = new RandomStream(piece);
        Points inner = Scattered(geometry, piece, wanted, random);
        int onRim = Math.Max(wanted / 8, wanted / 2 - inner.Count);
        Points OnFace(Face face) => face.Sample(Share(face, onRim), random).Points;
        Points points = Points.Join(d, [inner, .. faces.Select(OnFace)]);
        var cubature = new MomentCubature(geometry.Pieces[piece], points, workers);
        (double[] moments, double[] doubts) = (
            new double[cubature.polynomials.Count],
            new double[cubature.polynomials.Count]
        );
        foreach (Face face in faces)
        {
            // The high moments need the finest rules, but weigh little in a smooth function.
            (double[]? own, double[] change) = (null, []);
            foreach (SurfacePoints rule in faceRules.Of(face))
            {
                (double[]? before, own) = (own, new double[moments.Length]);
                cubature.polynomials.AddMoments(own, rule, face.Minus == piece ? 1 : -1);
                change = Vectors.Add(own, -1, before ?? own);
                if (
                    before is not null
                    && Vectors.MaxAbs(change) < HighMomentSlack * faceRules.Accuracy * geometry.Pieces[piece].Measure
                )
                {
                    break;
                }
            }

            LongVectors.AddScaled(1, own, moments);
            LongVectors.AddScaled(1, change, doubts);
        }

        return cubature.Fitted(inner.Count, moments, doubts, integrands(points));
    }

    private static Points Scattered(Geometry geometry, int piece, int wanted, RandomStream random)
    {
        (int d, Piece shape) = (geometry.Dimension, geometry.Pieces[piece]);
        double fill = shape
            .Lower.Zip(shape.Upper)
            .Aggregate(shape.Measure, (share, side) => share / (side.Second - side.First));
        var pieces = new int[
            (int)(wanted / (fill > 1.0 / MostTriesPerPoint ? Math.Min(fill, 1) : 1.0 / MostTriesPerPoint))
        ];
        Points lattice = new Box(shape.Lower, shape.Upper).Lattice(pieces.Length, random);
        geometry.Locate(lattice, pieces);
        Points inside = lattice.Pick(i => pieces[i] == piece);
        return inside.Count > 0 ? inside : Points.Of(shape.InsidePoint);
    }

    private VolumeRule Fitted(int innerCount, double[] moments, double[] doubts, double[][] values)
    {
        var weights = new double[count];
        weights.AsSpan(0, innerCount).Fill(moments[0] / innerCount);
        double[][] rests = Array.ConvertAll(values, integrand =>
            Array.ConvertAll(integrand, value => value - integrand[0])
        );
        double[][] vectors = [weights, .. rests.Where(rest => Vectors.MaxAbs(rest) != 0)];
        Gram[] grams = Array.ConvertAll(blocks, _ => new Gram(polynomials.Count));
        double[][] sums = Sweep(vectors, [], vectors.Length, grams);
        Array.ForEach(grams[1..], grams[0].Add);

        // The shift leaves out polynomials that nearly vanish on the piece, whose moments would only amplify
        // the faces' errors.
        var cholesky = new Cholesky(polynomials.Count);
        bool factored = cholesky.Factor(grams[0].Upper, 1e-9 * count, Workers.Single);

        // Each integrand loses its nearest polynomial, and the weights, twice over, the one that spoils their moments.
        Dictionary<double[], double> ofMoments = [];
        for (int pass = 0; factored && pass < 2; pass++)
        {
            LongVectors.AddScaled(-1, moments, sums[0]);
            Array.ForEach(sums, coefficients => cholesky.Solve(coefficients));
            ofMoments =
                pass == 0
                    ? vectors.Zip(sums, (vector, fit) => (vector, Vectors.Dot(fit, doubts))).ToDictionary()
                    : ofMoments;
            sums = Sweep(vectors, sums, pass == 0 ? 1 : 0, null);
        }

        // What no polynomial explains is integrated a little better than by random points.
        return new VolumeRule(
            points,
            weights,
            values,
            [
                .. rests.Zip(values, (rest, integrand) =>
                    0.5 * Vectors.Norm(rest) * Vectors.Norm(weights) / Math.Sqrt(count)
                    + Math.Abs(ofMoments.GetValueOrDefault(rest) + integrand[0] * doubts[0])
                ),
            ]
        );
    }

    /// <summary>One pass over the points.</summary>
    /// <param name="vectors">[vector][point].</param>
    /// <param name="removed">The coefficients of a polynomial to subtract from each of the first vectors.</param>
    /// <param name="summed">
    /// How many of the first vectors then have their products with the polynomials summed and returned.
    /// </param>
    /// <param name="grams">If given, each worker's sum of the polynomials' products with each other.</param>
    private double[][] Sweep(double[][] vectors, double[][] removed, int summed, Gram[]? grams)
    {
        double[][][] shares = Array.ConvertAll(blocks, _ =>
            Array.ConvertAll(vectors[..summed], _ => new double[polynomials.Count])
        );
        workers.Run(blocks.Length, worker =>
        {
            (int start, int end) = Workers.Share(count, worker, blocks.Length);
            for (int first = start; first < end; first += BlockRows)
            {
                Matrix block = blocks[worker].Slice(0, 0, Math.Min(BlockRows, end - first), polynomials.Count);
                for (int i = 0; i < block.Rows; i++)
                {
                    polynomials.Evaluate(points[first + i], blocks[worker].Row(i));
                }

                grams?[worker].Add(block);
                for (int k = 0; k < Math.Max(removed.Length, summed); k++)
                {
                    Apply(
                        block,
                        vectors[k].AsSpan(first),
                        removed.ElementAtOrDefault(k),
                        shares[worker].ElementAtOrDefault(k)
                    );
                }
            }
        });
        for (int k = 0; k < summed; k++)
        {
            Array.ForEach(shares[1..], share => LongVectors.AddScaled(1, share[k], shares[0][k]));
        }

        return shares[0];
    }

    private static void Apply(Matrix block, Span<double> vector, double[]? removed, double[]? sums)
    {
        for (int i = 0; i < block.Rows; i++)
        {
            vector[i] -= removed is null ? 0 : LongVectors.Dot(block.Row(i), removed);
            if (sums is not null)
            {
                LongVectors.AddScaled(vector[i], block.Row(i), sums);
            }
        }
    }
}
