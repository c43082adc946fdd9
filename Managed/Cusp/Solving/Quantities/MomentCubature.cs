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
    private const int BlockRows = Gram.BlockRows / 2;

    private readonly LegendreProducts polynomials;
    private readonly double[] points;
    private readonly int dimension, count;
    private readonly Workers workers;

    private MomentCubature(Piece piece, double[] points, Workers workers)
    {
        (this.points, this.workers, dimension, count) = (points, workers, piece.Lower.Length, points.Length / piece.Lower.Length);
        polynomials = new LegendreProducts(piece, count / PointsPerPolynomial);
    }

    private delegate void RowVisitor(int worker, int point, ReadOnlySpan<double> row);

    public static VolumeRule Over(Geometry geometry, int piece, double accuracy, Func<double[], double[][]> integrands, FaceRules faceRules, Workers workers)
    {
        int d = geometry.Dimension, wanted = Math.Clamp((accuracy < 1e-6 ? 10_000 : 4000) / geometry.Pieces.Length, 450, accuracy < 1e-6 ? 3100 : 1300);
        Face[] faces = [.. geometry.Faces.Where(face => face.Minus == piece || face.Plus == piece)];
        double area = faces.Sum(face => face.Measure);
        int Share(Face face, int count) => (int)Math.Ceiling(count * face.Measure / area);

        // Points on the rim keep the polynomials tame there, and stand in for a piece too thin to hit.
        var random = new RandomStream(piece);
        double[] inner = Scattered(geometry, piece, wanted, random);
        double[] points = [.. inner, .. faces.SelectMany(face => face.Sample(Share(face, Math.Max(wanted / 8, wanted / 2 - inner.Length / d)), random).Points)];
        var cubature = new MomentCubature(geometry.Pieces[piece], points, workers);
        var moments = new double[cubature.polynomials.Count];
        foreach (Face face in faces)
        {
            cubature.polynomials.AddMoments(moments, faceRules[face], face.Minus == piece ? 1 : -1);
        }

        return cubature.Fitted(inner.Length / d, moments, integrands(points));
    }

    private static double[] Scattered(Geometry geometry, int piece, int wanted, RandomStream random)
    {
        (int d, Piece shape) = (geometry.Dimension, geometry.Pieces[piece]);
        double fill = shape.Lower.Zip(shape.Upper).Aggregate(shape.Measure, (share, side) => share / (side.Second - side.First));
        var pieces = new int[(int)(wanted / (fill > 1.0 / MostTriesPerPoint ? Math.Min(fill, 1) : 1.0 / MostTriesPerPoint))];
        double[] lattice = new Box(shape.Lower, shape.Upper).Lattice(pieces.Length, random);
        geometry.Locate(lattice, pieces);
        double[] inside = PointLists.Pick(d, lattice, [.. Enumerable.Range(0, pieces.Length).Where(i => pieces[i] == piece)]);
        return inside.Length > 0 ? inside : shape.InsidePoint;
    }

    private VolumeRule Fitted(int innerCount, double[] moments, double[][] values)
    {
        var weights = new double[count];
        weights.AsSpan(0, innerCount).Fill(moments[0] / innerCount);
        double[][] rests = Array.ConvertAll(values, integrand => Array.ConvertAll(integrand, value => value - integrand[0]));

        // The shift leaves out polynomials that nearly vanish on the piece, whose moments would only amplify the faces' errors.
        var cholesky = new Cholesky(polynomials.Count);
        if (cholesky.Factor(Products().Upper, 1e-9 * count, Workers.Single))
        {
            Project(cholesky, moments, weights, [.. rests.Where(rest => Vectors.MaxAbs(rest) != 0)]);
            Project(cholesky, moments, weights, []);
        }

        // What no polynomial explains is integrated a little better than by random points.
        return new VolumeRule(points, weights, values, Array.ConvertAll(rests, rest => 0.5 * Vectors.Norm(rest) * Vectors.Norm(weights) / Math.Sqrt(count)));
    }

    private Gram Products()
    {
        Gram[] grams = [.. Enumerable.Range(0, Math.Clamp(count / (4 * BlockRows), 1, workers.Count)).Select(_ => new Gram(polynomials.Count))];
        workers.Run(grams.Length, worker =>
        {
            (int start, int end) = Workers.Share(count, worker, grams.Length);
            var block = new Matrix(BlockRows, polynomials.Room);
            for (int first = start; first < end; first += BlockRows)
            {
                int rows = Math.Min(BlockRows, end - first);
                for (int i = 0; i < rows; i++)
                {
                    polynomials.Evaluate(points.Point(first + i, dimension), block.Row(i));
                }

                grams[worker].Add(block.Slice(0, 0, rows, polynomials.Count));
            }
        });
        Array.ForEach(grams[1..], grams[0].Add);
        return grams[0];
    }

    // Takes the nearest polynomial out of each of the rests, and out of the weights the one that spoils their moments.
    private void Project(Cholesky cholesky, double[] moments, double[] weights, double[][] rests)
    {
        double[][] vectors = [weights, .. rests];
        double[][][] shares = [.. Enumerable.Range(0, workers.Count).Select(_ => Array.ConvertAll(vectors, _ => new double[polynomials.Count]))];
        Sweep((worker, point, row) =>
        {
            for (int k = 0; k < vectors.Length; k++)
            {
                LongVectors.AddScaled(vectors[k][point], row, shares[worker][k]);
            }
        });

        double[][] coefficients = shares[0];
        LongVectors.AddScaled(-1, moments, coefficients[0]);
        foreach ((int k, double[] sums) in coefficients.Index())
        {
            Array.ForEach(shares[1..], share => LongVectors.AddScaled(1, share[k], sums));
            cholesky.Solve(sums);
        }

        Sweep((_, point, row) =>
        {
            for (int k = 0; k < vectors.Length; k++)
            {
                vectors[k][point] -= LongVectors.Dot(row, coefficients[k]);
            }
        });
    }

    // Evaluating the polynomials afresh costs less than the memory to keep them in.
    private void Sweep(RowVisitor visit) => workers.For(count, (worker, start, end) =>
    {
        var row = new double[polynomials.Room];
        for (int point = start; point < end; point++)
        {
            polynomials.Evaluate(points.Point(point, dimension), row);
            visit(worker, point, row.AsSpan(0, polynomials.Count));
        }
    }, BlockRows);
}
