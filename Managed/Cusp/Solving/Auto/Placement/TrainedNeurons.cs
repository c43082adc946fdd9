using Cusp.Networks;
using Cusp.Numerics;
using Cusp.Training;

namespace Cusp.Solving.Auto;

/// <summary>
/// A small network on each piece whose hidden layer is trained, by variable projection, and then widened with jittered
/// copies. It finds the directions of fronts, waves and layers, which random neurons need great numbers to hit.
/// </summary>
internal sealed class TrainedNeurons
{
    private readonly Survey survey;
    private readonly SolveContext context;
    private readonly Network[] networks;
    private readonly ExtraInput?[] extras;

    /// <summary>For each piece, what phi is multiplied by to make it of unit size.</summary>
    private readonly double[] phiFactors;

    private double[] parameters = [];

    public TrainedNeurons(Survey survey, SolveContext context)
    {
        (this.survey, this.context) = (survey, context);
        extras = Array.ConvertAll(survey.Pieces, facts => facts.UsesCusp ? CuspInput.Of(survey.Geometry) : null);
        phiFactors = [.. extras.Zip(survey.Pieces, (phi, facts) => phi is null ? 0 : 1 / Vectors.MaxAbs(phi(facts.Points, 0).Values))];
        int width = (int)Tune.Get("width", 16) + 4 * survey.Dimension;
        networks = Array.ConvertAll(extras, phi => new Network(survey.Dimension + (phi is null ? 0 : 1), 1, width, Activation.Tanh));
    }

    public int Steps { get; private set; }

    /// <summary>About the floating-point operations of one step, for each row.</summary>
    public double RowCost => Math.Pow(networks.Sum(network => (double)network.Parameters), 2);

    /// <summary>Goes on from where the last call stopped.</summary>
    /// <param name="rows">The weighted rows, with any offset of u taken out and u scaled to unit size.</param>
    /// <param name="rule">When to stop.</param>
    public void Train(IReadOnlyList<RowBlock> rows, StoppingRule rule)
    {
        double[] start = parameters.Length > 0 ? parameters : [.. networks.SelectMany((_, piece) => Start(piece))];
        NetworkRows[] lifted = [.. rows.Select(block => new NetworkRows(Array.ConvertAll(block.Terms, term => Lift(block.Points, term)), block.Targets))];
        Trained trained = VariableProjection.Train(context.Backend, networks, lifted, context.Ranks, start, rule);
        (parameters, Steps) = (trained.Parameters, Steps + trained.Steps);
        Tune.Note?.Invoke($"      trained {trained.Steps} loss {Math.Sqrt(trained.Loss):0.0e0} t={context.Supervisor.Seconds:F2}");
    }

    /// <summary>The trained neurons of a piece, and copies of them up to about <paramref name="count"/> in all.</summary>
    public RidgeUnits Widen(int piece, int count)
    {
        Network network = networks[piece];
        double[] hidden = parameters.AsSpan(networks[..piece].Sum(other => other.Parameters), network.OutputStart).ToArray();
        List<double> table = [];
        for (int copy = 0; copy < Math.Max(1, count / network.Neurons); copy++)
        {
            foreach (double[] neuron in hidden.Chunk(network.Inputs + 1))
            {
                // Every other copy keeps its direction, and only slides and stretches.
                double jitter = copy == 0 ? 0 : context.Random.Uniform(0.03, Tune.Get("jitter", 0.15)), stretch = 1 + jitter * context.Random.Normal();
                double turn = copy % 2 == 0 ? jitter * Vectors.Norm(neuron.AsSpan(..^1)) / Math.Sqrt(network.Inputs) : 0;

                // tanh(z) is 2 sigmoid(2 z) - 1.
                table.AddRange(neuron[..^1].Select((weight, k) => 2 * (stretch * weight + turn * context.Random.Normal()) * (k < survey.Dimension ? 1 : phiFactors[piece])));
                table.Add(2 * (stretch * neuron[^1] + 2 * jitter * context.Random.Normal()));
            }
        }

        return new RidgeUnits(survey.Pieces[piece].Frame, [.. table], extras[piece]);
    }

    private LiftedPoints Inputs(int piece, double[] points, int order) =>
        new(points, survey.Pieces[piece].Frame.Center, survey.Pieces[piece].Frame.Scale, extras[piece]?.Invoke(points, order), phiFactors[piece]);

    private Site Lift(double[] points, Term term) => Inputs(term.Piece, points, 2).ToSite(term.Piece, term.Coefficients);

    /// <summary>Slopes near 1, and each neuron's plane through a point of the piece.</summary>
    private IEnumerable<double> Start(int piece)
    {
        Network network = networks[piece];
        LiftedPoints points = Inputs(piece, survey.Pieces[piece].Points, 0);
        for (int neuron = 0; neuron < network.Neurons; neuron++)
        {
            double slope = (survey.Dimension > 3 ? 1 : Tune.Get("start", 3)) * context.Random.Uniform(0.5, 1.5);
            double[] weights = Array.ConvertAll(context.Random.Direction(network.Inputs), component => slope * component);
            foreach (double value in weights.Append(-Vectors.Dot(weights, points.Inputs.AsSpan(context.Random.Index(points.Count) * network.Inputs))))
            {
                yield return value;
            }
        }

        for (int neuron = 0; neuron < network.Neurons; neuron++)
        {
            yield return 0;
        }
    }
}
