using System.CommandLine;
using Cusp.Cli.Terminal;
using Cusp.Formats;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp inspect</c>: lists what a geometry holds, under the names that a problem file uses.</summary>
internal sealed class InspectCommand
{
    private readonly Argument<string> geometryPath = new("GEOMETRY") { Description = "A mesh, a drawing, or a problem or solution file for its geometry." };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };
    private readonly Option<bool> entities = new("--entities") { Description = "List each elementary entity of a mesh as a region." };
    private readonly Option<bool> weld = new("--weld") { Description = "Merge mesh nodes that are in the same place." };
    private readonly Option<string[]> layers = new("--layer") { HelpName = "NAME", Description = "Read only this layer of a drawing. May be repeated." };
    private readonly Option<double?> joinTolerance = new("--join-tolerance") { HelpName = "GAP", Description = "The widest gap in a drawing that is closed." };

    public static Command Create()
    {
        var inspect = new InspectCommand();
        var command = new Command("inspect", "List the regions, boundaries and interfaces of a geometry.")
        {
            inspect.geometryPath, inspect.json, inspect.entities, inspect.weld, inspect.layers, inspect.joinTolerance,
        };
        command.SetAction(inspect.Run);
        return command;
    }

    /// <summary>The geometry, unless it is a drawing with an open outline; and the drawing, if it is one.</summary>
    private static (Geometry? Geometry, Drawing? Drawing) Read(string path, GeometryOptions options)
    {
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".toml":
                return (Inputs.ReadProblem(path).Problem.Geometry, null);
            case ".geo":
                return (Inputs.ReadGeometry(path, options), null);
        }

        byte[] bytes = InputFile.ReadBytes(path);
        if (DxfReader.Recognises(bytes))
        {
            Drawing drawing = DxfReader.Read(bytes, path, options);
            return (drawing.Fault is null ? drawing.ToGeometry() : null, drawing);
        }

        return (SolutionFile.Recognises(bytes) ? Solution.FromBytes(bytes, path).Geometry : GeometryFile.Read(bytes, path, options), null);
    }

    private int Run(ParseResult parsed)
    {
        GeometryOptions options = GeometryOptions.Checked(new GeometryOptions
        {
            Entities = parsed.GetValue(entities),
            Weld = parsed.GetValue(weld),
            Layers = parsed.GetValue(layers) is { Length: > 0 } names ? names : null,
            JoinTolerance = parsed.GetValue(joinTolerance),
        });
        (Geometry? geometry, Drawing? drawing) = Read(parsed.GetRequiredValue(geometryPath), options);
        GeometrySummary summary = geometry is not null
            ? new GeometrySummary(geometry)
            : new GeometrySummary(drawing!.Lower, drawing.Upper, drawing.Notes, drawing.Fault!, drawing.Closed is { } closed ? new GeometrySummary(closed) : null);
        parsed.InvocationConfiguration.Output.WriteLine(parsed.GetValue(json) ? summary.ToJson() : SummaryText.Of(summary));
        if (summary.Fault is not null)
        {
            parsed.InvocationConfiguration.Error.WriteLine(Columns.Printable($"cusp: this drawing cannot be solved on yet. {summary.Fault}"));
        }

        return ExitCode.Done;
    }
}
