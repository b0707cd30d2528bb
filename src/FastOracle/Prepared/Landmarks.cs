using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// Every slot's distances from a few far-flung points. The difference between two slots' distances from one of them is
/// a lower bound on the route between the two, at the prepared radius or any smaller one, and stays one when points
/// are removed. Each large piece has landmarks of its own in the same columns; the others hold the largest distance.
/// </summary>
/// <remarks>
/// A block's distances from one landmark lie side by side, so a search loads only the landmarks it uses. They are whole
/// numbers of a <see cref="Unit"/> in 16 bits, rounded down; or doubles where routes tie, since rounding hides which.
/// </remarks>
internal sealed unsafe class Landmarks : IPreparedPart
{
    public const int MaxCount = 64;

    /// <summary>A table that has to grow takes this share more, so that it seldom does.</summary>
    private const int SpareShare = 16;

    private readonly NativeHeap _heap;
    private int _capacity;

    /// <param name="heap">The memory.</param>
    /// <param name="blocks">The tree's blocks.</param>
    /// <param name="count">The landmarks.</param>
    /// <param name="isPrecise">It holds doubles.</param>
    /// <param name="largest">Larger distances count as this, which keeps every bound true.</param>
    public Landmarks(NativeHeap heap, int blocks, int count, bool isPrecise, double largest)
    {
        _heap = heap;
        Count = count;
        IsPrecise = isPrecise;
        Largest = largest;
        Unit = isPrecise ? 1 : largest / ushort.MaxValue;
        Table = (byte*)heap.Allocate(BytesFor(blocks, count, isPrecise));
        Blocks = _capacity = blocks;
    }

    public int Count { get; }

    public bool IsPrecise { get; }

    public double Unit { get; }

    /// <summary>No distance in the table is larger, in the points' own unit.</summary>
    public double Largest { get; }

    /// <summary>The same in multiples of <see cref="Unit"/>.</summary>
    public double Top => IsPrecise ? Largest : ushort.MaxValue;

    /// <summary>In those multiples, what a difference can exceed a route's cost by, through rounding down.</summary>
    public int Step => IsPrecise ? 0 : 1;

    public int Blocks { get; private set; }

    public long Bytes => BytesFor(Blocks, Count, IsPrecise);

    public byte* Table { get; private set; }

    public static long BytesFor(int blocks, int count, bool isPrecise) =>
        (long)blocks * Block.Size * count * (isPrecise ? sizeof(double) : sizeof(ushort));

    /// <summary>The sixteen distances of a block from a landmark.</summary>
    [MethodImpl(AggressiveInlining)]
    public void* Column(int block, int landmark) => Table + ((((long)block * Count) + landmark) << (IsPrecise ? 7 : 5));

    /// <summary>A slot's distance from a landmark, in multiples of <see cref="Unit"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(int slot, int landmark)
    {
        void* column = Column(Block.NumberOf(slot), landmark);
        return IsPrecise ? ((double*)column)[Block.LaneOf(slot)] : ((ushort*)column)[Block.LaneOf(slot)];
    }

    /// <summary>The same for a vector of lanes of a column.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV At<TV>(void* column, int lane) where TV : struct, IVector<TV> =>
        IsPrecise ? TV.Load((double*)column + lane) : TV.Load((ushort*)column + lane);

    /// <summary>Sets that distance, which may be too large or infinite.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(int slot, int landmark, double units)
    {
        void* column = Column(Block.NumberOf(slot), landmark);
        units = double.MinNative(units, Top);
        if (IsPrecise)
        {
            ((double*)column)[Block.LaneOf(slot)] = units;
        }
        else
        {
            ((ushort*)column)[Block.LaneOf(slot)] = (ushort)double.ConvertToIntegerNative<int>(units);
        }
    }

    /// <summary>Stores a block's distances, given in the points' own unit.</summary>
    public void Store(int block, int landmark, ReadOnlySpan<double> distances)
    {
        Specialization.Prefetch(Column(block + Tree.BlocksAhead, landmark));
        double perUnit = 1 / Unit;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Set(Block.SlotOf(block, lane), landmark, distances[lane] * perUnit);
        }
    }

    /// <summary>The best bound between two slots from a landmark that lies beyond the second.</summary>
    public double BoundFromBeyond(int from, int to)
    {
        double best = 0;
        for (int landmark = 0; landmark < Count; landmark++)
        {
            best = double.MaxNative(best, At(from, landmark) - At(to, landmark));
        }

        return best;
    }

    /// <summary>Sets the number of blocks. The distances of new ones are not set.</summary>
    public void Resize(int blocks)
    {
        if (blocks > _capacity)
        {
            int capacity = blocks + (blocks / SpareShare);
            byte* table = (byte*)_heap.Allocate(BytesFor(capacity, Count, IsPrecise));
            Buffer.MemoryCopy(Table, table, Bytes, Bytes);
            Dispose();
            Table = table;
            _capacity = capacity;
        }

        Blocks = blocks;
    }

    public void Dispose()
    {
        _heap.Free(Table, BytesFor(_capacity, Count, IsPrecise));
        Table = null;
    }
}
