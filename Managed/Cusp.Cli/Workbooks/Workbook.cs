using System.Runtime.CompilerServices;
using System.Text;
using Cusp.Formats;
using Cusp.Foundation;
using NPOI.OpenXmlFormats.Spreadsheet;
using NPOI.SS.UserModel;
using NPOI.SS.Util;
using NPOI.XSSF.UserModel;

namespace Cusp.Cli.Workbooks;

/// <summary>A table for a workbook. A cell is a number, a truth value, a text or null.</summary>
/// <param name="Name">The name on its tab.</param>
/// <param name="Header">The titles of the columns.</param>
/// <param name="Rows">The cells.</param>
internal sealed record Sheet(string Name, IReadOnlyList<string> Header, IReadOnlyList<object?[]> Rows);

/// <summary>Writes Excel workbooks. Text is stored as text, so a name such as =1+1 never becomes a formula.</summary>
internal static class Workbook
{
    public const int MostRows = 200_000;

    private const int LongestText = 32_000;

    public static bool IsWorkbook(string path) =>
        Path.GetExtension(path).Equals(".xlsx", StringComparison.OrdinalIgnoreCase);

    /// <summary>The cell of a figure. A workbook has no infinite numbers, and a blank would pass for 0.</summary>
    public static object Figure(double figure) => double.IsFinite(figure) ? figure : FigureText.Infinite(figure);

    public static void Write(string path, IEnumerable<Sheet> sheets)
    {
        using var book = new XSSFWorkbook();
        book.GetProperties().CoreProperties.Creator = "CuspInterop";
        var styles = new Styles(book);
        foreach (Sheet sheet in sheets)
        {
            Limits.Require(
                sheet.Rows.Count,
                MostRows,
                $"{path}: a CSV file would take any size, but the number of rows for the sheet {sheet.Name}"
            );
            Fill(book.CreateSheet(WorkbookUtil.CreateSafeSheetName(sheet.Name.Split(':')[0])), sheet, styles);
        }

        OutputFile.Write(path, stream => book.Write(stream, leaveOpen: true));
    }

    private static void Fill(ISheet page, Sheet sheet, Styles styles)
    {
        var widths = new int[sheet.Header.Count];
        foreach ((int index, object?[] cells) in sheet.Rows.Prepend([.. sheet.Header]).Index())
        {
            IRow row = page.CreateRow(index);
            foreach ((int column, object? value) in cells.Index().Where(cell => cell.Item is not (null or double.NaN)))
            {
                ICell cell = row.CreateCell(column);
                Set(cell, value!, styles);
                cell.CellStyle = index == 0 ? styles.Heading : cell.CellStyle;
                widths[column] = Math.Max(widths[column], value is string text ? text.Length : 11);
            }
        }

        // NPOI's own sizing measures the text, and fails on a machine with no fonts.
        foreach ((int column, int width) in widths.Index())
        {
            page.SetColumnWidth(column, 256 * (Math.Min(width, 100) + 3));
        }

        page.CreateFreezePane(0, 1);
    }

    private static void Set(ICell cell, object value, Styles styles)
    {
        switch (value)
        {
            case bool truth:
                cell.SetCellValue(truth);
                break;
            case int or long:
                cell.SetCellValue(Convert.ToDouble(value, null));
                break;
            case double number when double.IsFinite(number):
                cell.SetCellValue(number);
                cell.CellStyle = Math.Abs(number) is > 0 and < 1e-3 ? styles.Small : cell.CellStyle;
                break;
            default:
                // XML cannot hold control characters.
                string text = string.Concat(
                    $"{value}"
                        .EnumerateRunes()
                        .Take(LongestText / 2)
                        .Select(letter => Rune.IsControl(letter) ? new Rune(' ') : letter)
                );
                cell.SetCellValue(text);
                cell.CellStyle = styles.Text;
                break;
        }
    }

    private sealed class Styles
    {
        public Styles(XSSFWorkbook book)
        {
            // NPOI leaves out the style called Normal, and openpyxl and pandas warn about a workbook without it.
            var normal = new CT_CellStyle
            {
                name = "Normal",
                xfId = 0,
                builtinId = 0,
                builtinIdSpecified = true,
            };
            GetCTStylesheet(book.GetStylesSource()).cellStyles = new CT_CellStyles { cellStyle = [normal], count = 1 };

            (Heading, Text, Small) = (book.CreateCellStyle(), book.CreateCellStyle(), book.CreateCellStyle());
            IFont bold = book.CreateFont();
            (bold.IsBold, bold.FontName, bold.FontHeightInPoints) = (true, "Calibri", 11);
            Heading.SetFont(bold);
            Heading.BorderBottom = BorderStyle.Thin;

            // With the text format, a name stays text even when someone edits its cell.
            Text.DataFormat = book.CreateDataFormat().GetFormat("@");
            Small.DataFormat = book.CreateDataFormat().GetFormat("0.000E+00");
        }

        public ICellStyle Heading { get; }

        public ICellStyle Text { get; }

        public ICellStyle Small { get; }

        [UnsafeAccessor(UnsafeAccessorKind.Method)]
        private static extern CT_Stylesheet GetCTStylesheet(NPOI.XSSF.Model.StylesTable styles);
    }
}
