using FastOracle.Memory;

namespace FastOracle.Search.Tiles;

/// <summary>A way to a tile, which is stale once the tile has a better one.</summary>
/// <param name="Cost">Its cost.</param>
/// <param name="Tile">The tile, packed.</param>
/// <param name="Direction">Its last move, as a <see cref="LabelPage"/> has it.</param>
internal readonly record struct Way(double Cost, int Tile, int Direction);

/// <summary>
/// Dial's queue: a ring of buckets, each for the keys within some width, which give out their ways first come, first
/// served. Keys beyond the ring wait in a heap. It is a mutable struct: keep it in one field.
/// </summary>
internal unsafe struct TileQueue(Arena arena, double width)
{
    /// <summary>With its header, a page then fills a kilobyte.</summary>
    public const int WaysInPage = 63;

    private const int Ring = 512;
    private const int WordBits = 64;

    private readonly Bucket* _ring = arena.Allocate<Bucket>(Ring, default);
    private readonly ulong* _inUse = arena.Allocate(Ring / WordBits, 0UL); // a bit for each bucket that has a page
    private readonly double _perWidth = 1 / width;
    private BinaryHeap<Keyed<Way>> _beyond = new(arena);
    private Page* _spare;
    private int _pagesInUse;
    private double _base = double.NegativeInfinity; // the least key of bucket 0
    private double _current; // the number of the lowest bucket
    private Way* _next; // in the first page of that bucket
    private Page* _reading;

    [MethodImpl(AggressiveInlining)]
    public void Push(double key, Way way)
    {
        double number = double.MaxNative((key - _base) * _perWidth, _current);
        if (number >= _current + Ring)
        {
            PushBeyond(key, way);
            return;
        }

        Bucket* bucket = BucketOf(number);
        Page* page = bucket->Last;
        page = page != null && page->End < (Way*)(page + 1) + WaysInPage ? page : AddPage(bucket);
        *page->End++ = way;
    }

    /// <summary>
    /// Takes up to a page of the lowest bucket's ways, which are the caller's until the next call. Null if no key can
    /// be under a cutoff.
    /// </summary>
    public Way* Pop(double cutoff, out int count)
    {
        count = 0;
        if ((_reading == null || _next == _reading->End) && !TryTurnPage(cutoff))
        {
            return null;
        }

        count = (int)(_reading->End - _next);
        return (_next += count) - count;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Bucket* BucketOf(double number) =>
        _ring + (double.ConvertToIntegerNative<long>(number) & (Ring - 1));

    [MethodImpl(NoInlining)]
    private void PushBeyond(double key, Way way) => _beyond.Push(new(key, way));

    [MethodImpl(NoInlining)]
    private Page* AddPage(Bucket* bucket)
    {
        Page* page = _spare != null ? _spare : (Page*)arena.Allocate(sizeof(Page) + (WaysInPage * sizeof(Way)));
        _spare = _spare != null ? _spare->Next : null;
        *page = new() { End = (Way*)(page + 1) };
        (bucket->Last == null ? ref bucket->First : ref bucket->Last->Next) = page;
        _inUse[(bucket - _ring) / WordBits] |= 1UL << (int)(bucket - _ring);
        _pagesInUse++;
        return bucket->Last = page;
    }

    [MethodImpl(NoInlining)]
    private bool TryTurnPage(double cutoff)
    {
        if (_reading != null)
        {
            DropFirstPage(BucketOf(_current));
            _reading = null;
        }

        if (BucketOf(_current)->First == null)
        {
            double waiting = Math.Floor((_beyond.TopKey - _base) * _perWidth);
            (_base, _current) = _pagesInUse == 0 ? (_beyond.TopKey, 0) : (_base, Math.Min(NextInUse(), waiting));

            // One bucket is left to spare, for the rounding of their numbers.
            if (!((cutoff - _base) * _perWidth > _current - 1))
            {
                return false;
            }

            while ((_beyond.TopKey - _base) * _perWidth < _current + 1)
            {
                (double key, Way way) = _beyond.Pop();
                Push(key, way);
            }
        }

        _reading = BucketOf(_current)->First;
        _next = (Way*)(_reading + 1);
        return true;
    }

    private void DropFirstPage(Bucket* bucket)
    {
        Page* spent = bucket->First;
        bucket->First = spent->Next;
        if (spent->Next == null)
        {
            bucket->Last = null;
            _inUse[(bucket - _ring) / WordBits] &= ~(1UL << (int)(bucket - _ring));
        }

        spent->Next = _spare;
        _spare = spent;
        _pagesInUse--;
    }

    // The number of the next bucket that has a page. There must be one.
    private readonly long NextInUse()
    {
        long number = double.ConvertToIntegerNative<long>(_current);
        ulong ahead;
        while ((ahead = _inUse[(number & (Ring - 1)) / WordBits] >> (int)number) == 0)
        {
            number = (number | (WordBits - 1)) + 1;
        }

        return number + BitOperations.TrailingZeroCount(ahead);
    }

    private struct Bucket
    {
        public Page* First;
        public Page* Last;
    }

    /// <summary>Its ways follow it.</summary>
    private struct Page
    {
        public Page* Next;
        public Way* End;
    }
}
