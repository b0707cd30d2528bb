using System.Buffers.Binary;
using System.Runtime.Intrinsics;

namespace FastOracle.Search.Tiles;

/// <summary>
/// The hops of a square of tiles, as a set of moves for each. A tile is <em>even</em> if all of its moves cost the same
/// for their length, and no link leaves it. The arrays have a rim, so that they hold all that decides which moves are
/// worth making. Chunks live in native memory alone.
/// </summary>
internal unsafe struct Chunk
{
    public const int Shift = 5;
    public const int Side = 1 << Shift;

    /// <summary>The tiles of its outer ring know only some of their moves, and serve the inner ring.</summary>
    public const int Rim = 2;

    public const int Stride = Side + (2 * Rim);
    public const int Area = Stride * Stride;

    /// <summary>
    /// For each straight direction and each line along it: a bit for each tile at which a run must stop, because it
    /// turns there or can go no farther. The bits rise in the direction of the run.
    /// </summary>
    public fixed uint Stops[4 * Side];

    /// <summary>The moves into a tile after which others are worth making than on open ground.</summary>
    public fixed byte Turns[Area];

    /// <summary>Those others, after any move.</summary>
    public fixed byte Forced[Area];

    public fixed byte Moves[Area];

    /// <summary>The moves of an even tile, and none of any other.</summary>
    public fixed byte EvenMoves[Area];

    /// <summary>The lowest id on each tile, or -1.</summary>
    public fixed int Ids[Area];

    /// <summary>Some tile holds several points.</summary>
    public bool HasCopies;

    [MethodImpl(AggressiveInlining)]
    public static int IndexOf(Tile tile) => (((tile.Y & (Side - 1)) + Rim) * Stride) + (tile.X & (Side - 1)) + Rim;

    /// <summary>What a move adds to an index.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int OffsetOf(int direction) => (Compass.Y(direction) * Stride) + Compass.X(direction);

    /// <summary>The stops of a line in a straight direction.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref uint StopsOf(int direction, int line) => ref Stops[(direction * (Side / 2)) + (line & (Side - 1))];

    /// <summary>The moves that are worth making after a move into a tile.</summary>
    [MethodImpl(NoInlining)]
    public uint Successors(Tile tile, int direction, MoveSet moves) => Successors(IndexOf(tile), direction, moves)[0];

    /// <summary>Works out the turns and the stops from the moves.</summary>
    public void FindStops(MoveSet moves)
    {
        new Span<byte>(Unsafe.AsPointer(ref Turns[0]), Area).Clear();
        new Span<byte>(Unsafe.AsPointer(ref Forced[0]), Area).Clear();
        for (int direction = 0; direction < Compass.Count; direction += moves.Branch)
        {
            var bit = Vector256.Create(Compass.Bit(direction));
            var usual = Vector256.Create(moves.After(direction));
            for (int y = 0; y < Side; y++)
            {
                int index = IndexOf(new(0, y));
                Vector256<byte> others = Vector256.AndNot(Successors(index, direction, moves), usual);
                Vector256<byte> turns = Vector256.IsZero(Vector256.LoadUnsafe(ref EvenMoves[index]))
                    | ~Vector256.IsZero(others);
                (Vector256.LoadUnsafe(ref Turns[index]) | (turns & bit)).StoreUnsafe(ref Turns[index]);
                (Vector256.LoadUnsafe(ref Forced[index]) | others).StoreUnsafe(ref Forced[index]);
                if (!Compass.IsDiagonal(direction))
                {
                    uint stops = (turns | Vector256.IsZero(Vector256.LoadUnsafe(ref Moves[index]) & bit))
                        .ExtractMostSignificantBits();
                    StopsOf(direction, direction == Compass.South ? ~y : y) =
                        direction == Compass.West ? Reversed(stops) : stops;
                }
            }
        }

        Transpose((uint*)Unsafe.AsPointer(ref StopsOf(Compass.North, 0)));
        Transpose((uint*)Unsafe.AsPointer(ref StopsOf(Compass.South, 0)));
    }

    // For a row of tiles from an index on. It leaves out a move if the tile before has another way to its end that is
    // shorter, or as short with its leading move first.
    [MethodImpl(AggressiveInlining)]
    private Vector256<byte> Successors(int index, int direction, MoveSet moves)
    {
        byte* even = (byte*)Unsafe.AsPointer(ref EvenMoves[index]);
        Vector256<byte> needless = Vector256.Create(Compass.Bit(direction + Compass.Back))
            | Needless(even, direction, 1, moves) | Needless(even, direction, -1, moves);
        return Vector256.AndNot(Vector256.LoadUnsafe(ref Moves[index]), needless & Vector256.Load(even));
    }

    // The moves to one side, 1 for the left and -1 for the right, that the tile before makes needless.
    [MethodImpl(AggressiveInlining)]
    private static Vector256<byte> Needless(byte* even, int direction, int side, MoveSet moves)
    {
        (int half, int square, int sharp) = (direction + side, direction + (2 * side), direction + (3 * side));
        byte* before = even - OffsetOf(direction);
        if (!moves.HasDiagonals)
        {
            return moves.Leads(direction) ? default
                : Only(square, Has(before, square) & Has(before + OffsetOf(square), direction));
        }

        Vector256<byte> veers = Has(before, half);
        return Compass.IsDiagonal(direction)
            ? Only(square, veers & Has(before + OffsetOf(half), half)) | Only(sharp, veers)
            : Only(half, veers & Has(even + OffsetOf(square), direction)) | Only(square, veers)
                | Only(sharp, Has(before, square));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<byte> Has(byte* moves, int direction) =>
        ~Vector256.IsZero(Vector256.Load(moves) & Vector256.Create(Compass.Bit(direction)));

    [MethodImpl(AggressiveInlining)]
    private static Vector256<byte> Only(int direction, Vector256<byte> where) =>
        where & Vector256.Create(Compass.Bit(direction));

    private static uint Reversed(uint bits)
    {
        bits = ((bits >> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
        bits = ((bits >> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
        return BinaryPrimitives.ReverseEndianness(((bits >> 4) & 0x0F0F0F0F) | ((bits & 0x0F0F0F0F) << 4));
    }

    // Swaps the rows and columns of a square of bits: its two off-diagonal quarters, then theirs, and so on.
    private static void Transpose(uint* rows)
    {
        uint lowHalves = ushort.MaxValue;
        for (int half = Side / 2; half > 0; half >>= 1, lowHalves ^= lowHalves << half)
        {
            for (int row = 0; row < Side; row = (row + half + 1) & ~half)
            {
                uint differing = ((rows[row] >> half) ^ rows[row + half]) & lowHalves;
                rows[row] ^= differing << half;
                rows[row + half] ^= differing;
            }
        }
    }
}
