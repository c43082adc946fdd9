using static Cusp.Study.Formula;

namespace Cusp.Study;

/// <summary>A thin layer: 10 to 1e5 times as long as it is thick, with beta relative to its surroundings.</summary>
internal readonly record struct Film(double Thickness, double Beta)
{
    /// <summary>It conducts or insulates. Its contrast is near its aspect ratio, at which it changes u most.</summary>
    public static Film Draw(RandomProblem problem, double length, double mostContrast = 1e6, double decades = 5)
    {
        Dice dice = problem.Dice;
        double aspect = dice.Decades(1, decades),
            contrast = Math.Clamp(aspect * dice.Decades(-2, 1), 3, mostContrast);
        var film = new Film(length / aspect, dice.Chance(0.5) ? contrast : 1 / contrast);
        problem.Traits.Add($"{aspect:0.0e0}:1 with beta {film.Beta:0.0e0}");
        return film;
    }
}

/// <summary>
/// Layers along one axis t, and the solutions of (beta T')' = q beta T across them, by transfer matrices. If X solves
/// this with q and Y with -q, then X(x) Y(y) has no source and perfect contacts under the product of their betas.
/// </summary>
/// <param name="Edges">Where the layers start and end, in rising order.</param>
/// <param name="Betas">One for each layer.</param>
internal sealed record Laminate(double[] Edges, double[] Betas)
{
    public int Count => Betas.Length;

    /// <summary>So many films, between thick layers that reach from -reach to reach.</summary>
    public static Laminate Draw(RandomProblem problem, int films, double mostContrast, double reach = 1)
    {
        Dice dice = problem.Dice;
        (List<double> edges, List<double> betas) = ([-reach], [1]);
        for (int i = 0; i < films; i++)
        {
            var film = Film.Draw(problem, 2, mostContrast);
            double middle = 0.9 * ((2 * i + 1 + dice.Between(-0.4, 0.4)) / films - 1);
            edges.AddRange(middle - film.Thickness / 2, middle + film.Thickness / 2);
            betas.AddRange(film.Beta, dice.Chance(0.5) ? 1 : dice.Decades(-0.5, 0.5));
        }

        return new Laminate([.. edges, reach], [.. betas]);
    }

    public double Middle(int layer) => (Edges[layer] + Edges[layer + 1]) / 2;

    /// <summary>The solution with q = 0 that rises from 0 to 1.</summary>
    public Formula[] Ramp(Formula t) => Profile(t, 0, 0, 1);

    /// <summary>A solution with q = k^2, which grows towards the last layer.</summary>
    public Formula[] Rising(Formula t, double k) => Profile(t, k * k, 1, 0);

    /// <summary>A solution with q = k^2, which grows towards the first layer.</summary>
    public Formula[] Falling(Formula t, double k)
    {
        var mirrored = new Laminate([.. Edges.Reverse().Select(edge => -edge)], [.. Betas.Reverse()]);
        return [.. mirrored.Rising(-1 * t, k).Reverse()];
    }

    /// <summary>A solution with q = -k^2. With a phase of 0, it has no flux at the first edge.</summary>
    public Formula[] Wave(Formula t, double k, double phase = 0) =>
        Profile(t, -k * k, Math.Cos(phase), Betas[0] * k * Math.Sin(phase));

    /// <summary>The lowest k at which a wave has no flux at either end.</summary>
    public IEnumerable<double> InsulatedWavenumbers()
    {
        double width = Edges[^1] - Edges[0];
        return Roots.Of(k => States(-Math.Pow(k / width, 2), 1, 0)[^1].Flux).Select(k => k / width);
    }

    /// <summary>The solutions of T'' = q T that start with T = 1, T' = 0 and with T = 0, T' = 1.</summary>
    private static (Formula Even, Formula Odd) Fundamental(double q, Formula t)
    {
        double k = Math.Sqrt(Math.Abs(q));
        return q == 0 ? (1, t)
            : q > 0 ? (Cosh(k * t), 1 / k * Sinh(k * t))
            : (Cos(k * t), 1 / k * Sin(k * t));
    }

    /// <summary>T and beta T' at every edge.</summary>
    private List<(double Value, double Flux)> States(double q, double value, double flux)
    {
        double k = Math.Sqrt(Math.Abs(q));
        List<(double Value, double Flux)> states = [(value, flux)];
        foreach ((int i, double beta) in Betas.Index())
        {
            double t = Edges[i + 1] - Edges[i];
            (double even, double odd) =
                q == 0 ? (1, t)
                : q > 0 ? (Math.Cosh(k * t), Math.Sinh(k * t) / k)
                : (Math.Cos(k * t), Math.Sin(k * t) / k);
            (value, flux) = (value * even + flux / beta * odd, flux * even + q * beta * value * odd);
            states.Add((value, flux));
        }

        return states;
    }

    /// <summary>T in each layer, from T and beta T' at the first edge, scaled so that its peak is about 1.</summary>
    private Formula[] Profile(Formula t, double q, double value, double flux)
    {
        const int Samples = 16;
        List<(double Value, double Flux)> states = States(q, value, flux);
        Formula InLayer(int i, Formula position, double scale)
        {
            (Formula even, Formula odd) = Fundamental(q, position - Edges[i]);
            return scale * states[i].Value * even + scale * states[i].Flux / Betas[i] * odd;
        }

        double Peak(int i) =>
            Enumerable
                .Range(0, Samples + 1)
                .Select(j => double.Lerp(Edges[i], Edges[i + 1], (double)j / Samples))
                .Max(position => Math.Abs(InLayer(i, Coordinate("t", 0), 1).At([position])));
        double peak = Enumerable.Range(0, Count).Max(Peak);
        return [.. Enumerable.Range(0, Count).Select(i => InLayer(i, t, 1 / peak))];
    }
}
