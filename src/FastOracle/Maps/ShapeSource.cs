using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Maps;

/// <summary>A caller's shape that has been checked, and is ready to be built.</summary>
internal readonly ref struct ShapeSource
{
    /// <summary>A ring with fewer vertices is more likely a slip than a wall.</summary>
    private const int FewestVertices = 3;

    /// <summary>Takes numbers that are known to be sound.</summary>
    public ShapeSource(ShapeKind kind, ReadOnlySpan<double> numbers)
    {
        Kind = kind;
        Numbers = numbers;
    }

    public ShapeKind Kind { get; }

    public ReadOnlySpan<double> Numbers { get; }

    /// <summary>An occupancy grid's cells.</summary>
    public ReadOnlySpan<byte> Cells { get; private init; }

    /// <summary>A cost grid's cells.</summary>
    public ReadOnlySpan<double> Factors { get; private init; }

    /// <summary>A polygon's edges.</summary>
    public int Edges { get; private init; }

    public static ShapeSource Checked(PointSet set, ShapeKind kind, ReadOnlySpan<double> numbers)
    {
        switch (kind)
        {
            case ShapeKind.Ball:
                CheckBall(set, numbers);
                return new(kind, numbers);
            case ShapeKind.Box:
                CheckBox(set, numbers);
                return new(kind, numbers);
            case ShapeKind.Polygon:
                return new(kind, numbers) { Edges = CheckPolygon(set.Metric, numbers) };
            case ShapeKind.Geometry:
                set.CheckTakesShapes();
                CheckGeometry(set.Metric, numbers);
                return new(kind, numbers);
            case ShapeKind.Grid:
                throw new ArgumentException("A grid needs its cells: add it as an occupancy grid or a cost grid.");
            default:
                throw new ArgumentException($"There is no kind of shape {(int)kind}.");
        }
    }

    /// <param name="set">The points.</param>
    /// <param name="numbers">The low corner, a cell's size, and the cells along each axis.</param>
    /// <param name="cells">The cells.</param>
    public static ShapeSource CheckedGrid(PointSet set, ReadOnlySpan<double> numbers, ReadOnlySpan<byte> cells)
    {
        CheckGrid(set, numbers, cells.Length, nameof(cells));
        return new(ShapeKind.Grid, numbers) { Cells = cells };
    }

    public static ShapeSource CheckedCostGrid(PointSet set, ReadOnlySpan<double> numbers, ReadOnlySpan<double> factors)
    {
        CheckGrid(set, numbers, factors.Length, nameof(factors));
        CheckCells(factors, areFactors: true);
        return new(ShapeKind.Grid, numbers) { Factors = factors };
    }

    /// <summary>Checks new values for a block of a grid's cells, and returns that block.</summary>
    public static unsafe CellRange CheckedBlock<T>(
        CellGrid* grid, ReadOnlySpan<long> low, ReadOnlySpan<long> counts, ReadOnlySpan<T> cells)
        where T : INumberBase<T>
    {
        ref readonly GridFrame frame = ref grid->Field.Frame;
        if (low.Length != frame.Axes || counts.Length != frame.Axes)
        {
            throw new ArgumentException(
                $"The grid has {frame.Axes} axes, but 'low' holds {low.Length} numbers and 'counts' {counts.Length}.");
        }

        CellRange block = default;
        long total = 1;
        for (int axis = 0; axis < frame.Axes; axis++)
        {
            if (low[axis] < 0 || counts[axis] < 0 || counts[axis] > frame.CountAlong(axis) - low[axis])
            {
                throw new ArgumentException(
                    $"The block is outside the grid: along axis {axis} it has {counts[axis]} cells from cell "
                    + $"{low[axis]} on, but the grid's are 0 to {frame.CountAlong(axis) - 1}.");
            }

            (block.First[axis], block.Last[axis]) = ((int)low[axis], (int)(low[axis] + counts[axis] - 1));
            total *= counts[axis];
        }

        if (total != cells.Length)
        {
            throw new ArgumentException($"'cells' holds {cells.Length} values, but the block has {total} cells.");
        }

        CheckCells(cells, areFactors: grid->Factors != null);
        return block;
    }

    private static void CheckCells<T>(ReadOnlySpan<T> cells, bool areFactors) where T : INumberBase<T>
    {
        for (int cell = 0; cell < cells.Length; cell++)
        {
            double value = double.CreateTruncating(cells[cell]);
            if (areFactors ? value is not (>= 1 and <= Map.MostFactor) : double.IsNaN(value))
            {
                throw new ArgumentException(areFactors
                    ? $"The factor of cell {cell} is {value}, but must be from 1 to 1e15. "
                        + "Cells that cannot be passed belong in an occupancy grid."
                    : $"Cell {cell} is NaN, but must be 0 if it is free, or another number if it is occupied.");
            }
        }
    }

    private static void CheckGrid(PointSet set, ReadOnlySpan<double> numbers, int cells, string name)
    {
        int axes = numbers.Length / 2;
        if (set.Metric.IsSphere)
        {
            throw new NotSupportedException("A grid has no meaning on a sphere: use polygons instead.");
        }

        if (numbers.Length is not (5 or 7) || axes > set.Metric.Dimension)
        {
            throw new ArgumentException(
                $"The grid has {axes} axes, but must have 2 or 3, "
                + $"and no more than the points' {set.Metric.Dimension}.");
        }

        double size = numbers[axes];
        if (size is not (>= Metric.Smallest and <= Metric.Largest))
        {
            throw new ArgumentException($"The size of a cell is {size}, but must be from 1e-140 to 1e150.");
        }

        double total = 1;
        for (int axis = 0; axis < axes; axis++)
        {
            double count = numbers[axes + 1 + axis];
            total *= count;
            if (count < 1 || !double.IsInteger(count))
            {
                throw new ArgumentException($"The grid has {count} cells along axis {axis}, but needs at least one.");
            }

            double end = numbers[axis] + (count * size);
            if ((set.Metric.Fault(numbers[axis], axis) ?? set.Metric.Fault(end, axis)) is string fault)
            {
                throw new ArgumentException(
                    $"Along axis {axis} the grid runs from {numbers[axis]} to {end}, but {fault}.");
            }
        }

        if (total != cells)
        {
            throw new ArgumentException($"'{name}' holds {cells} values, but the grid has {total} cells.");
        }
    }

    private static void CheckBall(PointSet set, ReadOnlySpan<double> numbers)
    {
        int dimension = set.Metric.GivenDimension;
        if (numbers.Length != dimension + 1)
        {
            throw new ArgumentException(
                $"A ball takes {dimension + 1} numbers, its centre and its radius, but has {numbers.Length}.");
        }

        set.CheckPoints(numbers[..dimension], 1, "the ball");
        if (numbers[dimension] is not (>= 0 and <= Metric.Largest))
        {
            throw new ArgumentException($"The ball's radius is {numbers[dimension]}, but must be from 0 to 1e150.");
        }
    }

    private static void CheckBox(PointSet set, ReadOnlySpan<double> numbers)
    {
        int dimension = set.Metric.Dimension;
        if (set.Metric.IsSphere)
        {
            throw new NotSupportedException("A box has no meaning on a sphere: use a ball or a polygon instead.");
        }

        if (numbers.Length != 2 * dimension)
        {
            throw new ArgumentException(
                $"A box takes {2 * dimension} numbers, its low corner and its high one, but has {numbers.Length}.");
        }

        set.CheckPoints(numbers, 2, "the box");
        for (int axis = 0; axis < dimension; axis++)
        {
            if (numbers[axis] > numbers[dimension + axis])
            {
                throw new ArgumentException(
                    $"The box is inverted: along axis {axis} it starts at {numbers[axis]} "
                    + $"but ends at {numbers[dimension + axis]}.");
            }
        }
    }

    private static void CheckPairs(in Metric metric, ReadOnlySpan<double> numbers)
    {
        if (metric.Dimension < 2)
        {
            throw new NotSupportedException("A polygon needs points with two axes or more.");
        }

        if (numbers.Length % 2 != 0)
        {
            throw new ArgumentException($"A polygon takes two numbers for each vertex, but has {numbers.Length}.");
        }
    }

    private static void CheckGeometry(in Metric metric, ReadOnlySpan<double> numbers)
    {
        CheckPairs(metric, numbers);
        bool isEmpty = true;
        for (int row = 0; 2 * row < numbers.Length; row++)
        {
            (double x, double y) = (numbers[2 * row], numbers[(2 * row) + 1]);
            if ((x, y) is (double.NaN, double.NaN) or (double.PositiveInfinity, double.PositiveInfinity))
            {
                continue;
            }

            isEmpty = false;
            string? fault = metric.IsSphere
                ? metric.Fault(Math.Abs(x) - LonLatPolygon.Overshoot, 1)
                    ?? metric.Fault(Math.Abs(y) - LonLatPolygon.Overshoot, 0)
                : metric.Fault(x, 0) ?? metric.Fault(y, 1);
            if (fault != null)
            {
                throw new ArgumentException($"The geometry has a vertex at ({x}, {y}), but {fault}."
                    + (metric.IsSphere ? " A geometry has the longitude first, and is in degrees." : ""));
            }
        }

        if (isEmpty)
        {
            throw new ArgumentException("The geometry is empty.");
        }
    }

    // Returns the number of vertices.
    private static int CheckPolygon(in Metric metric, ReadOnlySpan<double> numbers)
    {
        CheckPairs(metric, numbers);
        int vertices = 0;
        int inRing = 0;
        for (int row = 0; 2 * row <= numbers.Length; row++)
        {
            bool isLast = 2 * row == numbers.Length;
            if (isLast || (double.IsNaN(numbers[2 * row]) && double.IsNaN(numbers[(2 * row) + 1])))
            {
                if (inRing < FewestVertices && (inRing > 0 || (isLast && vertices == 0)))
                {
                    throw new ArgumentException(
                        $"The polygon's ring before row {row} has {inRing} vertices, but needs {FewestVertices}. "
                        + "For a wall of no thickness, repeat one of its ends.");
                }

                inRing = 0;
                continue;
            }

            for (int axis = 0; axis < 2; axis++)
            {
                if (metric.Fault(numbers[(2 * row) + axis], axis) is string fault)
                {
                    throw new ArgumentException(
                        $"Coordinate {axis} in row {row} of the polygon is {numbers[(2 * row) + axis]}, but {fault}.");
                }
            }

            vertices++;
            inRing++;
        }

        return vertices;
    }
}
