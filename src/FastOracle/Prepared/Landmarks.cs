using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Prepared;

/// <summary>
/// Every slot's distances from a few far-flung points. The difference between two slots' distances from one of them is
/// a lower bound on the route between the two, at the prepared radius or any smaller one, and stays one when points
/// are removed. Each connected piece has landmarks of its own in the same columns; a piece without any holds zeros.
/// </summary>
/// <remarks>
/// A block's distances from one landmark lie side by side, so a search loads only the landmarks it uses. They are
/// floats, in multiples of <see cref="Unit"/>; or doubles where routes tie, since a float's error hides which tie.
/// </remarks>
internal sealed unsafe class Landmarks : IDisposable
{
    public const int MaxCount = 64;

    private readonly NativeHeap _heap;

    public Landmarks(NativeHeap heap, int blocks, int count, bool isPrecise, double unit)
    {
        _heap = heap;
        Count = count;
        IsPrecise = isPrecise;
        Unit = isPrecise ? 1 : unit;
        Bytes = BytesFor(blocks, count, isPrecise);
        Table = (byte*)heap.Allocate(Bytes);
    }

    public int Count { get; }

    public bool IsPrecise { get; }

    public double Unit { get; }

    public long Bytes { get; }

    public byte* Table { get; private set; }

    /// <summary>No distance in the table is larger, in the points' own unit.</summary>
    public double Largest { get; set; }

    public static long BytesFor(int blocks, int count, bool isPrecise) =>
        (long)blocks * Block.Size * count * (isPrecise ? sizeof(double) : sizeof(float));

    /// <summary>The sixteen distances of a block from a landmark.</summary>
    [MethodImpl(AggressiveInlining)]
    public void* Column(int block, int landmark) => Table + ((((long)block * Count) + landmark) << (IsPrecise ? 7 : 6));

    /// <summary>A slot's distance from a landmark, in multiples of <see cref="Unit"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(int slot, int landmark)
    {
        void* column = Column(Block.NumberOf(slot), landmark);
        return IsPrecise ? ((double*)column)[Block.LaneOf(slot)] : ((float*)column)[Block.LaneOf(slot)];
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

    /// <summary>
    /// Stores a block's labels, with 0 for those that are not finite, and returns the largest. Labels over a ceiling
    /// count as that, which keeps every bound true.
    /// </summary>
    public double Store(int block, int landmark, ReadOnlySpan<double> labels, double ceiling)
    {
        void* column = Column(block, landmark);
        double largest = 0;
        double perUnit = 1 / Unit;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            double label = double.IsFinite(labels[lane]) ? double.MinNative(labels[lane], ceiling) : 0;
            largest = double.MaxNative(largest, label);
            if (IsPrecise)
            {
                ((double*)column)[lane] = label;
            }
            else
            {
                ((float*)column)[lane] = (float)(label * perUnit);
            }
        }

        return largest;
    }

    public void Dispose()
    {
        _heap.Free(Table, Bytes);
        Table = null;
    }
}
