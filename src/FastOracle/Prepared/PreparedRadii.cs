using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Prepared;

/// <summary>An oracle's prepared radii, and what changes of points and of the map leave of them.</summary>
internal sealed class PreparedRadii : ISlotKeeper, IMapWatcher, IDisposable
{
    private const int DroppedRemembered = 64;

    private readonly List<PreparedRadius> _dropped = [];

    /// <summary>Those that still hold, in order of radius.</summary>
    public List<PreparedRadius> Live { get; } = [];

    /// <summary>The least prepared radius that is at least <paramref name="reach"/>.</summary>
    public PreparedRadius? Covering(double reach)
    {
        foreach (PreparedRadius prepared in Live)
        {
            if (prepared.Radius >= reach)
            {
                return prepared;
            }
        }

        return null;
    }

    public PreparedInfo InfoOf(double radius) => (Find(Live, radius) ?? Find(_dropped, radius))?.Info ?? default;

    public void Add(PreparedRadius prepared)
    {
        Live.EnsureCapacity(Live.Count + 1);
        _dropped.EnsureCapacity(DroppedRemembered + Live.Count + 1);
        Forget(prepared.Radius);
        Live.Insert(Live.FindLastIndex(p => p.Radius < prepared.Radius) + 1, prepared);
    }

    public void Forget(double radius)
    {
        if ((Find(Live, radius) ?? Find(_dropped, radius)) is PreparedRadius prepared)
        {
            prepared.Dispose();
            Live.Remove(prepared);
            _dropped.Remove(prepared);
        }
    }

    /// <summary>
    /// Removes points. That only lengthens routes, so the bounds still hold, and the points that are left stay in their
    /// slots. Once half of them are gone the bounds are dropped, and the index may shrink.
    /// </summary>
    public void Remove(PointSet set, ReadOnlySpan<long> ids)
    {
        bool keep = Live.Count > 0 && 2L * (set.Count - ids.Length) >= Live[0].PointCount;
        set.Remove(ids, keep ? this : null);
        if (!keep)
        {
            Drop();
        }
    }

    /// <summary>Drops them all, as a point in a new place may open a shorter way.</summary>
    public void Drop() => Invalidate(0, long.MaxValue);

    public void Invalidate(long first, long last)
    {
        for (int i = 0; i < Live.Count;)
        {
            PreparedRadius prepared = Live[i];
            if (prepared.MapTime < first || prepared.MapTime > last)
            {
                i++;
                continue;
            }

            prepared.Dispose();
            Live.RemoveAt(i);
            _dropped.Add(prepared);
            _dropped.RemoveRange(0, Math.Max(0, _dropped.Count - DroppedRemembered));
        }
    }

    public void Dispose() => Drop();

    public void Vacated(int slot)
    {
        foreach (PreparedRadius prepared in Live)
        {
            prepared.State = PreparedState.BoundsOnly;
            prepared.Edges?.Remove(slot);
        }
    }

    private static PreparedRadius? Find(List<PreparedRadius> list, double radius)
    {
        foreach (PreparedRadius prepared in list)
        {
            if (prepared.Radius == radius)
            {
                return prepared;
            }
        }

        return null;
    }
}
