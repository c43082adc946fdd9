using System.CommandLine;
using Cusp.Cli.Pictures.Cutaways;
using Cusp.Foundation;
using Cusp.Geometries.Primitives;

namespace Cusp.Cli.Commands;

/// <summary>The flags that choose between a slice and a 3D view, and that place each.</summary>
internal sealed class ViewFlags
{
    private const string Auto = "auto";

    private readonly Option<string[]> slices = new("--slice")
    {
        HelpName = "z=VALUE",
        Description = "Draw a plane of a 3D part, or \"auto\" to have one chosen. Repeat it in more dimensions.",
    };
    private readonly Option<string> view = new("--view")
    {
        HelpName = "X,Y,Z",
        Description = "The direction from a 3D part to the viewer.",
    };
    private readonly Option<string> cut = new("--cut")
    {
        HelpName = "x=VALUE,y=VALUE",
        Description = "Where to cut a 3D part open: one to three planes, a corner's tip X,Y,Z, \"none\" or \"auto\".",
    };
    private readonly Option<string[]> hide = new("--hide")
    {
        HelpName = "REGION",
        Description = "Leave a region out of a 3D view. May be repeated.",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([slices, view, cut, hide], command.Add);

    /// <summary>The coordinates that a slice holds fixed.</summary>
    public Dictionary<int, double> FixedAxes(ParseResult parsed, int dimension) =>
        FlagText.FixedAxes(parsed.GetValue(slices)?.Where(slice => slice != Auto), dimension);

    /// <summary>Refuses the flags of a 3D view, for a picture that has none.</summary>
    public void RefuseView(ParseResult parsed, string reason)
    {
        if (FirstOfView(parsed) is string flag)
        {
            throw new CuspException($"{flag} is for a 3D view, and {reason}. Leave it out.");
        }
    }

    /// <summary>The 3D view that is asked for; null for a slice.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="geometry">What is drawn.</param>
    /// <param name="regionOfPiece">The name of each piece's region.</param>
    /// <param name="isDefault">Whether a 3D geometry gets a view when no flag says.</param>
    public Viewpoint? Read(ParseResult parsed, Geometry geometry, string[] regionOfPiece, bool isDefault)
    {
        if (geometry.Dimension != 3 || parsed.GetValue(slices) is [_, ..])
        {
            RefuseView(
                parsed,
                geometry.Dimension != 3 ? $"the geometry is {geometry.Dimension}D" : "--slice draws a plane"
            );
            return null;
        }

        return isDefault || FirstOfView(parsed) is not null
            ? ReadCut(parsed.GetValue(cut) ?? Auto, geometry) with
            {
                Towards = parsed.GetValue(view) is string text ? Direction(text) : null,
                Hidden = Hidden(parsed.GetValue(hide) ?? [], regionOfPiece),
            }
            : null;
    }

    private static Vector3D Direction(string text)
    {
        double[] numbers = FlagText.Numbers("--view", text, 3, "the direction from the part to the viewer");
        return numbers.Max(Math.Abs) is > 0 and var largest
            ? Vector3D.Of(numbers) / largest
            : throw new CuspException($"--view is {Words.Quote(text)}, which is no direction. Try 1,-1,1.");
    }

    private static Viewpoint ReadCut(string text, Geometry geometry)
    {
        if (text is Auto or "none")
        {
            return new Viewpoint { Planes = text == Auto ? null : new Dictionary<int, double>() };
        }

        bool isPoint = !text.Contains('=', StringComparison.Ordinal);
        Dictionary<int, double> at = isPoint
            ? FlagText
                .Numbers("--cut", text, 3, "a point. Or give planes such as x=0.5,y=0, or none")
                .Index()
                .ToDictionary()
            : FlagText.Planes("--cut", text.Split(','), 3);
        return at.Any(plane => plane.Value < geometry.Lower[plane.Key] || plane.Value > geometry.Upper[plane.Key])
                ? throw new CuspException(
                    $"--cut is {Words.Quote(text)}, which misses the domain. "
                        + $"That spans {Words.Point(geometry.Lower)} to {Words.Point(geometry.Upper)}."
                )
            : isPoint ? new Viewpoint { Corner = new Vector3D(at[0], at[1], at[2]) }
            : new Viewpoint { Planes = at };
    }

    private static HashSet<int> Hidden(string[] names, string[] regionOfPiece)
    {
        string[] regions = [.. regionOfPiece.Distinct()];
        string[] Match(string name) =>
            Names.Match(name, regions) is [_, ..] found
                ? found
                : throw new CuspException(
                    $"--hide is {Words.Quote(name)}, which is no region. There are: {Names.List(regions)}."
                );
        HashSet<string> hidden = [.. names.SelectMany(Match)];
        return hidden.Count < regions.Length
            ? [.. Enumerable.Range(0, regionOfPiece.Length).Where(piece => hidden.Contains(regionOfPiece[piece]))]
            : throw new CuspException("--hide names every region, so there is nothing to draw. Keep at least one.");
    }

    private string? FirstOfView(ParseResult parsed) =>
        Array.Find<Option>([view, cut, hide], flag => parsed.GetResult(flag) is { Implicit: false })?.Name;
}
