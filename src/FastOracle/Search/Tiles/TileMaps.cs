namespace FastOracle.Search.Tiles;

/// <summary>
/// A searcher's tile maps of the last few graphs, so that agents of several sizes can take turns on it.
/// </summary>
internal sealed class TileMaps(SearchContext context) : IDisposable
{
    private const int MostGraphs = 8;

    private readonly ChunkLoader _loader = new(context);
    private readonly TileMap?[] _maps = new TileMap[MostGraphs]; // the latest first

    /// <summary>The map of the query's graph, with the changes since its last use taken into account.</summary>
    public TileMap For(in TileFrame frame)
    {
        // A map of other tiles is of no use again unless the points change back, so its memory is taken first.
        var key = TileKey.Of(frame, context.Graph);
        int place = 0;
        while (place < MostGraphs - 1 && _maps[place] is TileMap held && held.Key != key
            && held.Key.Frame with { Moves = frame.Moves } == frame)
        {
            place++;
        }

        TileMap map = _maps[place] ?? new(context, _loader);
        Array.Copy(_maps, 0, _maps, 1, place);
        (_maps[0] = map).TurnTo(key);
        return map;
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose()
    {
        _loader.Dispose();
        foreach (TileMap? map in _maps)
        {
            map?.Dispose();
        }
    }
}
