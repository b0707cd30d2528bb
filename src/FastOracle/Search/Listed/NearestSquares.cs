using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>For each of sixteen lanes, the least so many of the squared distances that it was given.</summary>
internal sealed unsafe class NearestSquares<TV> where TV : struct, IVector<TV>
{
    /// <summary>Up to so many are kept in order, in rows, which takes no branch. More are quicker in heaps.</summary>
    private const int MostInRows = 64;

    private readonly BinaryHeap<Keyed<int>>[] _heaps = new BinaryHeap<Keyed<int>>[Block.Size]; // under minus the square
    private double* _rows;
    private int _count;

    /// <summary>The largest of each lane's; infinity until it has them all.</summary>
    public double* Last { get; private set; }

    /// <summary>Starts afresh. With a count of 0 it keeps none.</summary>
    public void Begin(int count, Arena arena)
    {
        int rows = count is 0 or > MostInRows ? 1 : count;
        _count = count;
        _rows = arena.Allocate(rows * Block.Size, double.PositiveInfinity);
        Last = _rows + ((rows - 1) * Block.Size);
        if (count > MostInRows)
        {
            Array.Fill(_heaps, new(arena));
        }
    }

    /// <summary>Takes some rows of sixteen squares. What an unused lane keeps means nothing.</summary>
    [MethodImpl(NoInlining)]
    public void Add(double* squares, int rows)
    {
        for (; rows > 0 && _count > 0; rows--, squares += Block.Size)
        {
            if (_count > MostInRows)
            {
                AddToHeaps(squares);
                continue;
            }

            for (int lane = 0; lane < Block.Size; lane += 2 * TV.Count)
            {
                (TV first, TV second) = (TV.Load(squares + lane), TV.Load(squares + lane + TV.Count));
                (TV firstBefore, TV secondBefore) = (TV.Of(0), TV.Of(0));
                for (double* row = _rows + lane, last = Last + lane; row <= last; row += Block.Size)
                {
                    firstBefore = Insert(row, first, firstBefore);
                    secondBefore = Insert(row + TV.Count, second, secondBefore);
                }
            }
        }
    }

    // One step of an insertion sort. It takes what the row before held, and returns what this one did.
    [MethodImpl(AggressiveInlining)]
    private static TV Insert(double* row, TV square, TV before)
    {
        TV held = TV.Load(row);
        TV.Store(row, TV.Min(TV.Max(square, before), held));
        return held;
    }

    private void AddToHeaps(double* squares)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            ref BinaryHeap<Keyed<int>> heap = ref _heaps[lane];
            if (!(squares[lane] < Last[lane]))
            {
                continue;
            }

            if (heap.Count == _count)
            {
                heap.ReplaceTop(new(-squares[lane], 0));
            }
            else
            {
                heap.Push(new(-squares[lane], 0));
            }

            Last[lane] = heap.Count == _count ? -heap.TopKey : double.PositiveInfinity;
        }
    }
}
