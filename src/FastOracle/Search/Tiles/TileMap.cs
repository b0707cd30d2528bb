using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Tiles;

/// <summary>All that the chunks of a graph depend on, besides the points and the map.</summary>
internal readonly record struct TileKey(
    TileFrame Frame, double Clearance, uint IgnoredLayers, Direction Direction, bool HasObstacles, bool HasZones)
{
    public static TileKey Of(in TileFrame frame, HopGraph graph) => new(
        frame,
        graph.Rules.Map.Clearance,
        graph.Rules.Map.IgnoredLayers,
        graph.Rules.Direction,
        graph.HasObstacles,
        graph.HasZones);
}

/// <summary>
/// The chunks of one graph that a searcher has come to. They last from query to query, and one is loaded again after a
/// change near it.
/// </summary>
internal sealed unsafe class TileMap(SearchContext context, ChunkLoader loader) : IDisposable
{
    /// <summary>In steps: nothing farther from a chunk concerns it. That is its rim, a hop, and some to spare.</summary>
    private const int Concern = Chunk.Rim + 3;

    private readonly Arena _memory = new(context.Memory);
    private readonly ChangeLog _changes = context.Set.Changes;
    private Chunk** _current; // null where a chunk must be loaded
    private Chunk** _held;
    private int _columns;
    private long _seen;

    /// <summary>The default if it holds no graph.</summary>
    public TileKey Key { get; private set; }

    /// <summary>Becomes the map of the query's graph, keeping what it can.</summary>
    public void TurnTo(in TileKey key)
    {
        if (key != Key || !_changes.ReachesBackTo(_seen))
        {
            Key = default;
            _memory.Reset();
            _current = (Chunk**)_memory.Allocate<nint>(key.Frame.ChunkCount, 0);
            _held = (Chunk**)_memory.Allocate<nint>(key.Frame.ChunkCount, 0);
            _changes.KeepDetails();
            (Key, _columns, _seen) = (key, key.Frame.Columns, _changes.Count);
        }

        for (; _seen < _changes.Count; _seen++)
        {
            Forget(key.Frame.TilesIn(_changes[_seen].Box.Grown(key.Clearance + (Concern * key.Frame.Step))));
        }
    }

    /// <summary>The number of the chunk that holds a tile of the frame.</summary>
    [MethodImpl(AggressiveInlining)]
    public int NumberOf(Tile tile)
    {
        Debug.Assert((uint)tile.X < Key.Frame.Width && (uint)tile.Y < Key.Frame.Height);
        return ((tile.Y >> Chunk.Shift) * _columns) + (tile.X >> Chunk.Shift);
    }

    [MethodImpl(AggressiveInlining)]
    public Chunk* ChunkAt(Tile tile) => _current[NumberOf(tile)] is var chunk && chunk != null ? chunk : Load(tile);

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
                _current[(y * _columns) + x] = null;
            }
        }
    }

    [MethodImpl(NoInlining)]
    private Chunk* Load(Tile tile)
    {
        // It is not counted as work, so that a query's statistics do not depend on those before it.
        context.Counters.ThrowIfCancelled();
        int number = NumberOf(tile);
        Chunk* chunk = _held[number] != null ? _held[number] : _held[number] = _memory.Allocate<Chunk>(1);
        loader.Load(chunk, Key.Frame, tile);
        return _current[number] = chunk;
    }
}
