using System.Text.Unicode;

namespace FastOracle.Native;

/// <summary>Turns an exception into a status, and keeps its sentence for the thread that failed.</summary>
internal static unsafe class LastError
{
    private const int Capacity = 1024;

    // Pinned, so that C may hold its address. It is collected after its thread ends.
    [ThreadStatic]
    private static byte[]? s_text;

    /// <summary>The sentence, which ends in a zero.</summary>
    public static byte* Text
    {
        get
        {
            try
            {
                return Arguments.AddressOf(s_text is null ? "\0"u8 : s_text);
            }
            catch (OutOfMemoryException)
            {
                return Arguments.AddressOf("There is not enough memory.\0"u8);
            }
        }
    }

    /// <summary>Never throws: an exception that left an export would end the host.</summary>
    public static Status Report(Exception error)
    {
        Status status = Classify(error);
        try
        {
            s_text ??= GC.AllocateArray<byte>(Capacity, pinned: true);
            Utf8.FromUtf16(Describe(error, status), s_text.AsSpan(0, Capacity - 1), out _, out int length);
            s_text[length] = 0;
            return status;
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }
    }

    private static Status Classify(Exception error) => error switch
    {
        ArgumentException => Status.InvalidArgument,
        InvalidHandleException or ObjectDisposedException => Status.InvalidHandle,
        InvalidOperationException => Status.InvalidOperation,
        NotSupportedException => Status.NotSupported,
        InvalidDataException => Status.InvalidData,
        OutOfMemoryException => Status.OutOfMemory,
        OperationCanceledException => Status.Cancelled,
        IOException or UnauthorizedAccessException => Status.IoError,
        _ => Status.InternalError,
    };

    private static string Describe(Exception error, Status status) => error switch
    {
        ObjectDisposedException => "The oracle or the searcher has been destroyed.",
        _ when status == Status.InternalError => $"FastOracle failed with {error.GetType().Name}: {error.Message}",
        _ => error.Message,
    };
}
