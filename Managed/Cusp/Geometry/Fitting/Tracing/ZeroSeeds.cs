using System.Numerics;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;

namespace Cusp.Geometries.Fitting.Tracing;

/// <summary>
/// Finds points on every curve of a zero set: where the sign changes on a grid, and by descent from the grid's nodes.
/// </summary>
internal sealed class ZeroSeeds
{
    private const int FewestCells = 64 * 64;
    private const int DescentSteps = 60;

    private readonly ZeroSet zeros;
    private readonly int columns,
        rows;

    public ZeroSeeds(ZeroSet zeros, int cells = FewestCells)
    {
        (this.zeros, Cells) = (zeros, cells);
        Rectangle box = zeros.Box;
        columns = (int)Math.Clamp(Math.Sqrt(Cells * box.Width / box.Height), 16, Cells / 16) + 1;
        rows = Cells / (columns - 1) + 1;
        Complex NodeAt(int i) =>
            new(box.Left + box.Width * Place(i % columns, columns), box.Bottom + box.Height * Place(i / columns, rows));
        Nodes = [.. Enumerable.Range(0, columns * rows).Select(NodeAt).Select(zeros.Clamped)];
        Values = zeros.Evaluate(Nodes, 1);
    }

    public int Cells { get; }

    public Complex[] Nodes { get; }

    /// <summary>The function and its gradient at the nodes.</summary>
    public Jet Values { get; }

    private double Spacing => Math.Max(zeros.Box.Width / (columns - 1), zeros.Box.Height / (rows - 1));

    public (Complex Point, Complex Gradient)[] Find()
    {
        List<(Complex, Complex)> brackets = [];
        List<int> starts = [];
        double[] values = Values.Values;
        for (int i = 0; i < Nodes.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, columns);
            (bool crossed, bool lowest, bool flat) = (false, true, true);
            ReadOnlySpan<int> neighbours =
            [
                column > 0 ? i - 1 : i,
                column < columns - 1 ? i + 1 : i,
                row > 0 ? i - columns : i,
                row < rows - 1 ? i + columns : i,
            ];
            foreach (int j in neighbours)
            {
                crossed |= values[i] < 0 != values[j] < 0;
                lowest &= Math.Abs(values[i]) <= Math.Abs(values[j]);
                flat &= values[i] == values[j];
                if (values[i] < 0 && values[j] >= 0)
                {
                    brackets.Add((Nodes[i], Nodes[j]));
                }
            }

            if ((lowest && !flat) || (!crossed && Math.Abs(values[i]) < Spacing * ZeroSet.Gradient(Values, i).Length()))
            {
                starts.Add(i);
            }
        }

        return zeros.Between([.. brackets, .. Descend(starts)]);
    }

    // Inner lines are off the round numbers, where users put their corners and centres.
    private static double Place(int index, int count) =>
        index == 0 ? 0
        : index == count - 1 ? 1
        : (index + 0.1372) / (count - 1);

    // Newton steps that overshoot a little, within a trust radius, so as to cross into a region that
    // lies between the nodes.
    private List<(Complex, Complex)> Descend(List<int> starts)
    {
        List<(Complex, Complex)> brackets = [];
        List<(Complex Point, double Value, Complex Gradient, double Radius)> walkers =
        [
            .. starts.Select(i => (Nodes[i], Values.Values[i], ZeroSet.Gradient(Values, i), Spacing)),
        ];
        for (int step = 0; step < DescentSteps; step++)
        {
            walkers.RemoveAll(walker => !(walker.Gradient.Length() > 0 && walker.Radius > zeros.CornerRadius));
            Complex[] trials =
            [
                .. walkers.Select(walker => Step(walker.Point, walker.Value, walker.Gradient, walker.Radius)),
            ];
            if (trials.Length == 0)
            {
                break;
            }

            Jet jet = zeros.Evaluate(trials, 1);
            for (int k = 0; k < trials.Length; k++)
            {
                (Complex point, double value, Complex gradient, double radius) = walkers[k];
                bool crossed = value < 0 != jet.Values[k] < 0;
                if (crossed)
                {
                    brackets.Add(value < 0 ? (point, trials[k]) : (trials[k], point));
                }

                walkers[k] =
                    !crossed && Math.Abs(jet.Values[k]) < Math.Abs(value)
                        ? (trials[k], jet.Values[k], ZeroSet.Gradient(jet, k), radius)
                        : (point, value, gradient, crossed ? 0 : (trials[k] - point).Length() / 3);
            }
        }

        return brackets;
    }

    private Complex Step(Complex point, double value, Complex gradient, double radius)
    {
        double length = Math.Min(radius, 1.2 * Math.Abs(value) / gradient.Length() + zeros.Coincidence);
        return zeros.Clamped(point + (value < 0 ? 1 : -1) * gradient.Unit() * length);
    }
}
