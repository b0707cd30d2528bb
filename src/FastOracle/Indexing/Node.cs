using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// Up to eight children, followed in memory by their tight boxes: a column of eight low edges for each axis, then the
/// high ones. An unused place has an empty box. Nodes live in native memory alone.
/// </summary>
internal unsafe struct Node
{
    public const int Size = 8;
    public const int Shift = 3;

    public fixed int Children[Size];

    /// <summary>At level 1, each block's lanes in use.</summary>
    public fixed ushort Lanes[Size];

    public int Count;

    /// <summary>1 where the children are blocks; otherwise one more than the children's.</summary>
    public int Level;

    /// <summary>Where this node hangs; nowhere for the root.</summary>
    public ChildRef Ref;

    private int _dimension;

    public double* Low
    {
        [MethodImpl(AggressiveInlining)]
        get => (double*)((Node*)Unsafe.AsPointer(ref this) + 1);
    }

    public double* High
    {
        [MethodImpl(AggressiveInlining)]
        get => Low + (_dimension * Size);
    }

    /// <summary>A bit for each place in use.</summary>
    public readonly uint Places => (1u << Count) - 1;

    public static int Bytes(int dimension) => sizeof(Node) + (2 * dimension * Size * sizeof(double));

    [MethodImpl(AggressiveInlining)]
    public Box BoxOf(int place) => new(new(Low + place, Size), new(High + place, Size));

    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int dimension)
    {
        Specialization.Prefetch(Unsafe.AsPointer(ref this));
        Specialization.Prefetch(Low, 2 * dimension * Size * sizeof(double));
    }

    public void Initialize(int level, int dimension)
    {
        Level = level;
        Ref = ChildRef.None;
        _dimension = dimension;
        Truncate(0);
    }

    /// <summary>Empties every place from <paramref name="count"/> on.</summary>
    public void Truncate(int count)
    {
        Count = count;
        for (int place = count; place < Size; place++)
        {
            Children[place] = 0;
            Lanes[place] = 0;
            for (int at = place; at < _dimension * Size; at += Size)
            {
                Low[at] = double.PositiveInfinity;
                High[at] = double.NegativeInfinity;
            }
        }
    }

    /// <summary>Sets a child's box, and says whether that changed it.</summary>
    public bool SetBox(int place, double* low, double* high)
    {
        bool changed = false;
        for (int axis = 0, at = place; axis < _dimension; axis++, at += Size)
        {
            changed |= (Low[at] != low[axis]) | (High[at] != high[axis]);
            Low[at] = low[axis];
            High[at] = high[axis];
        }

        return changed;
    }

    /// <summary>Makes a child's box hold a point, and says whether that changed it.</summary>
    public bool Widen(int place, Point point)
    {
        bool changed = false;
        for (int axis = 0, at = place; axis < _dimension; axis++, at += Size)
        {
            changed |= (point[axis] < Low[at]) | (point[axis] > High[at]);
            Low[at] = double.MinNative(Low[at], point[axis]);
            High[at] = double.MaxNative(High[at], point[axis]);
        }

        return changed;
    }

    /// <summary>At level 1, the number of points below this node.</summary>
    public int CountPoints()
    {
        ulong* lanes = (ulong*)Unsafe.AsPointer(ref Lanes[0]);
        return BitOperations.PopCount(lanes[0]) + BitOperations.PopCount(lanes[1]);
    }
}
