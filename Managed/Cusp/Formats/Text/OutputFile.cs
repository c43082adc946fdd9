namespace Cusp.Formats;

/// <summary>Writes files so that a failure or a crash leaves the old one whole.</summary>
internal static class OutputFile
{
    /// <summary>Writes beside the file, then renames. A link is followed, and a device or pipe is written in place.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            using (FileStream? special = OpenSpecial(path))
            {
                if (special is not null)
                {
                    write(special);
                    return;
                }
            }

            var given = new FileInfo(path);
            Replace(given.LinkTarget is null ? given.FullName : given.ResolveLinkTarget(returnFinalTarget: true)!.FullName, write);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" or "fileName" })
        {
            throw new CuspException($"{path}: {Explain(path, fault)}", ErrorKind.File, fault);
        }
    }

    // Opening the old file also shows that it may be overwritten, which a rename would not check.
    private static FileStream? OpenSpecial(string path)
    {
        if (!File.Exists(path) || new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true) is { Exists: false } && !IsDevice(path))
        {
            return null;
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!file.CanSeek || (file.Length == 0 && IsDevice(path)))
        {
            return file;
        }

        file.Dispose();
        return null;
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd";

    private static void Replace(string target, Action<Stream> write)
    {
        string temporary = Path.Combine(Path.GetDirectoryName(target) ?? target, $".cusp-{Guid.NewGuid():N}.tmp");
        try
        {
            // A writer may close the stream that it is given, so the file is flushed to disk through a handle of its own.
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 1 << 16))
            {
                write(file);
            }

            using (var written = File.OpenHandle(temporary, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            {
                RandomAccess.FlushToDisk(written);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static string Explain(string path, Exception fault) => fault switch
    {
        _ when Directory.Exists(path) => "this is a folder. Give the name of a file.",
        DirectoryNotFoundException => "the file cannot be written, because its folder does not exist.",
        UnauthorizedAccessException => "there is no permission to write this file.",
        ArgumentException => "this is not a valid file name.",
        _ => $"the file cannot be written. {fault.Message}",
    };
}
