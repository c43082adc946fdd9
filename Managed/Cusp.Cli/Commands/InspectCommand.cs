using System.CommandLine;
using Cusp.Cli.Pictures;
using Cusp.Cli.Starters;
using Cusp.Cli.Terminal;
using Cusp.Formats;

namespace Cusp.Cli.Commands;

/// <summary><c>cusp inspect</c>: lists what a geometry holds, under the names that a problem file uses.</summary>
internal sealed class InspectCommand
{
    private readonly Argument<string> geometryPath = new("GEOMETRY")
    {
        Description = "A mesh, a drawing, or a problem or solution file for its geometry.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };
    private readonly Option<string> picturePath = new("--plot")
    {
        HelpName = "PICTURE",
        Description = "Draw the geometry with its names: .png or .svg.",
    };
    private readonly ViewFlags views = new();
    private readonly GeometryFlags flags = new();

    public static Command Create()
    {
        var inspect = new InspectCommand();
        var command = new Command("inspect", "List the regions, boundaries and interfaces of a geometry.")
        {
            inspect.geometryPath,
            inspect.json,
            inspect.picturePath,
        };
        inspect.views.AddTo(command);
        inspect.flags.AddTo(command);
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

        return (
            SolutionFile.Recognises(bytes)
                ? Solution.FromBytes(bytes, path).Geometry
                : GeometryFile.Read(bytes, path, options),
            null
        );
    }

    private int Run(ParseResult parsed)
    {
        (string path, string? picture) = (parsed.GetRequiredValue(geometryPath), parsed.GetValue(picturePath));
        Outputs.Check(picture, Outputs.Pictures);
        (Geometry? geometry, Drawing? drawing) = Read(path, flags.Read(parsed));
        GeometrySummary summary = geometry is not null
            ? new GeometrySummary(geometry)
            : new GeometrySummary(
                drawing!.Lower,
                drawing.Upper,
                drawing.Notes,
                drawing.Fault!,
                drawing.Closed is { } closed ? new GeometrySummary(closed) : null
            );
        parsed.InvocationConfiguration.Output.WriteLine(
            parsed.GetValue(json) ? summary.ToJson() : SummaryText.Of(summary)
        );
        if (summary.Fault is not null)
        {
            string unless = drawing!.AreLooseEndsInside ? ", unless its loose curves are given a condition" : "";
            parsed.InvocationConfiguration.Error.WriteLine(
                Columns.Printable($"cusp: this drawing cannot be solved on yet{unless}. {summary.Fault}")
            );
        }

        if (picture is not null)
        {
            Draw(parsed, geometry, drawing, path).Save(picture);
        }

        return ExitCode.Done;
    }

    private Figure Draw(ParseResult parsed, Geometry? geometry, Drawing? drawing, string path)
    {
        Dictionary<int, double> fixedAt = views.FixedAxes(parsed, geometry?.Dimension ?? 2);
        if (geometry is null)
        {
            views.RefuseView(parsed, "the geometry is 2D");
            return GeometryPicture.OfOpen(drawing!, path);
        }

        return views.Read(parsed, geometry, StarterRegion.NamesOfPieces(geometry), isDefault: true) is { } viewpoint
            ? GeometryPicture.Of(geometry, path, viewpoint)
            : GeometryPicture.Of(geometry, path, fixedAt);
    }
}
