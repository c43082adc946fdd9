namespace Cusp.Native;

/// <summary>cusp_status. The numbers never change.</summary>
internal enum Status
{
    Ok = 0,
    NotConverged = 1,
    BadInput = 2,
    BadHandle = 3,
    FileError = 4,
    CallbackFailed = 5,
    Cancelled = 6,
    Unavailable = 7,
    OutOfMemory = 8,
    OtherRank = 9,
    InternalError = 10,
}

/// <summary>An outcome that only the C interface has.</summary>
internal sealed class StatusException(Status status, string message) : Exception(message)
{
    public Status Status { get; } = status;
}
