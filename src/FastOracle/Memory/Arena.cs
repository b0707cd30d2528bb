namespace FastOracle.Memory;

/// <summary>
/// Scratch memory for one thread. What it hands out never moves, and all of it is taken back at once. Its chunks are
/// kept, so work no larger than any before it asks the heap for nothing.
/// </summary>
internal sealed unsafe class Arena(MemorySource heap) : MemorySource, IDisposable
{
    private const long FirstChunk = 16 << 10;
    private const long LargestStep = 64 << 20;

    /// <summary>It grows by one part in so many, so that the searchers of many agents waste little.</summary>
    private const long GrowthShare = 8;

    private Chunk* _first;
    private Chunk* _current; // null, or the chunk that holds _next.._end
    private byte* _next;
    private byte* _end;

    /// <summary>The bytes of its chunks.</summary>
    public long Held { get; private set; }

    [MethodImpl(AggressiveInlining)]
    public override void* Allocate(long bytes)
    {
        bytes = Rounded(bytes);
        if (bytes > _end - _next)
        {
            Advance(bytes);
        }

        byte* memory = _next;
        _next += bytes;
        return memory;
    }

    public override void Free(void* memory, long bytes)
    {
    }

    /// <summary>Takes back everything handed out.</summary>
    public void Reset()
    {
        _current = null;
        _next = _end = null;
    }

    /// <summary>The same, and it makes sure that so many bytes can then be handed out.</summary>
    public void Reset(long room)
    {
        Reset();
        Advance(room);
    }

    public void Dispose()
    {
        Reset();
        Release(ref _first);
    }

    private void Advance(long bytes)
    {
        ref Chunk* spare = ref _current == null ? ref _first : ref _current->Next;
        ref Chunk* link = ref spare;
        while (link != null && link->Bytes - Alignment < bytes)
        {
            link = ref link->Next;
        }

        Chunk* chunk = link;
        if (chunk != null)
        {
            link = chunk->Next;
        }
        else
        {
            long least = Held < NativeHeap.HugePage ? FirstChunk : NativeHeap.HugePage;
            long step = Math.Clamp(Held / GrowthShare, least, LargestStep);
            long size = Math.Max(bytes + (bytes / GrowthShare) + Alignment, step);
            chunk = (Chunk*)heap.Allocate(size);
            chunk->Bytes = size;
            Held += size;
        }

        chunk->Next = spare;
        spare = _current = chunk;
        _next = (byte*)chunk + Alignment;
        _end = (byte*)chunk + chunk->Bytes;
    }

    private void Release(ref Chunk* chain)
    {
        while (chain != null)
        {
            Chunk* chunk = chain;
            chain = chunk->Next;
            Held -= chunk->Bytes;
            heap.Free(chunk, chunk->Bytes);
        }
    }

    private struct Chunk
    {
        public Chunk* Next;
        public long Bytes;
    }
}
