namespace Cusp;

/// <summary>What kind of thing went wrong.</summary>
public enum ErrorKind
{
    /// <summary>A file's content, a name, a value or an argument is wrong.</summary>
    BadInput,

    /// <summary>A file could not be opened, read or written.</summary>
    File,

    /// <summary>A callback reported a failure.</summary>
    Callback,

    /// <summary>The caller cancelled before there was a solution to return.</summary>
    Cancelled,

    /// <summary>The back end, device or program asked for is not installed.</summary>
    Unavailable,

    /// <summary>The host or the device ran out of memory.</summary>
    OutOfMemory,

    /// <summary>Another rank of a distributed solve failed.</summary>
    OtherRank,
}

/// <summary>A failure the caller can act on. The message names the thing, the cause and the way out.</summary>
/// <param name="message">The text shown to the user.</param>
/// <param name="kind">What kind of thing went wrong.</param>
/// <param name="cause">The exception behind this one, if any.</param>
public sealed class CuspException(string message, ErrorKind kind = ErrorKind.BadInput, Exception? cause = null)
    : Exception(message, cause)
{
    /// <summary>What kind of thing went wrong.</summary>
    public ErrorKind Kind { get; } = kind;
}
