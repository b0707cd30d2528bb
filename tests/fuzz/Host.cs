using System.Runtime.InteropServices;

namespace FastOracle.Fuzz;

/// <summary>The callbacks that a C caller would supply.</summary>
internal static unsafe class Host
{
    private static long s_bytesHeld;

    public static long BytesHeld => Interlocked.Read(ref s_bytesHeld);

    /// <summary>The address of the callback for a field of an options struct.</summary>
    public static nint Callback(string field) => field switch
    {
        "Allocate" => (nint)(delegate* unmanaged<void*, nuint, nuint, void*>)&Allocate,
        "Deallocate" => (nint)(delegate* unmanaged<void*, void*, nuint, void>)&Deallocate,
        "AllowHop" => (nint)(delegate* unmanaged<void*, long, long, double*, double*, int>)&AllowHop,
        "AllowPoint" => (nint)(delegate* unmanaged<void*, long, double*, int>)&AllowPoint,
        "Progress" => (nint)(delegate* unmanaged<void*, double, int>)&Progress,
        _ => throw new NotSupportedException($"There is no callback for {field}."),
    };

    [UnmanagedCallersOnly]
    private static void* Allocate(void* context, nuint bytes, nuint alignment)
    {
        void* memory = NativeMemory.AlignedAlloc(bytes, alignment);
        NativeMemory.Fill(memory, bytes, 0xA5);
        Interlocked.Add(ref s_bytesHeld, (long)bytes);
        return memory;
    }

    [UnmanagedCallersOnly]
    private static void Deallocate(void* context, void* memory, nuint bytes)
    {
        NativeMemory.Fill(memory, bytes, 0x5A);
        NativeMemory.AlignedFree(memory);
        Interlocked.Add(ref s_bytesHeld, -(long)bytes);
    }

    [UnmanagedCallersOnly]
    private static int AllowHop(void* context, long from, long to, double* start, double* end) =>
        (from + (3 * to) + (*start < *end ? 1 : 0)) % 4 == 0 ? 0 : 1;

    [UnmanagedCallersOnly]
    private static int AllowPoint(void* context, long id, double* point) => id % 7 == 5 || *point > 1e9 ? 0 : 1;

    [UnmanagedCallersOnly]
    private static int Progress(void* context, double fraction) => fraction < 0.9 ? 1 : 0;
}
