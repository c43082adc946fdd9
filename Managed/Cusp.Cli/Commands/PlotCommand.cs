using System.CommandLine;
using Cusp.Cli.Pictures;
using Cusp.Cli.Pictures.Cutaways;
using Cusp.Numerics;
using Cusp.Problems;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp plot</c>: draws a saved solution.</summary>
internal sealed class PlotCommand
{
    private readonly Argument<string> solutionPath = new("SOLUTION") { Description = "A solution file." };
    private readonly Argument<string> picturePath = new("PICTURE") { Description = "The file to write: .png or .svg." };
    private readonly Option<string> show = new Option<string>("--show")
    {
        Description = "What to draw: field by default, and section if --from is given.",
    }.AcceptOnlyFromAmong("field", "gradient", "section", "error", "residual", "history");

    private readonly ViewFlags views = new();
    private readonly Option<string> from = new("--from")
    {
        HelpName = "X,Y",
        Description = "The start of a section's line.",
    };
    private readonly Option<string> to = new("--to") { HelpName = "X,Y", Description = "The end of that line." };
    private readonly Option<string> problemPath = new("--problem")
    {
        HelpName = "PROBLEM.toml",
        Description = "The problem that was solved, for the error and the residual.",
    };

    public static Command Create()
    {
        var plot = new PlotCommand();
        var command = new Command("plot", "Draw a solution, a section, the error or the training history.")
        {
            plot.solutionPath,
            plot.picturePath,
            plot.show,
            plot.from,
            plot.to,
            plot.problemPath,
        };
        plot.views.AddTo(command);
        command.SetAction(plot.Run);
        return command;
    }

    /// <summary>The picture that <c>cusp solve --plot</c> draws.</summary>
    public static Figure Overview(Solution solution) =>
        solution.Dimension == 1
            ? CurvePictures.Section(solution, Section.Choose(solution.Geometry, Slice.NothingFixed))
            : FieldPictures.Field(
                solution,
                solution.Dimension == 3
                    ? new Cutaway(solution.Geometry, new Viewpoint())
                    : new Raster(Slice.Choose(solution.Geometry, Slice.NothingFixed), Map.Pixels)
            );

    private int Run(ParseResult parsed)
    {
        (string source, string path) = (parsed.GetRequiredValue(solutionPath), parsed.GetRequiredValue(picturePath));
        Outputs.Check(path, Outputs.Pictures, source);
        Solution solution = Inputs.ReadSolution(source, parsed.InvocationConfiguration.Error);
        Dictionary<int, double> fixedAt = views.FixedAxes(parsed, solution.Dimension);
        Section? given = Line(parsed, solution.Geometry);
        bool isGraph = given is not null || solution.Dimension == 1;
        string kind = parsed.GetValue(show) ?? "field";
        if (isGraph || kind is "section" or "history")
        {
            views.RefuseView(parsed, "this picture is a graph");
        }

        // Shading alters colours, so fields that are read for their size stay on a slice unless a flag says otherwise.
        string[] regions = Array.ConvertAll(solution.RegionOfPiece, region => solution.Regions[region]);
        Viewpoint? viewpoint = views.Read(parsed, solution.Geometry, regions, isDefault: kind == "field");
        Section Along() => given ?? Section.Choose(solution.Geometry, fixedAt);
        IFieldView View(int pixels = Map.Pixels) =>
            viewpoint is null
                ? new Raster(Slice.Choose(solution.Geometry, fixedAt), pixels)
                : new Cutaway(solution.Geometry, viewpoint);
        Figure figure = (kind, isGraph) switch
        {
            ("history", _) => CurvePictures.History(solution.Report),
            ("error", true) => CurvePictures.Error(solution, SetupOf(parsed, solution), Along()),
            ("error", false) => FieldPictures.Error(solution, SetupOf(parsed, solution), View()),
            ("residual", true) => CurvePictures.Residual(solution, SetupOf(parsed, solution), Along()),
            ("residual", false) => FieldPictures.Residual(solution, SetupOf(parsed, solution), View(Map.Pixels / 2)),
            ("section", _) or (_, true) => CurvePictures.Section(solution, Along()),
            ("gradient", _) => FieldPictures.Gradient(solution, View()),
            _ => FieldPictures.Field(solution, View()),
        };
        figure.Save(path);
        return ExitCode.Done;
    }

    private Section? Line(ParseResult parsed, Geometry geometry)
    {
        double[]? Point(Option<string> flag) =>
            parsed.GetValue(flag) is string text
                ? FlagText.Numbers(flag.Name, text, geometry.Dimension, "a point")
                : null;
        return (Point(from), Point(to)) switch
        {
            (null, null) => null,
            ({ } start, { } end) when !start.SequenceEqual(end) => new Section(geometry, start, end),
            _ => throw new CuspException("a line needs both --from and --to, at different points."),
        };
    }

    /// <summary>The problem's data, which a solution file does not hold.</summary>
    private Setup SetupOf(ParseResult parsed, Solution solution)
    {
        string path = parsed.GetValue(problemPath)
            ?? throw new CuspException(
                $"the {parsed.GetValue(show)} needs the problem's data, which a solution file does not hold. "
                    + "Add --problem PROBLEM.toml."
            );
        Setup setup = Inputs.ReadProblem(path).Problem.Prepare();
        (Geometry theirs, Geometry ours) = (setup.Geometry.Uncut, solution.Geometry);
        bool isSame =
            theirs.Dimension == ours.Dimension
            && theirs.Pieces.Length == ours.Pieces.Length
            && theirs.Faces.Length == ours.Faces.Length
            && theirs.Pieces.Zip(ours.Pieces).All(pair => Math.Abs(pair.First.Measure / pair.Second.Measure - 1) < 1e-6)
            && Vectors.Distance(theirs.Lower, ours.Lower) <= 1e-6 * Vectors.Distance(ours.Lower, ours.Upper);
        return !isSame
                ? throw new CuspException(
                    $"{path}: this problem has another geometry than the solution. "
                        + "Name the one that was solved, or solve it again."
                )
            : parsed.GetValue(show) == "error" && !setup.HasExact
                ? throw new CuspException(
                    $"{path}: the true error needs an exact solution in every region. Without one, use --show residual."
                )
            : setup;
    }
}
