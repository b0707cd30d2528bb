namespace FastOracle.Maps;

/// <summary>What every obstacle, zone and link starts with.</summary>
internal struct ItemHeader
{
    /// <summary>The caller's id for it; -1 for a query's own shape.</summary>
    public long Id;

    /// <summary>The map's clock when it was added. Wherever order could change a route, items go by this.</summary>
    public long Added;

    /// <summary>
    /// Tells which prepared radii rely on it. A shape is in those prepared since this time, if it is on. A link may be
    /// missing from those prepared up to this time.
    /// </summary>
    public long Since;

    public MapItemKind Kind;
    public byte Layer;
    public bool IsOn;

    /// <summary>Whether it counts for a query that ignores some layers.</summary>
    public readonly bool Counts(uint ignoredLayers) => IsOn && (ignoredLayers & (1u << Layer)) == 0;
}

/// <summary>How many items are on in each layer.</summary>
internal sealed class LayerCounts
{
    public const int Layers = 32;

    private readonly int[] _counts = new int[Layers];

    /// <summary>A bit for each layer that has any.</summary>
    public uint InUse { get; private set; }

    public void Add(int layer, int change)
    {
        _counts[layer] += change;
        InUse = _counts[layer] > 0 ? InUse | (1u << layer) : InUse & ~(1u << layer);
    }
}
