using Cusp.Geometries;
using Cusp.Problems;

namespace Cusp.Solving;

/// <summary>What crosses as much of a face as belongs to the same boundary parts.</summary>
/// <param name="Face">The face.</param>
/// <param name="Parts">Those parts; none on an interface.</param>
/// <param name="Flux">The integral of beta du/dn on the minus side.</param>
/// <param name="Jump">That of the given jump in it.</param>
/// <param name="Measure">Its length or area.</param>
internal sealed record FaceFlux(Face Face, int[] Parts, Figure Flux, Figure Jump, Figure Measure)
{
    /// <summary>Whether the data gives all of its flux.</summary>
    public bool IsGiven { get; init; }

    /// <summary>How far rounding may move a point of a face, as a share of its distance from the origin.</summary>
    public const double PlaceRounding = 4e-15;

    /// <summary>About the share by which a face's measure changes when it moves by a unit of length.</summary>
    public static double Curvature(Geometry geometry, Face face) =>
        geometry.Dimension > 1 ? 2 * Math.PI / Math.Pow(face.Measure, 1.0 / (geometry.Dimension - 1)) : 0;
}

/// <summary>
/// Adds up fluxes by part and by pair of regions. What leaves a piece equals its source, so a flux is known at least as
/// well as all the others round its piece. A good conductor's slopes are lost in rounding, and this gives its fluxes
/// the values and the bars of its neighbours'.
/// </summary>
internal sealed class FluxLedger
{
    /// <summary>A bar is passed on through at most so many pieces in a row.</summary>
    private const int Passes = 3;

    /// <summary>A flux is taken from the others if its bar is this many times all of theirs.</summary>
    private const double Dominance = 30;

    private readonly Setup setup;
    private readonly FaceFlux[] entries;
    private readonly Figure[] sources;
    private readonly double[] errors;

    /// <summary>
    /// For each piece, the entries round it, and what its balance leaves in doubt beside their fluxes.
    /// </summary>
    private readonly (int[] Entries, double Slack)[] pieces;

    /// <param name="setup">The problem.</param>
    /// <param name="entries">They cover all its faces.</param>
    /// <param name="sources">The integral of f + alpha u over each piece.</param>
    public FluxLedger(Setup setup, FaceFlux[] entries, Figure[] sources)
    {
        (this.setup, this.entries, this.sources) = (setup, entries = [.. entries], sources);
        errors = Array.ConvertAll(entries, entry => entry.Flux.Error);
        ILookup<int, int> around = Enumerable
            .Range(0, entries.Length)
            .SelectMany(i => new[] { entries[i].Face.Minus, entries[i].Face.Plus }, (i, piece) => (i, piece))
            .ToLookup(side => side.piece, side => side.i);
        int[][] rims = [.. sources.Select((_, piece) => around[piece].ToArray())];
        for (int step = 0; step < Passes * rims.Length; step++)
        {
            Spread(step % rims.Length, rims[step % rims.Length]);
        }

        // An excess that the bars do not explain may lie in any flux that is not given.
        foreach ((int piece, int[] rim) in rims.Index())
        {
            Figure excess = Excess(piece, rim);
            double unexplained =
                Math.Abs(excess.Value) - excess.Error - Figure.Rounding * excess.Gross - rim.Sum(i => errors[i]);
            Array.ForEach(rim, i => errors[i] += unexplained > 0 && !entries[i].IsGiven ? unexplained : 0);
        }

        pieces = [.. rims.Select((rim, piece) => (rim, Slack(Excess(piece, rim))))];
        for (int pass = 0; pass < Passes; pass++)
        {
            foreach ((int[] own, double slack) in pieces.Where(piece => piece.Entries.Length > 0))
            {
                int worst = own.MaxBy(i => errors[i]);
                errors[worst] = Math.Min(errors[worst], slack + own.Where(i => i != worst).Sum(i => errors[i]));
            }
        }
    }

    public Figure[] PartFluxes()
    {
        ILookup<int, int> ofPart = Enumerable
            .Range(0, entries.Length)
            .SelectMany(i => entries[i].Parts, (i, part) => (i, part))
            .ToLookup(use => use.part, use => use.i);

        // The whole domain balances too, whatever crosses its interfaces.
        int[] boundary = [.. Enumerable.Range(0, entries.Length).Where(i => entries[i].Face.IsBoundary)];
        double slack = Slack(
            Figure.Sum(entries.Select(entry => entry.Face.IsBoundary ? entry.Flux with { Error = 0 } : -entry.Jump))
                + -Figure.Sum(sources)
        );
        return
        [
            .. setup.Parts.Select(
                (_, part) =>
                    Figure.Sum(ofPart[part].Select(i => entries[i].Flux)) with
                    {
                        Error = Math.Min(
                            ErrorOf(ofPart[part], i => entries[i].Face.Minus),
                            slack + boundary.Except(ofPart[part]).Sum(i => errors[i])
                        ),
                    }
            ),
        ];
    }

