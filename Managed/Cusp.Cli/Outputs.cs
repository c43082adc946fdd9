using System.Text;
using Cusp.Cli.Workbooks;
using Cusp.Formats;
using Cusp.Numerics;

namespace Cusp.Cli;

/// <summary>Checks the names of result files before any long work, and writes a solution in each format.</summary>
internal static class Outputs
{
    public static readonly string[] Pictures = [".png", ".svg"];
    public static readonly string[] Results = [".msh", ".vtu", ".csv", ".xlsx"];

    /// <summary>The program writes UTF-8, which a terminal with another encoding would garble.</summary>
    public static string PlusMinus => Console.OutputEncoding.CodePage == Encoding.UTF8.CodePage ? "±" : "+/-";

    /// <summary>
    /// Refuses a name with none of the endings, a place that cannot be written, and a file that must not be lost.
    /// </summary>
    public static void Check(string? path, string[] endings, params string?[] inputs)
    {
        if (path is null)
        {
            return;
        }

        CheckPlace(path, [.. inputs.OfType<string>().Select(WorkbookReader.FileOf)]);
        string ending = Path.GetExtension(path).ToLowerInvariant();
        if (!endings.Contains(ending))
        {
            throw new CuspException(
                $"{path}: the name does not show the format. End it with {string.Join(" or ", endings)}."
            );
        }

        if (
            ending == ".msh"
            && new FileInfo(path) is { Exists: true, Length: > 0 }
            && InputFile.ReadBytes(path).AsSpan().IndexOf("\n\"grad_u\"\n"u8) < 0
        )
        {
            throw new CuspException(
                $"{path}: this is a mesh and not an earlier result, so it is not replaced. Choose another name.",
                ErrorKind.File
            );
        }
    }

    /// <summary>
    /// Refuses, before any long work, an output that cannot be written or that would replace an input.
    /// </summary>
    public static void CheckPlace(string path, params string[] inputs)
    {
        OutputFile.Check(path);
        if (inputs.Any(input => input.Length > 0 && Path.GetFullPath(input) == Path.GetFullPath(path)))
        {
            throw new CuspException(
                $"{path}: this is an input of the command, and would be lost. Choose another name.",
                ErrorKind.File
            );
        }
    }

    /// <summary>The points for a workbook's sheet of probes; null if there are none.</summary>
    public static Points? ReadProbes(string? path, int dimension, IEnumerable<string> outputs) =>
        path is null ? null
        : outputs.Any(Workbook.IsWorkbook) ? new Points(dimension, Inputs.ReadTable(path, dimension).Points(dimension))
        : throw new CuspException(
            "--probes fills a sheet of a workbook, so name an .xlsx file to write. For CSV, use \"cusp eval\"."
        );

    public static void Export(Solution solution, string path, Points? probes, Geometry? mesh = null, int resolution = 0)
    {
        if (Workbook.IsWorkbook(path))
        {
            Workbook.Write(path, SolutionSheets.Of(solution, probes));
        }
        else
        {
            ResultFile.Write(solution, path, mesh, resolution);
        }
    }
}
