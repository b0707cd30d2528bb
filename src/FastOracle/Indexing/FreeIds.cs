using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// A set of ids that gives up its lowest first: a bit for each, under a bit for each word of those, and so on up to one
/// word. It never copies itself to grow, so no single change is slow.
/// </summary>
internal sealed class FreeIds(NativeHeap heap) : IDisposable
{
    private const int Levels = 5; // 64^5 is more than there are ids
    private const int WordBits = 64;

    private readonly SparseArray<ulong>[] _levels = [new(heap), new(heap), new(heap), new(heap), new(heap)];
    private int _reserved;

    public int Count { get; private set; }

    /// <summary>Makes sure that adding an id below a bound cannot fail.</summary>
    public void Reserve(int bound)
    {
        for (; _reserved < bound; _reserved += WordBits)
        {
            for (int level = 0, id = _reserved; level < Levels; level++)
            {
                _ = _levels[level].At(id >>= 6);
            }
        }
    }

    public bool Contains(int id) => (_levels[0][id >> 6] & (1UL << id)) != 0;

    public void Add(int id)
    {
        Count++;
        for (int level = 0; level < Levels; level++, id >>= 6)
        {
            _levels[level].At(id >> 6) |= 1UL << id;
        }
    }

    public void Remove(int id)
    {
        Count--;
        for (int level = 0; level < Levels && (_levels[level].At(id >> 6) &= ~(1UL << id)) == 0; level++)
        {
            id >>= 6;
        }
    }

    /// <summary>The lowest that is at least some id. There must be one.</summary>
    public int LowestFrom(int id)
    {
        int level = 0;
        for (; _levels[level][id >> 6] >> id == 0; level++)
        {
            id = (id >> 6) + 1;
        }

        for (id += BitOperations.TrailingZeroCount(_levels[level][id >> 6] >> id); level > 0;)
        {
            id = (id << 6) + BitOperations.TrailingZeroCount(_levels[--level][id]);
        }

        return id;
    }

    public int TakeLowest()
    {
        int lowest = LowestFrom(0);
        Remove(lowest);
        return lowest;
    }

    public void Dispose()
    {
        foreach (ref SparseArray<ulong> level in _levels.AsSpan())
        {
            level.Dispose();
        }
    }
}
