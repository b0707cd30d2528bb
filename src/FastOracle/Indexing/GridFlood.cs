using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>
/// One flood over the cells of a layer that meet a box, from the cell of the box's origin. The box is convex, so those
/// cells are joined face to face.
/// </summary>
internal unsafe ref struct GridFlood(Grid grid, Tree tree, GridLayer layer, RotatedBox* box, Arena scratch)
{
    private const int Axes = GridLayer.MaxDimension;

    private readonly double* _bounds = scratch.Allocate<double>(2 * Axes);
    private NativeList<int> _cells = new(scratch);
    private HashTable<long> _seen = new(scratch);

    /// <summary>
    /// Appends the slots of the layer's points in the box, and may stop once there are more than the most. It returns
    /// false if it has no cell to start from, or if crowded or empty cells make it look at far more than it finds.
    /// </summary>
    public bool TryReport(int most, scoped ref NativeList<int> slots)
    {
        tree.GetBounds(_bounds, _bounds + Axes);
        if (!HoldsOrigin())
        {
            return false;
        }

        _cells.Add(layer.CellOf(new(box->Origin)));
        _seen.At(_cells[0]) = 1;
        long credit = 1024 + ((8L << tree.Dimension) * layer.CellsIn(box->High[0] - box->Low[0]));
        for (int next = 0; next < _cells.Count && slots.Count <= most; next++, credit--)
        {
            for (int id = layer.Heads[_cells[next]]; id != GridLayer.NoId && credit >= 0; id = grid.After(id), credit--)
            {
                if (box->Contains(tree.PointAt(tree.SlotOf(id))))
                {
                    slots.Add(tree.SlotOf(id));
                    credit += 32;
                }
            }

            if (credit < 0)
            {
                return false;
            }

            Spread(_cells[next]);
        }

        return true;
    }

    private readonly bool HoldsOrigin()
    {
        bool holds = box->Contains(new(box->Origin));
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            holds &= box->Origin[axis] >= _bounds[axis] && box->Origin[axis] <= _bounds[Axes + axis];
        }

        return holds;
    }

    private void Spread(int cell)
    {
        int* places = stackalloc int[Axes];
        for (int axis = 0, rest = cell; axis < tree.Dimension; axis++)
        {
            (rest, places[axis]) = Math.DivRem(rest, layer.CountAlong(axis));
        }

        for (int axis = 0, step = 1; axis < tree.Dimension; step *= layer.CountAlong(axis++))
        {
            int place = places[axis];
            for (int way = -1; way <= 1; way += 2)
            {
                places[axis] = place + way;
                if ((uint)places[axis] < layer.CountAlong(axis)
                    && _seen.At(cell + (way * step))++ == 0 && Meets(places))
                {
                    _cells.Add(cell + (way * step));
                }
            }

            places[axis] = place;
        }
    }

    // Rounding is monotone, so a cell passes whenever a point in it does.
    private readonly bool Meets(int* places)
    {
        int dimension = tree.Dimension;
        double* low = stackalloc double[2 * Axes];
        double* high = low + Axes;
        for (int axis = 0; axis < dimension; axis++)
        {
            (double start, double end) = layer.Edges(axis, places[axis], _bounds[axis], _bounds[Axes + axis]);
            low[axis] = start - box->Origin[axis];
            high[axis] = end - box->Origin[axis];
        }

        for (int row = dimension - 1; row >= 0; row--)
        {
            double least = 0;
            double most = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double weight = box->Axes[(row * dimension) + axis];
                least += double.MinNative(weight * low[axis], weight * high[axis]);
                most += double.MaxNative(weight * low[axis], weight * high[axis]);
            }

            if (least > box->High[row] || most < box->Low[row])
            {
                return false;
            }
        }

        return true;
    }
}
