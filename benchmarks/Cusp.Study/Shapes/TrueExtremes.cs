namespace Cusp.Study;

/// <summary>The least and the greatest of one material's exact solution, over what has been searched so far.</summary>
internal sealed class TrueExtremes(Formula exact, int dimension)
{
    private const int SamplesOnEdge = 40;

    /// <summary>Of -u and of u.</summary>
    private readonly double[] highest = [double.NegativeInfinity, double.NegativeInfinity];

    private delegate IEnumerable<double> Climber(Func<Triple, double> function, Sample[] samples, double known);

    public double Minimum => -highest[0];

    public double Maximum => highest[1];

    /// <summary>Searches a border, with its edges and corners, from samples at its parameters.</summary>
    public void On(Sheet sheet, List<Sample> samples)
    {
        double At(double s, double t) => exact.Jet(sheet(s, t).At).Value;
        InUnitBox(at => At(at.X, at.Y), dimension - 1, samples);
        for (int end = 0; end < 2; end++)
        {
            Include(At(end, 0));
            Include(At(end, 1));
            foreach (
                Func<double, double> edge in dimension == 3
                    ? [t => At(end, t), s => At(s, end)]
                    : (Func<double, double>[])[]
            )
            {
                IEnumerable<double> shares = Enumerable.Range(0, SamplesOnEdge).Select(i => (i + 0.5) / SamplesOnEdge);
                InUnitBox(at => edge(at.X), 1, [.. shares.Select(share => new Sample(new(share, 0, 0), edge(share)))]);
            }
        }
    }

    /// <summary>Searches the inside, from samples in space. They may lie outside the material.</summary>
    public void Inside(List<Sample> samples, Func<Triple, bool> holds)
    {
        double At(Triple x) =>
            Math.Abs(x.X) < 1 && Math.Abs(x.Y) < 1 && Math.Abs(x.Z) < 1 ? exact.Jet(x).Value : double.NaN;
        Search(At, samples, (function, signed, known) =>
            Summits.Of(function, dimension, signed, known).Where(top => holds(top.At)).Select(top => top.Value)
        );
    }

    private void Include(double u) =>
        (highest[0], highest[1]) = (double.MaxNumber(highest[0], -u), double.MaxNumber(highest[1], u));

    private void InUnitBox(Func<Triple, double> u, int count, List<Sample> samples) =>
        Search(u, samples, (function, signed, known) => Summits.InUnitBox(function, count, signed, known));

    private void Search(Func<Triple, double> u, List<Sample> samples, Climber heights)
    {
        foreach (int sign in (int[])[-1, 1])
        {
            Sample[] signed = [.. samples.Select(sample => sample with { Value = sign * sample.Value })];
            foreach (double height in heights(at => sign * u(at), signed, highest[(sign + 1) / 2]))
            {
                Include(sign * height);
            }
        }
    }
}
