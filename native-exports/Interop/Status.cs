namespace FastOracle.Native;

/// <summary>The header's <c>fo_status</c>.</summary>
internal enum Status
{
    Ok = 0,
    Unreachable = 1,
    Paused = 2,
    InvalidArgument = -1,
    InvalidHandle = -2,
    InvalidOperation = -3,
    NotSupported = -4,
    InvalidData = -5,
    OutOfMemory = -6,
    Cancelled = -7,
    IoError = -8,
    InternalError = -9,
}
