namespace Cusp.Tests;

/// <summary>Finds the checkout's files, and the optional folder of public files beside it.</summary>
internal static class TestFiles
{
    private static readonly string Root = FindRoot();

    public static string InProject(string path) => Path.Combine(Root, path);

    /// <summary>A path under <c>../shared</c>. The calling test is skipped when that folder is absent.</summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        if (!Path.Exists(full))
        {
            Assert.Ignore($"Skipped: ../shared/{path} is not present.");
        }

        return full;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CuspInterop.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
