namespace FastOracle.Memory;

/// <summary>
/// Scratch memory for one thread. What it hands out never moves, and all of it is taken back at once. Its chunks are
/// kept and tried in the order of their making, so work that it has done before asks the heap for nothing.
/// </summary>
internal sealed unsafe class Arena(MemorySource heap) : MemorySource, IDisposable
{
    private const long FirstChunk = 16 << 10;
    private const long LargestStep = 64 << 20;

    /// <summary>It grows by one part in so many, so that the searchers of many agents waste little.</summary>
    private const long GrowthShare = 8;

    private Chunk* _first;
    private Chunk* _current; // null, or a chunk up to which all are in use
    private long _round; // the count of resets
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
        _round++;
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
        ref Chunk* link = ref _current == null ? ref _first : ref _current->Next;
        for (bool areAllInUse = true; link != null; link = ref link->Next)
        {
            if (link->Round != _round && link->Bytes - Alignment >= bytes)
            {
                break;
            }

            areAllInUse &= link->Round == _round;
            _current = areAllInUse ? link : _current;
        }

        if (link == null)
        {
            long least = Held < NativeHeap.HugePage ? FirstChunk : NativeHeap.HugePage;
            long step = Math.Clamp(Held / GrowthShare, least, LargestStep);
            long size = Math.Max(bytes + (bytes / GrowthShare) + Alignment, step);
            link = (Chunk*)heap.Allocate(size);
            *link = new() { Bytes = size };
            Held += size;
        }

        link->Round = _round;
        _next = (byte*)link + Alignment;
        _end = (byte*)link + link->Bytes;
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

        /// <summary>The last in which it was used.</summary>
        public long Round;
    }
}
