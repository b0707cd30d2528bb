using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>The best way that was found to a tile.</summary>
internal struct TileLabel
{
    /// <summary>As a direction: the way came by a link from its parent.</summary>
    public const byte ByLink = Compass.Count;

    /// <summary>As a direction: the way came from the source, and has no parent.</summary>
    public const byte FromSource = ByLink + 1;

    public double Cost;
    private short _parentX;
    private short _parentY;

    /// <summary>That of its last move.</summary>
    public byte Direction;

    public bool IsScanned;

    public readonly Tile Parent => new(_parentX, _parentY);

    [MethodImpl(AggressiveInlining)]
    public void Become(double cost, Tile parent, int direction) =>
        (Cost, _parentX, _parentY, Direction, IsScanned) =
            (cost, (short)parent.X, (short)parent.Y, (byte)direction, false);
}

/// <summary>
/// One search's labels, in a page for each chunk that it comes to. A search labels few of a page's tiles, so it clears
/// only a bit for each. It is a mutable struct: keep it in one field.
/// </summary>
internal unsafe struct TileLabels(TileMap map, Arena arena)
{
    private SparseArray<nint> _pages = new(arena);

    /// <summary>A tile's label. A new one has an infinite cost.</summary>
    [MethodImpl(AggressiveInlining)]
    public TileLabel* Touch(Tile tile)
    {
        var page = (uint*)_pages[map.NumberOf(tile)];
        page = page != null ? page : AddPage(tile);
        (int x, int y) = (tile.X & (Chunk.Side - 1), tile.Y & (Chunk.Side - 1));
        TileLabel* label = (TileLabel*)(page + Chunk.Side) + (y * Chunk.Side) + x;
        if ((page[y] & (1u << x)) == 0)
        {
            page[y] |= 1u << x;
            label->Cost = double.PositiveInfinity;
        }

        return label;
    }

    /// <summary>Adds the ids of the tiles that have labels.</summary>
    public readonly void List(ref NativeList<long> ids)
    {
        TileFrame frame = map.Key.Frame;
        for (int number = 0; number < frame.ChunkCount; number++)
        {
            var page = (uint*)_pages[number];
            (int row, int column) = Math.DivRem(number, frame.Columns);
            for (int y = 0; page != null && y < Chunk.Side; y++)
            {
                for (uint tiles = page[y]; tiles != 0;)
                {
                    ids.Add(map.IdAt(new((column * Chunk.Side) + Bits.Take(ref tiles), (row * Chunk.Side) + y)));
                }
            }
        }
    }

    [MethodImpl(NoInlining)]
    private uint* AddPage(Tile tile)
    {
        var page = (uint*)arena.Allocate(Chunk.Side * (sizeof(uint) + (Chunk.Side * sizeof(TileLabel))));
        new Span<uint>(page, Chunk.Side).Clear();
        _pages.At(map.NumberOf(tile)) = (nint)page;
        return page;
    }
}
