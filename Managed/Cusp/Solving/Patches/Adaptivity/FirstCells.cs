using Cusp.Expressions;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Numerics;
using Cusp.Problems;
using Cusp.Solving.Patches.Cells;
using Cusp.Solving.Surveying;

namespace Cusp.Solving.Patches.Adaptivity;

/// <summary>
/// The partition before anything is solved. Patches are divided until each has a simple shape, holds no jump or kink of
/// its data, and is not much larger than a narrow feature beside it.
/// </summary>
internal sealed class FirstCells
{
    /// <summary>The search for jumps and kinks gives up after making this many cuts.</summary>
    private const int MostWalls = 5000;

    /// <summary>A patch is fine enough for a peak when its radius is this many of the peak's widths.</summary>
    /// <remarks>In 3D the degrees are lower, and the peak's field is 1 / r.</remarks>
    private const double WidthsInPlane = 4,
        WidthsInSpace = 1.5;

    /// <summary>Likewise for a point source and its distance from the faces.</summary>
    private const double WidthsFromSource = 2.5;

    /// <summary>The most holes whose multipoles one patch takes.</summary>
    private const int MostHolesInPlane = 8,
        MostHolesInSpace = 32;

    private readonly Survey survey;
    private readonly SwitchWalls walls;
    private readonly Func<bool> hasTime;
    private int wallCount;

    private FirstCells(Survey survey, Partition partition, Func<bool> stops, Func<bool> hasTime)
    {
        this.hasTime = hasTime;
        (this.survey, Partition, walls) = (survey, partition, new SwitchWalls(survey.Geometry, partition));
        ILookup<int, Peak> peaks = survey.NarrowFeatures.ByPiece(survey.Geometry);
        Unresolved = survey.NarrowFeatures.TooNarrow;
        foreach (Patch root in partition.Roots)
        {
            Switches[] switches =
            [
                .. survey
                    .Setup.GivenIn(root.Piece)
                    .All.Select(field => Switches.Of(field?.Expression))
                    .OfType<Switches>(),
            ];

            // Multipoles serve a hole only where beta is a scalar, and in 2D only where u is harmonic.
            bool takesMultipoles =
                survey.Dimension == 3
                    ? survey.Setup.GivenIn(root.Piece).Beta.Length == 1
                    : survey.Pieces[root.Piece].IsHarmonic;
            root.NearbyHoles = takesMultipoles ? [.. root.RoundHoles] : [];
            var pending = new Stack<Patch>([root]);
            while (pending.TryPop(out Patch? patch) && !stops())
            {
                Array.ForEach(Divide(patch, switches, peaks[root.Piece]), pending.Push);
            }
        }

        SourceImages.AddTo(partition, survey.Setup);
    }

    public Partition Partition { get; }

    /// <summary>
    /// A peak that no patch could be made small enough for, or a place with too many kinks to follow.
    /// </summary>
    public Peak? Unresolved { get; private set; }

    /// <summary>Null if the geometry cannot be divided. The cells are unfinished if it was told to stop.</summary>
    /// <param name="survey">The problem.</param>
    /// <param name="stops">Whether to give up.</param>
    /// <param name="hasTime">Whether there is time to make the shapes of 3D patches simple, which is dear.</param>
    public static FirstCells? Of(Survey survey, Func<bool> stops, Func<bool> hasTime) =>
        Partitions.Of(survey) is Partition partition ? new FirstCells(survey, partition, stops, hasTime) : null;

    private static bool IsTooLargeFor(Peak peak, PatchFrame frame) =>
        frame.Radius
        > (frame.Dimension == 2 ? WidthsInPlane : WidthsInSpace)
            * Math.Max(peak.Width, frame.Distance(new Point(peak.Center).InSpace()));

    /// <summary>A source's term is taken out inside its piece, so it is felt only on faces.</summary>
    private static bool IsTooLargeFor(Source source, Patch patch) =>
        patch.Frame.Radius > WidthsFromSource * Math.Max(source.Clearance, patch.Frame.Distance(source.Position))
        && patch.Facets.Any(facet => facet.Face is not null);

    private Patch[] Divide(Patch patch, Switches[] switches, IEnumerable<Peak> peaks)
    {
        (bool crosses, Cut? cut) = switches
            .Select(own => walls.Find(patch, own))
            .FirstOrDefault(found => found.Crosses);
        if (crosses && ++wallCount > MostWalls)
        {
            double size = patch.Frame.Radius;
            Unresolved ??= new Peak(
                Vector3D.Pack([patch.Frame.Centre], survey.Dimension)[0].ToArray(),
                size,
                size,
                0,
                Jumps: true
            );
            (crosses, cut) = (false, null);
        }

        if (cut is not null && Partition.Divide(patch, cut) is [_, ..] parts)
        {
            return parts;
        }

        bool sparesHoles = patch.NearbyHoles.Length > 0;
        int mostHoles = survey.Dimension == 2 ? MostHolesInPlane : MostHolesInSpace;
        bool isFit =
            ((survey.Dimension == 3 && !hasTime()) || patch.IsSimple)
            && (sparesHoles || patch.Hole is null)
            && patch.NearbyHoles.Length <= mostHoles
            && !crosses;
        Peak? narrow = peaks.FirstOrDefault(peak => IsTooLargeFor(peak, patch.Frame));
        isFit &= !Array.Exists(survey.Setup.Extensions.Sources, source => IsTooLargeFor(source, patch));
        Patch[] halves = isFit && narrow is null ? [] : Partition.Bisect(patch, null, sparesHoles);
        Unresolved ??= halves.Length == 0 ? narrow : null;
        return halves;
    }
}
