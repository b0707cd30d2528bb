using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>A hop that the veto has yet to hear of. The label that it would give is at least this one.</summary>
internal readonly record struct QueuedOffer(LabelRef From, LabelRef To, double Label);

/// <summary>
/// Offers in a ring of buckets by their keys (Dial's queue), which costs a tenth of what a heap does. An offer may come
/// up early, by a bucket's width or for lack of room, and never late.
/// </summary>
internal sealed unsafe class OfferQueue(Arena arena)
{
    /// <summary>A hop raises a key by up to twice its length, so the ring spans just over two hops.</summary>
    private const int BucketsForHop = 120;

    private const int Buckets = 256;
    private const int ChunkSize = 63;

    private Chunk** _buckets; // each one's newest chunk
    private Chunk* _spare;
    private long _open; // the bucket whose offers are due
    private double _firstKey; // where bucket 0 starts
    private double _width;

    public long Count { get; private set; }

    /// <summary>With more offers than this, the first come up at once.</summary>
    public long Room { get; set; }

    /// <summary>No offer's key is less; infinity if there is none.</summary>
    public double TopKey => Count == 0 ? double.PositiveInfinity
        : Count > Room || _buckets[_open & (Buckets - 1)] != null ? double.NegativeInfinity
        : _firstKey + ((_open + 1) * _width);

    /// <summary>The key at which the bucket that is due starts.</summary>
    public double Start => _firstKey + (_open * _width);

    public double BucketsForKey { get; private set; }

    public static int Farthest => Buckets - 1;

    public void Begin()
    {
        _buckets = null;
        _spare = null;
        Count = 0;
    }

    /// <summary>Call this before adding the offers of a point.</summary>
    public void Expect(double key, double longestHop)
    {
        _buckets = _buckets != null ? _buckets : (Chunk**)arena.Allocate<nint>(Buckets, 0);
        if (Count == 0)
        {
            (_firstKey, _open, _width) = (key, 0, longestHop / BucketsForHop);
            BucketsForKey = 1 / _width;
        }
    }

    /// <summary>Adds an offer, so many buckets after the one that is due.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(uint ahead, QueuedOffer offer)
    {
        Debug.Assert(ahead <= Farthest);
        Chunk** bucket = _buckets + ((_open + ahead) & (Buckets - 1));
        Chunk* chunk = *bucket;
        chunk = chunk == null || chunk->Count == ChunkSize ? Grow(bucket) : chunk;
        Chunk.OffersOf(chunk)[chunk->Count++] = offer;
        Count++;
    }

    /// <summary>Takes some of the first offers, or none. They stay in place until one is added.</summary>
    public Span<QueuedOffer> Take()
    {
        _open += _buckets[_open & (Buckets - 1)] == null ? 1 : 0;
        Chunk** bucket = _buckets + (_open & (Buckets - 1));
        Chunk* chunk = *bucket;
        if (chunk == null)
        {
            return [];
        }

        *bucket = chunk->Next;
        chunk->Next = _spare;
        _spare = chunk;
        Count -= chunk->Count;
        return new(Chunk.OffersOf(chunk), chunk->Count);
    }

    [MethodImpl(NoInlining)]
    private Chunk* Grow(Chunk** bucket)
    {
        int bytes = sizeof(Chunk) + (ChunkSize * sizeof(QueuedOffer));
        Chunk* chunk = _spare != null ? _spare : (Chunk*)arena.Allocate(bytes);
        _spare = _spare != null ? _spare->Next : null;
        *chunk = new() { Next = *bucket };
        return *bucket = chunk;
    }

    /// <summary>It is followed in memory by its offers.</summary>
    private struct Chunk
    {
        public Chunk* Next;
        public int Count;

        public static QueuedOffer* OffersOf(Chunk* chunk) => (QueuedOffer*)(chunk + 1);
    }
}
