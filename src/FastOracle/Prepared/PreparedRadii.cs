using FastOracle.Indexing;

namespace FastOracle.Prepared;

/// <summary>An oracle's prepared radii.</summary>
internal sealed class PreparedRadii : ISlotKeeper, IDisposable
{
    private const int DroppedRemembered = 64;

    private readonly List<PreparedRadius> _dropped = [];
    private long _added;

    /// <summary>Those that still hold, in order of radius.</summary>
    public List<PreparedRadius> Live { get; } = [];

    /// <summary>
    /// The least radius that knows the hops of a reach whatever the map, in lists of points or blocks.
    /// </summary>
    public PreparedRadius? Reaching(double reach)
    {
        foreach (PreparedRadius prepared in Live)
        {
            if (prepared.Radius >= reach && prepared.Neighbourhoods is null
                && (prepared.Edges is not null || prepared.Neighbours is not null))
            {
                return prepared;
            }
        }

        return null;
    }

    /// <summary>A radius of any size that was prepared for so many nearest neighbours.</summary>
    public PreparedRadius? WithNeighbours(int neighbours)
    {
        foreach (PreparedRadius prepared in Live)
        {
            if (prepared.Key.Neighbours == neighbours)
            {
                return prepared;
            }
        }

        return null;
    }

    /// <summary>The latest that was prepared at a radius.</summary>
    public PreparedInfo InfoOf(double radius) => Latest(_dropped, radius, Latest(Live, radius, null))?.Info ?? default;

    /// <summary>Whether a graph is prepared, or was.</summary>
    public bool Knows(PreparedKey key) => Live.Concat(_dropped).Any(prepared => prepared.Key.Names(key));

    /// <summary>
    /// Adds one in place of any for the same graph. Without a number in the sequence, it is the latest.
    /// </summary>
    public void Add(PreparedRadius prepared)
    {
        Live.EnsureCapacity(Live.Count + 1);
        _dropped.EnsureCapacity(DroppedRemembered + Live.Count + 1);
        Forget(other => other.Key.Names(prepared.Key));
        prepared.Sequence = prepared.Sequence > 0 ? prepared.Sequence : ++_added;
        (double, long) rank = (prepared.Radius, prepared.Sequence);
        Live.Insert(Live.FindLastIndex(other => rank.CompareTo((other.Radius, other.Sequence)) > 0) + 1, prepared);
    }

    public void Forget(Predicate<PreparedRadius> match)
    {
        Live.FindAll(match).ForEach(prepared => prepared.Dispose());
        Live.RemoveAll(match);
        _dropped.RemoveAll(match);
    }

    /// <summary>Gives back what a radius holds, and remembers that it was prepared.</summary>
    public void Drop(PreparedRadius prepared)
    {
        prepared.Dispose();
        Live.Remove(prepared);
        _dropped.Add(prepared);
        _dropped.RemoveRange(0, Math.Max(0, _dropped.Count - DroppedRemembered));
    }

    public void Dispose()
    {
        while (Live.Count > 0)
        {
            Drop(Live[0]);
        }
    }

    public void Vacated(int slot)
    {
        foreach (PreparedRadius prepared in Live)
        {
            prepared.State = prepared.IsKept ? PreparedState.Current : PreparedState.BoundsOnly;
            prepared.Edges?.Remove(slot);
        }
    }

    private static PreparedRadius? Latest(List<PreparedRadius> list, double radius, PreparedRadius? latest)
    {
        foreach (PreparedRadius prepared in list)
        {
            latest = prepared.Radius == radius && !(prepared.Sequence < latest?.Sequence) ? prepared : latest;
        }

        return latest;
    }
}
