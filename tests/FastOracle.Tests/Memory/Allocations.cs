using System.Runtime.InteropServices;

namespace FastOracle.Tests.Memory;

/// <summary>Counts allocations, and makes them fail.</summary>
internal static class Allocations
{
    /// <summary>
    /// A collection that another thread starts can add this thread's unused room to its count. Such a run is repeated.
    /// </summary>
    public static long ManagedBytes(Action action)
    {
        for (int tries = 1; ; tries++)
        {
            (TimeSpan paused, long before) = (GC.GetTotalPauseDuration(), GC.GetAllocatedBytesForCurrentThread());
            action();
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            if (bytes == 0 || paused == GC.GetTotalPauseDuration() || tries == 5)
            {
                return bytes;
            }
        }
    }

    /// <summary>Refuses the first allocation, then the second, and so on, until a trial says none failed.</summary>
    public static int FailEachAllocation(Func<FailingAllocator, bool> trial)
    {
        for (int granted = 0; ; granted++)
        {
            var allocator = new FailingAllocator(granted);
            bool failed = trial(allocator);
            Assert.That(allocator.Bytes, Is.Zero, $"After {granted} allocations");
            if (!failed)
            {
                return granted;
            }
        }
    }

    public sealed unsafe class FailingAllocator(int granted) : IAllocator
    {
        private long _left = long.MaxValue;
        private long _bytes;

        public long Bytes => _bytes;

        public bool HasRefused { get; private set; }

        public bool Fails(Action action)
        {
            try
            {
                _left = granted;
                action();
                return false;
            }
            catch (OutOfMemoryException)
            {
                return true;
            }
            finally
            {
                _left = long.MaxValue;
            }
        }

        public nint Allocate(nuint bytes, nuint alignment)
        {
            if (Interlocked.Decrement(ref _left) < 0)
            {
                HasRefused = true;
                return 0;
            }

            Interlocked.Add(ref _bytes, (long)bytes);
            void* memory = NativeMemory.AlignedAlloc(bytes, alignment);
            NativeMemory.Fill(memory, bytes, 0xA5);
            return (nint)memory;
        }

        public void Deallocate(nint memory, nuint bytes)
        {
            Interlocked.Add(ref _bytes, -(long)bytes);
            NativeMemory.AlignedFree((void*)memory);
        }
    }
}
