using FastOracle.Graphs;
using FastOracle.Maps;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// The zones, if they are one cost grid with a cell centred on each tile. A move then costs its length times the mean
/// of its two tiles' factors, and the graph need not be asked. The default says that they are not.
/// </summary>
internal readonly unsafe struct Ground
{
    private readonly double* _factors; // of the first tile
    private readonly nint _width;
    private readonly double _halfWeight;

    public Ground(HopGraph graph, in TileFrame frame)
    {
        Shape* zone = graph.OnlyCostGrid;
        if (frame.IsCentredIn(zone, out int firstCell))
        {
            _width = zone->Grid->Field.Frame.Width;
            _factors = zone->Grid->Factors + firstCell;
            _halfWeight = 0.5 * graph.Rules.Map.WeightOf(zone->Header.Layer);
        }
    }

    public bool IsKnown => _factors != null;

    /// <summary>What the grid multiplies the length of the move between two tiles by.</summary>
    [MethodImpl(AggressiveInlining)]
    public double FactorOf(Tile from, Tile to) => 1 + ((At(from) - 1 + (At(to) - 1)) * _halfWeight);

    /// <summary>Whether some moves from a tile all lead to tiles of its own factor.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsEven(Tile tile, uint moves)
    {
        while (moves != 0)
        {
            if (At(tile.Moved(Bits.Take(ref moves))) != At(tile))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private double At(Tile tile) => _factors[(tile.Y * _width) + tile.X];
}
