using FastOracle.Memory;

namespace FastOracle.Filling;

/// <summary>
/// An integer for each cell of an endless lattice, 0 until it is written. Neighbouring cells are hashed together as one
/// tile, so they share their misses of the cache. It is a mutable struct: keep it in one field.
/// </summary>
internal struct CellTable(Arena arena, Func<long, long, long, long> keyOfTile, int axes)
{
    private const int InTile = 16;

    private HashTable<long> _tiles = new(arena); // where each ends among the values
    private NativeList<int> _values = new(arena);
    private (long X, long Y, long Z) _latest = (long.MinValue, 0, 0);
    private int _latestEnd;

    public int this[long x, long y, long z]
    {
        [MethodImpl(AggressiveInlining)]
        get => EndOf(x, y, z) is int end and not 0 ? _values[end - 1 - PlaceOf(x, y, z)] : 0;
    }

    /// <summary>The place of a value, until the next call.</summary>
    public ref int At(long x, long y, long z)
    {
        if (EndOf(x, y, z) == 0)
        {
            _values.Resize(_values.Count + InTile);
            _values.Span[^InTile..].Clear();
            _tiles.At(keyOfTile(_latest.X, _latest.Y, _latest.Z)) = _latestEnd = _values.Count;
        }

        return ref _values[_latestEnd - 1 - PlaceOf(x, y, z)];
    }

    // A tile is four cells by four, or in space four by two by two.
    [MethodImpl(AggressiveInlining)]
    private readonly int PlaceOf(long x, long y, long z) =>
        (int)((x & 3) + ((axes == 2 ? y & 3 : (y & 1) + (2 * (z & 1))) * 4));

    [MethodImpl(AggressiveInlining)]
    private int EndOf(long x, long y, long z)
    {
        (x, y, z) = (x >> 2, y >> (axes == 2 ? 2 : 1), z >> 1);
        if (x != _latest.X || y != _latest.Y || z != _latest.Z)
        {
            (_latest, _latestEnd) = ((x, y, z), _tiles[keyOfTile(x, y, z)]);
        }

        return _latestEnd;
    }
}
