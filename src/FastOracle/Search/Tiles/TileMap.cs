using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Tiles;

/// <summary>All that the chunks of a graph depend on, besides the points and the map.</summary>
internal readonly record struct TileKey(
    TileFrame Frame,
    double Clearance,
    uint IgnoredLayers,
    Direction OfLinks,
    bool HasObstacles,
    bool HasZones,
    bool KnowsGround)
{
    public static TileKey Of(in TileFrame frame, HopGraph graph) => new(
        frame,
        graph.Rules.Map.Clearance,
        graph.Rules.Map.IgnoredLayers,
        graph.HasLinks ? graph.Rules.Direction : default,
        graph.HasObstacles,
        graph.HasZones,
        new Ground(graph, frame).IsKnown);
}

/// <summary>
/// The chunks of one graph that a searcher has come to. They last from query to query, and one is loaded again after a
/// change near it. It also leads to the present search's labels, which lie in scratch memory.
/// </summary>
internal sealed unsafe class TileMap(SearchContext context, ChunkLoader loader) : IDisposable
{
    /// <summary>
    /// In steps: nothing farther from a chunk concerns it. That is its rim, a hop, and some to spare.
    /// </summary>
    private const int Concern = Chunk.Rim + 3;

    private readonly Arena _memory = new(context.Memory);
    private readonly ChangeLog _changes = context.Set.Changes;
    private Slot* _slots; // row by row
    private long _search;
    private int _columns;
    private long _seen;

    /// <summary>The default if it holds no graph.</summary>
    public TileKey Key { get; private set; }

    /// <summary>The page of labels that was taken last, or null.</summary>
    public LabelPage* LastPage { get; private set; }

    /// <summary>
    /// Starts a search, with no labels. It becomes the map of the query's graph, keeping what it can.
    /// </summary>
    public void TurnTo(in TileKey key)
    {
        _search++;
        LastPage = null;
        if (key != Key || !_changes.ReachesBackTo(_seen))
        {
            Key = default;
            _memory.Reset();
            _slots = _memory.Allocate<Slot>(key.Frame.ChunkCount, default);
            _changes.KeepDetails();
            (Key, _columns, _seen) = (key, key.Frame.Columns, _changes.Count);
        }

        for (; _seen < _changes.Count; _seen++)
        {
            Forget(key.Frame.TilesIn(_changes[_seen].Box.Grown(key.Clearance + (Concern * key.Frame.Step))));
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Chunk* ChunkAt(Tile tile) => SlotOf(tile)->Current is var chunk && chunk != null ? chunk : Load(tile);

    [MethodImpl(AggressiveInlining)]
    public LabelPage* PageAt(Tile tile) =>
        SlotOf(tile) is var slot && slot->Search == _search ? slot->Labels : AddPage(tile);

    [MethodImpl(AggressiveInlining)]
    public double* CostAt(Tile tile) => PageAt(tile)->Costs + LabelPage.IndexOf(tile);

    [MethodImpl(AggressiveInlining)]
    public int IdAt(Tile tile) => ChunkAt(tile)->Ids[Chunk.IndexOf(tile)];

    public void Dispose()
    {
        Key = default;
        _memory.Dispose();
    }

    private void Forget(TileRange tiles)
    {
        for (int y = tiles.Low.Y >> Chunk.Shift; y <= tiles.High.Y >> Chunk.Shift; y++)
        {
            for (int x = tiles.Low.X >> Chunk.Shift; x <= tiles.High.X >> Chunk.Shift; x++)
            {
                _slots[(y * _columns) + x].Current = null;
            }
        }
    }

    [MethodImpl(NoInlining)]
    private Chunk* Load(Tile tile)
    {
        // It is not counted as work, so that a query's statistics do not depend on those before it.
        context.Counters.ThrowIfCancelled();
        Slot* slot = SlotOf(tile);
        slot->Held = slot->Held != null ? slot->Held : _memory.Allocate<Chunk>(1);
        loader.Load(slot->Held, Key.Frame, tile);
        return slot->Current = slot->Held;
    }

    [MethodImpl(NoInlining)]
    private LabelPage* AddPage(Tile tile)
    {
        LabelPage* page = context.Scratch.Allocate<LabelPage>(1);
        page->Begin(tile, LastPage);
        SlotOf(tile)->Search = _search;
        return SlotOf(tile)->Labels = LastPage = page;
    }

    [MethodImpl(AggressiveInlining)]
    private Slot* SlotOf(Tile tile)
    {
        Debug.Assert((uint)tile.X < Key.Frame.Width && (uint)tile.Y < Key.Frame.Height);
        return _slots + (uint)(((tile.Y >> Chunk.Shift) * _columns) + (tile.X >> Chunk.Shift));
    }

    private struct Slot
    {
        /// <summary>Null if it must be loaded.</summary>
        public Chunk* Current;

        /// <summary>Its memory, or null.</summary>
        public Chunk* Held;

        /// <summary>The page of the search with this number.</summary>
        public LabelPage* Labels;
        public long Search;
    }
}
