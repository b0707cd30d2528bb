namespace FastOracle.Indexing;

/// <summary>
/// The ids of the points that changed last, so that a paused search can tell if any concern its route.
/// </summary>
internal sealed class ChangeLog
{
    /// <summary>After more changes than this, checking a whole route again costs little beside them.</summary>
    public const int Size = 1024;

    private readonly int[] _ids = new int[Size];

    /// <summary>How many ids were ever noted.</summary>
    public long Count { get; private set; }

    /// <summary>How many calls they came in. The set's other versions are changes of the map or of values.</summary>
    public long Calls { get; private set; }

    /// <summary>How many of those calls removed points.</summary>
    public long Removals { get; set; }

    /// <summary>One of the last <see cref="Size"/> ids, by its place among all.</summary>
    public int this[long index] => _ids[index % Size];

    public void Note(ReadOnlySpan<long> ids)
    {
        Calls++;
        foreach (long id in ids)
        {
            _ids[Count++ % Size] = (int)id;
        }
    }
}
