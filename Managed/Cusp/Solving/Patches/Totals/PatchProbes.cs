using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Solving.Patches.Adaptivity;
using Cusp.Solving.Patches.Bases;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Patches.Coupling;

namespace Cusp.Solving.Patches.Totals;

/// <summary>Samples of u on a stage's patches, for the search for extremes and for the true errors.</summary>
internal sealed class PatchProbes(Skeleton skeleton, PatchExpansion[] expansions, PatchResiduals[] residuals)
{
    /// <summary>The search for an extreme looks at no more patches than this.</summary>
    private const int MostPatches = 30;

    /// <summary>Beside point sources, whose range is infinite, it takes this many of the best samples.</summary>
    private const int MostProbes = 300;

    /// <summary>A polynomial has about one peak for so many of its degrees, along a radius of its patch.</summary>
    private const double DegreesPerPeak = 4;

    /// <summary>
    /// Those of some patches that may be near the greatest (sign 1) or least (sign -1) u on them all.
    /// </summary>
    public IEnumerable<Probe> NearExtreme(int[] patches, int sign)
    {
        double Top(int patch) => sign > 0 ? residuals[patch].Highest : -residuals[patch].Lowest;
        double least =
            patches.Max(Top)
            - ExtremeSearch.Hopeless * (patches.Max(i => residuals[i].Highest) - patches.Min(i => residuals[i].Lowest));
        return patches
            .Where(patch => !(Top(patch) < least))
            .OrderByDescending(Top)
            .Take(MostPatches)
            .SelectMany(patch => On(patch, value => !(sign * value < least)));
    }

    /// <summary>Likewise, with the terms of their point sources put back.</summary>
    public IEnumerable<Probe> NearExtreme(int[] patches, int sign, SingularPart?[] singular) =>
        patches
            .SelectMany(patch => On(patch, _ => true))
            .Select(probe =>
                probe with
                {
                    Value = probe.Value + (singular[probe.Piece]?.At(probe.Position.InSpace(), 0).Value ?? 0),
                }
            )
            .OrderByDescending(probe => sign * probe.Value)
            .Take(MostProbes);

    public PieceSamples[] ByPiece(PatchData data, IReadOnlySet<int> floating, Workers workers)
    {
        PieceSamples Of(IGrouping<int, int> patches)
        {
            LocalNetwork[] networks = [.. patches.Select(patch => skeleton.Networks[patch])];
            var rules = new InteriorRule[networks.Length];
            workers.Run(rules.Length, i =>
                rules[i] = data.ClearOfSources(networks[i].Patch.Interior(3 + networks[i].Degree / 3))
            );
            IEnumerable<RimPoint> rim = patches
                .SelectMany(patch => skeleton.Rims[patch])
                .Where(part => part.IsMinus || part.Facet.Face is not null)
                .SelectMany(part => part.Points);
            return new PieceSamples(
                data.Pack(rules.SelectMany(rule => rule.Positions)),
                [.. rules.SelectMany(rule => rule.Weights)],
                data.Pack(rim.Select(point => point.At.Position)),
                !floating.Contains(patches.Key)
            );
        }

        return
        [
            .. Enumerable
                .Range(0, expansions.Length)
                .GroupBy(patch => skeleton.Networks[patch].Patch.Piece)
                .OrderBy(piece => piece.Key)
                .Select(Of),
        ];
    }

    private List<Probe> On(int index, Func<double, bool> isWanted)
    {
        (LocalNetwork network, PatchExpansion u, List<Probe> probes) = (
            skeleton.Networks[index],
            expansions[index],
            []
        );
        Patch patch = network.Patch;
        double reach = patch.Frame.Radius * Math.Min(1, DegreesPerPeak / network.Degree);
        Point Place(Vector3D point) => Vector3D.Pack([point], patch.Frame.Dimension)[0];
        void Add(double value, Vector3D at, Face? face = null, Vector3D outward = default)
        {
            if (isWanted(value))
            {
                probes.Add(new Probe(value, Place(at), patch.Piece, reach) { Face = face, Outward = Place(outward) });
            }
        }

        foreach (RimPart part in skeleton.Rims[index])
        {
            foreach (ref readonly RimPoint point in part.Points.AsSpan())
            {
                Vector3D outward = (part.IsMinus ? 1 : -1) * point.At.Normal;
                Add(point.Side(part.IsMinus).Value, point.At.Position, part.Facet.Face, outward);
            }
        }

        InteriorRule? rule = network.Sample?.Rule ?? (network.Source != 0 ? patch.Interior(3) : null);
        Array.ForEach(rule?.Positions ?? [], point => Add(u.At(point, 0).Value, point));
        return probes;
    }
}
