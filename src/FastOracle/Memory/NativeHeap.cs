using System.Runtime.InteropServices;

namespace FastOracle.Memory;

/// <summary>The one door to native memory for an oracle and its searchers: counted, capped and thread-safe.</summary>
internal sealed unsafe partial class NativeHeap(IAllocator? allocator = null, long limit = 0) : MemorySource
{
    public const int HugePage = 2 << 20;

    private const int AdviseHugePages = 14;

    private long _bytesInUse;

    public long BytesInUse => Interlocked.Read(ref _bytesInUse);

    public bool IsLimited => limit > 0;

    public override void* Allocate(long bytes)
    {
        bytes = Rounded(bytes);
        long total = Interlocked.Add(ref _bytesInUse, bytes);
        void* memory = null;
        try
        {
            if (limit > 0 && total > limit)
            {
                throw new InsufficientMemoryException($"{bytes} more bytes would pass the memory limit of {limit}.");
            }

            memory = allocator is null ? FromSystem(bytes) : FromCaller(allocator, bytes);
            return memory != null ? memory : throw new InsufficientMemoryException($"No memory for {bytes} bytes.");
        }
        finally
        {
            if (memory == null)
            {
                Interlocked.Add(ref _bytesInUse, -bytes);
            }
        }
    }

    public override void Free(void* memory, long bytes)
    {
        if (memory == null)
        {
            return;
        }

        bytes = Rounded(bytes);
        Interlocked.Add(ref _bytesInUse, -bytes);
        if (allocator is null)
        {
            NativeMemory.AlignedFree(memory);
        }
        else
        {
            using var scope = new CallbackScope(this);
            allocator.Deallocate((nint)memory, (nuint)bytes);
        }
    }

    private void* FromCaller(IAllocator caller, long bytes)
    {
        using var scope = new CallbackScope(this);
        return (void*)caller.Allocate((nuint)bytes, Alignment);
    }

    private static void* FromSystem(long bytes)
    {
        if (bytes < HugePage || !OperatingSystem.IsLinux())
        {
            return NativeMemory.AlignedAlloc((nuint)bytes, Alignment);
        }

        // Searches jump about in these arrays, and huge pages spare them most misses of the TLB. It is only advice.
        void* memory = NativeMemory.AlignedAlloc((nuint)bytes, HugePage);
        _ = Advise(memory, (nuint)(bytes & -HugePage), AdviseHugePages);
        return memory;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* memory, nuint bytes, int advice);
}
