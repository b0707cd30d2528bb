using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// Up to sixteen neighbouring points: their ids, followed in memory by a column of sixteen doubles for each axis. An
/// unused lane has a negative id and NaN coordinates, so it fails every comparison and no kernel has a tail. A point's
/// <em>slot</em> is sixteen times its block's number, plus its lane. Blocks live in native memory alone.
/// </summary>
internal unsafe struct Block
{
    public const int Size = 16;
    public const int Shift = 4;
    public const int NoId = -1;

    public fixed int Ids[Size];

    public double* Columns
    {
        [MethodImpl(AggressiveInlining)]
        get => (double*)((Block*)Unsafe.AsPointer(ref this) + 1);
    }

    public Point this[int lane]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Columns + lane, Size);
    }

    [MethodImpl(AggressiveInlining)]
    public static int SlotOf(int number, int lane) => (number << Shift) + lane;

    [MethodImpl(AggressiveInlining)]
    public static int NumberOf(int slot) => slot >> Shift;

    [MethodImpl(AggressiveInlining)]
    public static int LaneOf(int slot) => slot & (Size - 1);

    public static int Bytes(int dimension) => sizeof(Block) + (dimension * Size * sizeof(double));

    public void Set(int lane, int id, Point point, int dimension)
    {
        Debug.Assert((uint)lane < Size);
        Ids[lane] = id;
        point.CopyTo(Columns + lane, dimension, Size);
    }

    public void Clear(int lane, int dimension)
    {
        double nan = double.NaN;
        Set(lane, NoId, new(&nan, 0), dimension);
    }

    public void ClearFrom(int lane, int dimension)
    {
        for (; lane < Size; lane++)
        {
            Clear(lane, dimension);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int dimension) => Specialization.Prefetch(Columns, dimension * Size * sizeof(double));
}
