using Cusp.Foundation;
using Cusp.Geometries;
using Cusp.Problems;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Estimation;

/// <summary>Marks the figures that steps in the given values of u make infinite.</summary>
internal static class InfiniteFigures
{
    public static Quantities Mark(Quantities quantities, Step[] steps, Setup setup)
    {
        // As much leaves by one side of a step as comes in by the other, so a figure that holds both is finite.
        Figure Flux(Figure flux, Func<Face, int[], int> share)
        {
            double infinity = steps.Sum(step =>
                step.Fluxes.Sum(side => side.Sign * share(side.Face, side.Parts)) is not 0 and var net
                    ? net * double.PositiveInfinity
                    : 0
            );
            return infinity == 0 ? flux : new Figure(infinity, double.NaN);
        }

        InterfaceTotals Between(InterfaceTotals pair)
        {
            int Share(Face face, int[] _) =>
                face.IsBoundary ? 0
                : (setup.RegionOfPiece[face.Minus], setup.RegionOfPiece[face.Plus]) == (pair.Minus, pair.Plus) ? 1
                : (setup.RegionOfPiece[face.Plus], setup.RegionOfPiece[face.Minus]) == (pair.Minus, pair.Plus) ? -1
                : 0;
            return pair with { MinusFlux = Flux(pair.MinusFlux, Share), PlusFlux = Flux(pair.PlusFlux, Share) };
        }

        HashSet<int> touched = [.. steps.SelectMany(step => step.Pieces, (_, piece) => setup.RegionOfPiece[piece])];
        var infinite = new Figure(double.PositiveInfinity, double.NaN);
        return quantities with
        {
            PartFluxes =
            [
                .. quantities.PartFluxes.Select((flux, part) => Flux(flux, (_, parts) => parts.Contains(part) ? 1 : 0)),
            ],
            Interfaces = Array.ConvertAll(quantities.Interfaces, Between),
            Regions =
            [
                .. quantities.Regions.Select(
                    (own, region) => touched.Contains(region) ? own with { Energy = infinite } : own
                ),
            ],
        };
    }

    public static IEnumerable<string> Notes(Quantities marked, Step[] steps, Setup setup)
    {
        if (steps.MaxBy(step => step.Size) is Step largest)
        {
            string[] fluxes =
            [
                .. setup.Parts.Where((_, part) => !double.IsFinite(marked.PartFluxes[part].Value)),
                .. from pair in marked.Interfaces
                where !double.IsFinite(pair.MinusFlux.Value)
                select $"the interface of {setup.Regions[pair.Minus]} and {setup.Regions[pair.Plus]}",
            ];
            yield return $"The given values of u have a step of {Words.Number(largest.Size)} at "
                + $"{Words.Point(largest.Position)}, so the energy is infinite"
                + (fluxes.Length == 0 ? "" : $", and the flux has no finite value through {Names.List(fluxes)}")
                + ". For finite figures, make the values continuous, or leave an insulated gap between them.";
        }
    }
}
