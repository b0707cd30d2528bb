namespace FastOracle.Memory;

/// <summary>
/// One thread's door to an oracle's heap. It hands out what the caller has reserved before it asks for more, and notes
/// a refusal, so that the call which met it can give its memory back.
/// </summary>
internal sealed unsafe class SearcherMemory(NativeHeap heap) : MemorySource
{
    private byte* _reserve;
    private long _used;

    public long Reserved { get; private set; }

    public bool WasRefused { get; private set; }

    public override void* Allocate(long bytes)
    {
        bytes = Rounded(bytes);
        if (bytes <= Reserved - _used)
        {
            _used += bytes;
            return _reserve + _used - bytes;
        }

        WasRefused = true;
        void* memory = heap.Allocate(bytes);
        WasRefused = false;
        return memory;
    }

    public override void Free(void* memory, long bytes)
    {
        if (memory < _reserve || memory >= _reserve + Reserved)
        {
            heap.Free(memory, bytes);
        }
    }

    /// <summary>Starts afresh with a reserve of so many bytes. All that it handed out must have been freed.</summary>
    public void Restart(long reserve)
    {
        _used = 0;
        WasRefused = false;
        if (reserve == Reserved)
        {
            return;
        }

        heap.Free(_reserve, Reserved);
        _reserve = null;
        Reserved = 0;
        _reserve = reserve == 0 ? null : (byte*)heap.Allocate(reserve);
        Reserved = reserve;

        // The system gives a page only when it is first written, which would otherwise be in the middle of a frame.
        for (long offset = 0; offset < reserve; offset += Environment.SystemPageSize)
        {
            _reserve[offset] = 0;
        }
    }
}