    public InterfaceTotals[] Interfaces()
    {
        (int Minus, int Plus) Sides(int i) =>
            IsReversed(i)
                ? (entries[i].Face.Plus, entries[i].Face.Minus)
                : (entries[i].Face.Minus, entries[i].Face.Plus);
        InterfaceTotals Total(IGrouping<(int Minus, int Plus), int> pair)
        {
            Figure Side(bool isMinus) =>
                Figure.Sum(
                    pair.Select(i =>
                    {
                        Figure flux = entries[i].Flux + (isMinus == IsReversed(i) ? entries[i].Jump : default);
                        return IsReversed(i) ? -flux : flux;
                    })
                );
            double error =
                Math.Min(ErrorOf(pair, i => Sides(i).Minus), ErrorOf(pair, i => Sides(i).Plus))
                + pair.Sum(i => entries[i].Jump.Error + Figure.Rounding * entries[i].Jump.Gross);
            return new InterfaceTotals(
                pair.Key.Minus,
                pair.Key.Plus,
                Side(true) with
                {
                    Error = error,
                },
                Side(false) with
                {
                    Error = error,
                },
                Figure.Sum(pair.Select(i => entries[i].Measure))
            );
        }

        return
        [
            .. Enumerable
                .Range(0, entries.Length)
                .Where(i => !entries[i].Face.IsBoundary)
                .GroupBy(i => (Minus: setup.RegionOfPiece[Sides(i).Minus], Plus: setup.RegionOfPiece[Sides(i).Plus]))
                .OrderBy(pair => pair.Key)
                .Select(Total),
        ];
    }

    /// <inheritdoc cref="Quantities.Supplies"/>
    public (Figure Source, Figure Flux)[] Supplies()
    {
        ILookup<int, Figure> behind = entries.ToLookup(
            entry => entry.Face.Minus,
            entry => entry.Face.IsBoundary ? entry.Flux : -entry.Jump
        );
        return [.. sources.Select((source, piece) => (source, Figure.Sum(behind[piece])))];
    }

    private static double Slack(Figure excess) =>
        Math.Abs(excess.Value) + excess.Error + Figure.Rounding * excess.Gross;

    /// <summary>A piece's outflow less its source, with the bars of the source and the jumps.</summary>
    private Figure Excess(int piece, int[] rim) =>
        -sources[piece]
        + Figure.Sum(
            rim.Select(i => entries[i])
                .Select(entry =>
                    entry.Face.Minus == piece
                        ? entry.Flux with
                        {
                            Error = 0,
                        }
                        : -(entry.Flux with { Error = 0 } + entry.Jump)
                )
        );

    /// <summary>Takes that out of the fluxes that are far less certain than all the rest, if there are any.</summary>
    private void Spread(int piece, int[] rim)
    {
        (Figure excess, int[] rising) = (Excess(piece, rim), [.. rim.OrderBy(i => errors[i])]);
        (double rest, int first) = (excess.Error, rising.Length);
        foreach ((int rank, int i) in rising.Index())
        {
            (first, rest) = (errors[i] > Dominance * rest ? rank : first, rest + errors[i]);
        }

        double total = rising[first..].Sum(i => errors[i]);
        foreach (int i in Math.Abs(excess.Value) < 2 * total ? rising[first..] : [])
        {
            double change = (entries[i].Face.Minus == piece ? -1 : 1) * excess.Value * (errors[i] / total);
            entries[i] = entries[i] with { Flux = entries[i].Flux + new Figure(change) };
        }
    }

    private bool IsReversed(int entry) =>
        setup.RegionOfPiece[entries[entry].Face.Minus] > setup.RegionOfPiece[entries[entry].Face.Plus];

    /// <summary>Piece by piece, the lesser of the bars of some entries and of all the rest.</summary>
    private double ErrorOf(IEnumerable<int> members, Func<int, int> pieceOf) =>
        members
            .GroupBy(pieceOf)
            .Sum(own =>
                Math.Min(
                    own.Sum(i => errors[i]),
                    pieces[own.Key].Slack + pieces[own.Key].Entries.Except(own).Sum(i => errors[i])
                ) + own.Sum(i => Figure.Rounding * entries[i].Flux.Gross)
            );
}
