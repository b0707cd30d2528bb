namespace FastOracle.Memory;

/// <summary>
/// Maps non-negative keys to values in an arena, by linear probing. An absent key has the value 0. It is a mutable
/// struct: keep it in one field.
/// </summary>
internal unsafe struct HashTable(Arena arena)
{
    /// <summary>2^64 over the golden ratio, whose multiples spread keys most evenly.</summary>
    public const ulong Multiplier = 0x9E3779B97F4A7C15;

    private const long Vacant = -1;

    private Entry* _entries;
    private int _capacity; // 0 or a power of two, and at least twice the count

    public int Count { get; private set; }

    public readonly int this[long key] => _capacity == 0 ? 0 : Find(key)->Value;

    /// <summary>The place of a key's value, until the next key is added.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref int At(long key)
    {
        Debug.Assert(key >= 0);
        if (2L * Count >= _capacity)
        {
            Grow();
        }

        Entry* entry = Find(key);
        Count += entry->Key == Vacant ? 1 : 0;
        entry->Key = key;
        return ref entry->Value;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Entry* Find(long key)
    {
        int at = (int)((((ulong)key * Multiplier) >> 32) * (ulong)_capacity >> 32);
        while (_entries[at].Key != key && _entries[at].Key != Vacant)
        {
            at = (at + 1) & (_capacity - 1);
        }

        return _entries + at;
    }

    private void Grow()
    {
        if (_capacity == 1 << 30)
        {
            throw new InsufficientMemoryException($"A table cannot hold more than {Count} keys.");
        }

        var old = new ReadOnlySpan<Entry>(_entries, _capacity);
        int capacity = Math.Max(128, 2 * _capacity);
        _entries = arena.Allocate(capacity, new Entry { Key = Vacant });
        _capacity = capacity;
        foreach (Entry entry in old)
        {
            if (entry.Key != Vacant)
            {
                *Find(entry.Key) = entry;
            }
        }
    }

    private struct Entry
    {
        public long Key;
        public int Value;
    }
}
