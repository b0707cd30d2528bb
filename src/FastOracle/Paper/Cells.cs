using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>Sorts a subgraph into equal cubes. Only those with a point exist.</summary>
internal sealed unsafe class Cells(SearchContext context, Subgraph graph)
{
    /// <summary>With no more cells along an axis, a point's place is right to a millionth of a cell.</summary>
    private const double MostAlongAxis = 1 << 30;

    private readonly int _dimension = context.Set.Metric.Dimension;
    private double* _low;
    private long* _steps; // what a key gains with one cell along each axis
    private double _cellsPerLength;
    private long _firstKey;
    private HashTable<long> _numbers; // each key's cell, plus one
    private NativeList<long> _keys;
    private NativeList<long> _offsets;
    private int* _patch;

    /// <summary>Returns false if the points span more cells than keys can name.</summary>
    public bool TrySort(ReadOnlySpan<int> slots, double cellsPerRadius, double ceiling)
    {
        Arena arena = context.Scratch;
        Tree tree = context.Set.Tree;
        double reach = cellsPerRadius * (1 + Margins.CellEdge);
        _cellsPerLength = cellsPerRadius / context.Graph.Radius;
        if (!TryFrame(slots, (int)reach + 1))
        {
            return false;
        }

        _numbers = new(arena);
        _keys = new(arena);
        _offsets = new(arena);
        double* cellOf = arena.Allocate<double>(slots.Length);
        for (int i = 0; i < slots.Length; i++)
        {
            long key = KeyOf(tree.PointAt(slots[i]));
            ref int number = ref _numbers.At(key);
            if (number == 0)
            {
                _keys.Add(key);
                number = _keys.Count;
            }

            cellOf[i] = number - 1;
        }

        graph.Sort(slots, cellOf, _keys.Count, ceiling);
        AddOffsets(0, 0, reach * reach);
        _patch = arena.Allocate<int>(_offsets.Count);
        return true;
    }

    /// <summary>The cell of one of the points that were sorted.</summary>
    public int CellOf(Point point) => _numbers[KeyOf(point)] - 1;

    /// <summary>The cells within the radius of a cell, itself among them. The next call overwrites them.</summary>
    public ReadOnlySpan<int> PatchOf(int cell)
    {
        int count = 0;
        foreach (long offset in _offsets.Span)
        {
            int number = _numbers[_keys[cell] + offset];
            _patch[count] = number - 1;
            count += number == 0 ? 0 : 1;
        }

        context.Counters.HopsTested += _offsets.Count;
        return new(_patch, count);
    }

    // Keys leave a border of so many cells, so that no patch wraps round.
    private bool TryFrame(ReadOnlySpan<int> slots, int border)
    {
        double* high = context.Scratch.Allocate(_dimension, double.NegativeInfinity);
        _low = context.Scratch.Allocate(_dimension, double.PositiveInfinity);
        _steps = context.Scratch.Allocate<long>(_dimension);
        foreach (int slot in slots)
        {
            Point point = context.Set.Tree.PointAt(slot);
            for (int axis = 0; axis < _dimension; axis++)
            {
                _low[axis] = double.MinNative(_low[axis], point[axis]);
                high[axis] = double.MaxNative(high[axis], point[axis]);
            }
        }

        long step = 1;
        _firstKey = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double cells = Math.Floor((high[axis] - _low[axis]) * _cellsPerLength) + 1 + (2 * border);
            if (!(cells <= MostAlongAxis && cells * step < long.MaxValue / 2))
            {
                return false;
            }

            _steps[axis] = step;
            _firstKey += border * step;
            step *= (long)cells;
        }

        return true;
    }

    private long KeyOf(Point point)
    {
        long key = _firstKey;
        for (int axis = 0; axis < _dimension; axis++)
        {
            key += double.ConvertToIntegerNative<long>((point[axis] - _low[axis]) * _cellsPerLength) * _steps[axis];
        }

        return key;
    }

    private void AddOffsets(int axis, long offset, double squaredReach)
    {
        if (axis == _dimension)
        {
            _offsets.Add(offset);
            return;
        }

        int most = (int)Math.Sqrt(squaredReach) + 1;
        for (int cells = -most; cells <= most; cells++)
        {
            int gap = Math.Max(Math.Abs(cells) - 1, 0);
            AddOffsets(axis + 1, offset + (cells * _steps[axis]), Math.Max(squaredReach - (gap * gap), 0));
        }
    }
}
