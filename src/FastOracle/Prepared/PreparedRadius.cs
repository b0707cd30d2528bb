using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// What is known about one graph. It is laid out by slot, so it must be dropped or repaired when a point changes slot.
/// </summary>
internal sealed class PreparedRadius(Map map, NativeHeap heap, PreparedKey key) : IDisposable
{
    /// <summary>
    /// Each slot's connected piece. Slots in different pieces have no route, at this radius or a smaller.
    /// </summary>
    public NativeList<int> Pieces = new(heap);

    /// <summary>If it is kept, the id that each slot had when it was last brought up to date.</summary>
    public NativeList<int> Ids = new(heap);

    public PreparedKey Key => key;

    public double Radius { get; } = key.Radius;

    /// <summary>Of two that were prepared at one radius, the later has the larger number.</summary>
    public long Sequence { get; set; }

    /// <summary>All that it holds besides the pieces and the neighbourhoods.</summary>
    public List<IPreparedPart> Parts { get; } = [];

    /// <summary>Whether changes repair it.</summary>
    public bool IsKept { get; init; }

    /// <summary>A batch has built it for just its own graph. It has no pieces.</summary>
    public bool IsForOneCall { get; init; }

    /// <summary>If it is kept, the options to prepare it afresh with.</summary>
    public (long MemoryBudget, int Threads) Options { get; init; }

    /// <summary>The changes that it was repaired after.</summary>
    public long Repairs { get; set; }

    public PreparedState State { get; set; } = PreparedState.Current;

    public int PieceCount { get; set; }

    /// <summary>How many points there were.</summary>
    public int PointCount { get; set; }

    /// <summary>The map's clock when it was prepared.</summary>
    public long MapTime { get; set; }

    /// <summary>
    /// The layers that had an obstacle on then. A query that ignores one of them has hops that this lacks.
    /// </summary>
    public uint ObstacleLayers { get; set; }

    /// <summary>The layers that had a zone then.</summary>
    public uint ZoneLayers { get; set; }

    /// <summary>
    /// Whether a link was on then. Links were taken both ways, so that one table bounds both directions.
    /// </summary>
    public bool HadLinks { get; set; }

    /// <summary>Whether its landmarks bound the length of a route, and not only its cost.</summary>
    public bool MeasuresLength => ZoneLayers == 0 && !HadLinks;

    /// <summary>Setting one of these parts gives back the one before.</summary>
    public Landmarks? Landmarks { get; set => Replace(ref field, value); }

    public NeighbourLists? Neighbours { get; set => Replace(ref field, value); }

    /// <summary>
    /// If it serves only a rule of nearest neighbours, theirs. Its edges are then all that the rule allows.
    /// </summary>
    public Neighbourhoods? Neighbourhoods { get; set; }

    public EdgeList? Edges { get; set => Replace(ref field, value); }

    public RouteTable? Routes { get; set => Replace(ref field, value); }

    public Hierarchy? Hierarchy { get; set => Replace(ref field, value); }

    /// <summary>Whether no point has changed since it was built.</summary>
    public bool IsUntouched => State == PreparedState.Current && Repairs == 0;

    public PreparedInfo Info => new()
    {
        State = State,
        Pieces = PieceCount,
        Landmarks = Landmarks?.Count ?? 0,
        Edges = Edges?.Heads.Count ?? 0,
        Separators = Hierarchy?.Count ?? 0,
        Bytes = Bytes,
    };

    public long Bytes
    {
        get
        {
            long bytes = (((long)Pieces.Count + Ids.Count) * sizeof(int)) + (Neighbourhoods?.Bytes ?? 0);
            foreach (IPreparedPart part in Parts)
            {
                bytes += part.Bytes;
            }

            return bytes;
        }
    }

    /// <summary>Whether its graph holds every hop and link of a query's.</summary>
    public bool Covers(HopGraph graph)
    {
        ref readonly HopRules rules = ref graph.Rules;
        return Radius >= graph.MaxReach && (key.Neighbours == 0 || key.Neighbours == rules.Neighbourhoods?.Count)
            && (ObstacleLayers & rules.Map.IgnoredLayers) == 0
            && (ObstacleLayers == 0 || key.Clearance <= rules.Map.Clearance)
            && (key.IgnoredLayers & ~rules.Map.IgnoredLayers & map.Links.Layers.InUse) == 0;
    }

    /// <summary>
    /// Whether the reach, the shapes and the avoided points of a query that it covers take no hop away.
    /// </summary>
    public unsafe bool HasOnlyHopsOf(HopGraph graph)
    {
        ref readonly HopRules rules = ref graph.Rules;
        return Radius == graph.MaxReach && !graph.HasAvoided
            && (!graph.HasObstacles || (MapTime == map.Clock && rules.Map.OwnShapes == null
                && rules.Map.Clearance == key.Clearance && rules.Map.IgnoredLayers == key.IgnoredLayers));
    }

    /// <summary>No hop's length costs a query less than this share of what it cost here.</summary>
    public double ShareOfCost(in MapRules rules)
    {
        double share = 1;
        for (uint layers = ZoneLayers; layers != 0;)
        {
            int layer = Bits.Take(ref layers);
            share = key.WeightOf(layer) > 0 ? Math.Min(share, rules.WeightOf(layer) / key.WeightOf(layer)) : share;
        }

        return share;
    }

    /// <summary>Notes which id each slot has now.</summary>
    public unsafe void NoteIds(Tree tree)
    {
        Ids.Resize(tree.Blocks.Count * Block.Size);
        for (int block = 0; block < tree.Blocks.Count; block++)
        {
            new Span<int>(tree.BlockAt(block)->Ids, Block.Size).CopyTo(IdsOf(block));
        }
    }

    public Span<int> IdsOf(int block) => Ids.Span.Slice(block * Block.Size, Block.Size);

    public void Dispose()
    {
        (Landmarks, Neighbours, Edges, Routes, Hierarchy) = (null, null, null, null, null);
        Parts.ForEach(part => part.Dispose());
        Parts.Clear();
        Ids.Dispose();
        Pieces.Dispose();
        Neighbourhoods?.Dispose();
        Neighbourhoods = null;
        PieceCount = 0;
        State = PreparedState.Dropped;
    }

    private void Replace<T>(ref T? part, T? other) where T : class, IPreparedPart
    {
        if (part == other)
        {
            return;
        }

        if (part is not null)
        {
            Parts.Remove(part);
            part.Dispose();
        }

        if ((part = other) is not null)
        {
            Parts.Add(part);
        }
    }
}
