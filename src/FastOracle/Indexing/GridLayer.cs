using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// Equal cubes laid over the box that the points had when it was planned, each with the head of a list of ids. The
/// outer cells stretch to hold whatever has since landed outside. It is a mutable struct: keep it in one field.
/// </summary>
internal unsafe struct GridLayer
{
    public const int MaxDimension = 4;
    public const int NoId = -1;

    private fixed double _low[MaxDimension];
    private fixed int _counts[MaxDimension];
    private double _side;
    private int _dimension;

    /// <summary>Each cell's first id. Null in a layer that is only planned, or was freed.</summary>
    public int* Heads { get; private set; }

    public int CellCount { get; private set; }

    /// <summary>Plans about as many cells as the tree has points, and never more.</summary>
    public static GridLayer Plan(Tree tree)
    {
        double* low = stackalloc double[2 * MaxDimension];
        double* high = low + MaxDimension;
        tree.GetBounds(low, high);
        var layer = new GridLayer { _dimension = tree.Dimension, _side = Math.Max(tree.Diagonal(), Metric.Smallest) };
        for (int axis = 0; tree.Count == 0 && axis < tree.Dimension; axis++)
        {
            low[axis] = high[axis] = 0;
        }

        double side = layer._side;
        while (side > Metric.Smallest && layer.Cover(low, high, 0.95 * side) <= tree.Count)
        {
            side *= 0.95;
        }

        layer.CellCount = (int)layer.Cover(low, high, side);
        return layer;
    }

    /// <summary>Whether this layer is about as good as one that was just planned.</summary>
    public readonly bool Resembles(in GridLayer plan)
    {
        bool resembles = CellCount <= 2L * plan.CellCount && plan.CellCount <= 2L * CellCount;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double length = plan._counts[axis] * plan._side;
            double shift = _low[axis] - plan._low[axis];
            double drift = Math.Abs(shift) + Math.Abs(shift + (_counts[axis] * _side) - length);
            resembles &= drift <= plan._side + (length / 8);
        }

        return resembles;
    }

    public void Allocate(NativeHeap heap) => Heads = heap.Allocate(CellCount, NoId);

    public void Free(NativeHeap heap)
    {
        heap.Free(Heads, (long)CellCount * sizeof(int));
        Heads = null;
    }

    public readonly int CountAlong(int axis) => _counts[axis];

    /// <summary>How many sides of a cell make up a length, if the layer is that long.</summary>
    public readonly long CellsIn(double length) => (long)Math.Min(length / _side, CellCount);

    /// <summary>A point's cell. The first axis counts fastest.</summary>
    public readonly int CellOf(Point point)
    {
        int cell = 0;
        for (int axis = _dimension - 1; axis >= 0; axis--)
        {
            cell = (cell * _counts[axis]) + (int)Math.Clamp((point[axis] - _low[axis]) / _side, 0, _counts[axis] - 1);
        }

        return cell;
    }

    /// <summary>Where the cells at a place along an axis start and end, given the same of all the points.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (double Low, double High) Edges(int axis, int place, double lowest, double highest)
    {
        double start = _low[axis] + (place * _side);
        double margin = (Margins.CellEdge * _side) + (Margins.Formula * Math.Abs(start));
        return (place == 0 ? double.MinNative(lowest, start) : start - margin,
            double.MaxNative(place + 1 == _counts[axis] ? highest : start, start + _side + margin));
    }

    // Takes cells of this side, and returns how many the box needs.
    private double Cover(double* low, double* high, double side)
    {
        double cells = 1;
        _side = side;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double count = Math.Max(1, Math.Ceiling((high[axis] - low[axis]) / side));
            _low[axis] = low[axis];
            _counts[axis] = (int)count;
            cells *= count;
        }

        return cells;
    }
}
