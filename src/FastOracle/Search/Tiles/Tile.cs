namespace FastOracle.Search.Tiles;

/// <summary>A node of a square lattice, counted in steps from the low corner of the points' box.</summary>
internal readonly record struct Tile(int X, int Y)
{
    /// <summary>No tile of a frame has a larger coordinate, so that it packs.</summary>
    public const int Farthest = short.MaxValue;

    public int Packed
    {
        [MethodImpl(AggressiveInlining)]
        get => (Y << 16) + X;
    }

    [MethodImpl(AggressiveInlining)]
    public static Tile Unpack(int packed) => new(packed & Farthest, packed >> 16);

    [MethodImpl(AggressiveInlining)]
    public Tile Moved(int direction, int steps = 1) =>
        new(X + (steps * Compass.X(direction)), Y + (steps * Compass.Y(direction)));
}

/// <summary>The tiles from one corner to another. It may be empty.</summary>
internal readonly record struct TileRange(Tile Low, Tile High)
{
    public static TileRange None => new(default, new(-1, -1));

    [MethodImpl(AggressiveInlining)]
    public bool Holds(Tile tile) => ((tile.X - Low.X) | (High.X - tile.X) | (tile.Y - Low.Y) | (High.Y - tile.Y)) >= 0;
}

/// <summary>
/// The eight directions of a move, counterclockwise from east, so the odd ones are diagonal. A direction is taken
/// modulo eight, and a set of them is a byte.
/// </summary>
internal static class Compass
{
    public const int East = 0;
    public const int North = 2;
    public const int West = 4;
    public const int South = 6;
    public const int Count = 8;

    /// <summary>What is added to a direction to turn it a quarter of the way round, and half.</summary>
    public const int Left = 2;
    public const int Back = 4;

    private static ReadOnlySpan<sbyte> Steps => [1, 1, 0, -1, -1, -1, 0, 1];

    [MethodImpl(AggressiveInlining)]
    public static int X(int direction) => Steps[direction & (Count - 1)];

    [MethodImpl(AggressiveInlining)]
    public static int Y(int direction) => X(direction - Left);

    [MethodImpl(AggressiveInlining)]
    public static byte Bit(int direction) => (byte)(1 << (direction & (Count - 1)));

    [MethodImpl(AggressiveInlining)]
    public static bool IsDiagonal(int direction) => (direction & 1) != 0;
}

/// <summary>
/// The moves of a tile map: eight, or the four straight ones. Of routes that tie, a search takes those that make their
/// <em>leading</em> moves first: the diagonal ones or, without any, those along the first axis.
/// </summary>
internal readonly record struct MoveSet(bool HasDiagonals)
{
    /// <summary>The turn from a leading move to each of the two moves that branch off it.</summary>
    public int Branch => HasDiagonals ? 1 : Compass.Left;

    [MethodImpl(AggressiveInlining)]
    public bool Leads(int direction) => HasDiagonals ? Compass.IsDiagonal(direction) : Compass.Y(direction) == 0;

    /// <summary>The moves that follow one on open ground.</summary>
    public byte After(int direction) => (byte)(Compass.Bit(direction)
        | (Leads(direction) ? Compass.Bit(direction + Branch) | Compass.Bit(direction - Branch) : 0));

    /// <summary>In steps, the length of a way on open ground: the octile or the Manhattan distance.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Length(double x, double y) => double.MaxNative(Math.Abs(x), Math.Abs(y))
        + (double.MinNative(Math.Abs(x), Math.Abs(y)) * (HasDiagonals ? Math.Sqrt(2) - 1 : 1));

    /// <summary>
    /// The tile before another, on the way that comes to it from a third with its leading moves first.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Tile Before(Tile end, Tile start)
    {
        (int x, int y) = (end.X - start.X, end.Y - start.Y);
        bool movesX = HasDiagonals ? Math.Abs(x) >= Math.Abs(y) : y == 0;
        bool movesY = !HasDiagonals || Math.Abs(y) >= Math.Abs(x);
        return new(end.X - (movesX ? Math.Sign(x) : 0), end.Y - (movesY ? Math.Sign(y) : 0));
    }
}
