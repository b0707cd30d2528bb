using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// A set of ids that gives up its lowest first: a bit for each, under a bit for each word of those, and so on up to one
/// word. It never copies itself to grow, so no single change is slow.
/// </summary>
internal sealed class FreeIds(NativeHeap heap) : IDisposable
{
    private const int Levels = 5; // 64^5 is more than there are ids

    private readonly SparseArray<ulong>[] _levels = [new(heap), new(heap), new(heap), new(heap), new(heap)];

    public int Count { get; private set; }

    /// <summary>Makes sure that adding this id cannot fail.</summary>
    public void Reserve(int id)
    {
        for (int level = 0; level < Levels; level++)
        {
            _ = _levels[level].At(id >>= 6);
        }
    }

    public void Add(int id)
    {
        Count++;
        for (int level = 0; level < Levels; level++, id >>= 6)
        {
            _levels[level].At(id >> 6) |= 1UL << id;
        }
    }

    public int TakeLowest()
    {
        Debug.Assert(Count > 0);
        Count--;
        int lowest = 0;
        for (int level = Levels - 1; level >= 0; level--)
        {
            lowest = (lowest << 6) + BitOperations.TrailingZeroCount(_levels[level][lowest]);
        }

        for (int level = 0, id = lowest; level < Levels && (_levels[level].At(id >> 6) &= ~(1UL << id)) == 0; level++)
        {
            id >>= 6;
        }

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
