using Cusp.Foundation;

namespace Cusp.Formats;

/// <summary>Reads tables of numbers as people and programs save them.</summary>
internal static class TableReader
{
    /// <param name="path">The file.</param>
    /// <param name="columns">The number of columns expected, or 0. It settles whether "1,5" is one number or two.</param>
    public static NumberTable Read(string path, int columns = 0) => Parse(InputFile.ReadBytes(path, Limits.TableBytes), path, columns);

    public static NumberTable Parse(ReadOnlySpan<byte> bytes, string source, int columns = 0) => throw new NotImplementedException();
}
