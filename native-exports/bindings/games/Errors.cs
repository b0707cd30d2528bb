namespace FastOracle.Games;

/// <summary>The library's statuses as exceptions, and the checks of lengths that it cannot make itself.</summary>
internal static unsafe class Errors
{
    public static void Check(int status)
    {
        if (status < 0)
        {
            throw From(status, Marshal.PtrToStringUTF8((IntPtr)fo_last_error()));
        }
    }

    public static void RequireLength(int length, long wanted, string name)
    {
        if (length != wanted)
        {
            throw new ArgumentException($"{name} holds {length} numbers, but must hold {wanted}.", name);
        }
    }

    public static int CountRows(int length, int width, string name) => width > 0 && length % width == 0
        ? length / width
        : throw new ArgumentException($"{name} holds {length} numbers, which do not make rows of {width}.", name);

    private static Exception From(int status, string message) => status switch
    {
        FO_INVALID_ARGUMENT => new ArgumentException(message),
        FO_INVALID_HANDLE => new ObjectDisposedException(nameof(Oracle)),
        FO_NOT_SUPPORTED => new NotSupportedException(message),
        FO_INVALID_DATA => new InvalidDataException(message),
        FO_OUT_OF_MEMORY => new InsufficientMemoryException(message),
        FO_CANCELLED => new OperationCanceledException(message),
        FO_IO_ERROR => new IOException(message),
        _ => new InvalidOperationException(message),
    };
}
