namespace FastOracle.Memory;

internal static class Hashing
{
    /// <summary>2^64 over the golden ratio, whose multiples spread keys most evenly.</summary>
    public const ulong Multiplier = 0x9E3779B97F4A7C15;
}

/// <summary>
/// Maps non-negative keys to values in an arena. An absent key has the value 0. It grows by splitting one small page
/// (extendible hashing), so no insert is slow and no old table is left behind. It is a mutable struct: keep it in one
/// field.
/// </summary>
internal unsafe struct HashTable<TKey>(Arena arena) where TKey : unmanaged, IBinaryInteger<TKey>
{
    // A hash's high half chooses the page, and its lowest bits the place in that from which probing starts.
    private const int PageSize = 256;
    private const int MostInPage = 3 * PageSize / 4;

    private Page** _directory;
    private int _depth; // the directory has 2 to this power of entries

    public int Count { get; private set; }

    private static TKey Vacant => TKey.AllBitsSet;

    public readonly int this[TKey key] => _directory == null ? 0 : Find(PageOf(Hash(key)), key)->Value;

    /// <summary>The place of a key's value, until the next key is added.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref int At(TKey key)
    {
        Debug.Assert(!TKey.IsNegative(key));
        ulong hash = Hash(key);
        while (_directory == null || PageOf(hash)->Count == MostInPage)
        {
            Grow(hash);
        }

        Page* page = PageOf(hash);
        Entry* entry = Find(page, key);
        int added = entry->Key == Vacant ? 1 : 0;
        Count += added;
        page->Count += added;
        entry->Key = key;
        return ref entry->Value;
    }

    /// <summary>Lists its keys in the arena.</summary>
    public readonly ReadOnlySpan<TKey> ListKeys()
    {
        var keys = new NativeList<TKey>(arena);
        for (long at = 0; _directory != null && at < 1L << _depth; at += 1L << (_depth - _directory[at]->Depth))
        {
            foreach (Entry entry in new Span<Entry>(Page.EntriesOf(_directory[at]), PageSize))
            {
                keys.AddRange(entry.Key == Vacant ? [] : [entry.Key]);
            }
        }

        return keys.Span;
    }

    [MethodImpl(AggressiveInlining)]
    private static ulong Hash(TKey key)
    {
        ulong hash = ulong.CreateTruncating(key) * Hashing.Multiplier;
        hash = (hash ^ (hash >> 32)) * Hashing.Multiplier;
        return hash ^ (hash >> 32);
    }

    [MethodImpl(AggressiveInlining)]
    private static Entry* Find(Page* page, TKey key)
    {
        Entry* entries = Page.EntriesOf(page);
        nint at = (nint)(Hash(key) % PageSize);
        while (entries[at].Key != key && entries[at].Key != Vacant)
        {
            at = (at + 1) & (PageSize - 1);
        }

        return entries + at;
    }

    private static void Clear(Page* page, int depth)
    {
        *page = new() { Depth = depth };
        new Span<Entry>(Page.EntriesOf(page), PageSize).Fill(new() { Key = Vacant });
    }

    [MethodImpl(AggressiveInlining)]
    private readonly Page* PageOf(ulong hash) => _directory[hash >> 32 >> (32 - _depth)];

    private readonly Page* NewPage(int depth)
    {
        var page = (Page*)arena.Allocate(sizeof(Page) + (PageSize * sizeof(Entry)));
        Clear(page, depth);
        return page;
    }

    [MethodImpl(NoInlining)]
    private void Grow(ulong hash)
    {
        if (_directory == null)
        {
            _directory = (Page**)arena.Allocate(1, (nint)NewPage(0));
            return;
        }

        Page* low = PageOf(hash);
        if (low->Depth == _depth)
        {
            var directory = (Page**)arena.Allocate<nint>(2L << _depth);
            for (long i = 0; i < 2L << _depth; i++)
            {
                directory[i] = _directory[i / 2];
            }

            _directory = directory;
            _depth++;
        }

        // The later half of the entries that lead to the full page get a new one.
        int half = 1 << (_depth - low->Depth - 1);
        long first = (long)(hash >> 32 >> (32 - _depth)) & -(2L * half);
        new Span<nint>(_directory + first + half, half).Fill((nint)NewPage(low->Depth + 1));
        Span<Entry> old = stackalloc Entry[PageSize];
        new Span<Entry>(Page.EntriesOf(low), PageSize).CopyTo(old);
        Clear(low, low->Depth + 1);
        foreach (Entry entry in old)
        {
            if (entry.Key != Vacant)
            {
                Page* page = PageOf(Hash(entry.Key));
                *Find(page, entry.Key) = entry;
                page->Count++;
            }
        }
    }

    /// <summary>It is followed in memory by its entries, whose hashes share their highest bits.</summary>
    private struct Page
    {
        public int Count;

        /// <summary>How many bits they share.</summary>
        public int Depth;

        public static Entry* EntriesOf(Page* page) => (Entry*)(page + 1);
    }

    private struct Entry
    {
        public TKey Key;
        public int Value;
    }
}
