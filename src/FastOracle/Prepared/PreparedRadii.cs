using FastOracle.Indexing;

namespace FastOracle.Prepared;

/// <summary>An oracle's prepared radii.</summary>
internal sealed class PreparedRadii : ISlotKeeper, IDisposable
{
    private const int DroppedRemembered = 64;

    private readonly List<PreparedRadius> _dropped = [];

    /// <summary>Those that still hold, in order of radius.</summary>
    public List<PreparedRadius> Live { get; } = [];

    /// <summary>The least prepared radius whose graph holds that of a reach, and of so many neighbours or 0.</summary>
    public PreparedRadius? Covering(double reach, int neighbours = 0)
    {
        foreach (PreparedRadius prepared in Live)
        {
            if (prepared.Radius >= reach
                && (prepared.Neighbourhoods is null || prepared.NearestNeighbours == neighbours))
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
            if (prepared.NearestNeighbours == neighbours)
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
