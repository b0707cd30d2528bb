using System.Runtime.InteropServices;
using FastOracle.Geometry;

namespace FastOracle.Maps;

/// <summary>
/// Square or cubic cells, of which some are occupied. Above the cells are levels of half the size each, whose cells are
/// occupied where any below them is, so a hop costs by the occupied cells near it. It lives in native memory, before
/// its levels.
/// </summary>
internal unsafe struct OccupancyGrid
{
    private const int MostLevels = 32;

    private fixed double _low[Extent.Axes];
    private fixed int _counts[Extent.Axes];
    private fixed long _starts[MostLevels];
    private double _cellSize;
    private int _axes;
    private int _top;
    private byte* _cells;

    /// <summary>1 for each cell that is occupied, and otherwise 0.</summary>
    public readonly ReadOnlySpan<byte> Cells => new(_cells, (int)SizeOf(0));

    /// <param name="numbers">The low corner, a cell's size, and the cells along each axis.</param>
    public static long BytesFor(ReadOnlySpan<double> numbers)
    {
        OccupancyGrid grid = default;
        return sizeof(OccupancyGrid) + grid.LayOut(numbers);
    }

    /// <summary>Builds it from checked numbers and cells, and returns the box around it.</summary>
    public Extent Build(ReadOnlySpan<double> numbers, ReadOnlySpan<byte> cells)
    {
        long bytes = LayOut(numbers);
        _cells = (byte*)((OccupancyGrid*)Unsafe.AsPointer(ref this) + 1);
        NativeMemory.Clear(_cells, (nuint)bytes);
        for (int i = 0; i < cells.Length; i++)
        {
            _cells[i] = (byte)(cells[i] == 0 ? 0 : 1);
        }

        for (int level = 1; level <= _top; level++)
        {
            byte* below = _cells + _starts[level - 1];
            for (int z = 0; z < CountAlong(2, level - 1); z++)
            {
                for (int y = 0; y < CountAlong(1, level - 1); y++)
                {
                    byte* row = CellAt(level, 0, y / 2, z / 2);
                    for (int x = 0, count = CountAlong(0, level - 1); x < count; x++)
                    {
                        row[x / 2] |= *below++;
                    }
                }
            }
        }

        return BoxOf(_top, 0, 0, 0);
    }

    /// <summary>Whether a hop comes within a clearance of an occupied cell.</summary>
    public readonly bool Touches(Point from, Point to, double clearance)
    {
        var hop = new Segment(from, to, _axes);
        return Finds(new Extent(from, to, _axes).Grown(clearance), &hop, clearance);
    }

    /// <summary>Whether an occupied cell meets a box.</summary>
    public readonly bool HasCellIn(in Extent box) => Finds(box, null, 0);

    // Returns the bytes of all the levels.
    private long LayOut(ReadOnlySpan<double> numbers)
    {
        _axes = numbers.Length / 2;
        _cellSize = numbers[_axes];
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            _low[axis] = axis < _axes ? numbers[axis] : 0;
            _counts[axis] = axis < _axes ? (int)numbers[_axes + 1 + axis] : 1;
        }

        _starts[0] = 0;
        for (_top = 0; SizeOf(_top) > 1; _top++)
        {
            _starts[_top + 1] = _starts[_top] + SizeOf(_top);
        }

        return _starts[_top] + 1;
    }

    private readonly int CountAlong(int axis, int level) => ((_counts[axis] - 1) >> level) + 1;

    private readonly long SizeOf(int level) => (long)CountAlong(0, level) * CountAlong(1, level) * CountAlong(2, level);

    private readonly byte* CellAt(int level, int x, int y, int z) =>
        _cells + _starts[level] + (((((long)z * CountAlong(1, level)) + y) * CountAlong(0, level)) + x);

    private readonly double EdgeOf(int axis, long cell) => _low[axis] + (Math.Min(cell, _counts[axis]) * _cellSize);

    private readonly Extent BoxOf(int level, int x, int y, int z)
    {
        Extent box;
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            long cell = axis == 0 ? x : axis == 1 ? y : z;
            box.Low[axis] = EdgeOf(axis, cell << level);
            box.High[axis] = EdgeOf(axis, (cell + 1) << level);
        }

        if (_axes == 2)
        {
            box.Extrude();
        }

        return box;
    }

    // Looks among the cells that meet a box, from the lowest level on which they are at most two along each axis.
    private readonly bool Finds(in Extent near, Segment* hop, double clearance)
    {
        Window window = default;
        int widest = 0;
        for (int axis = 0; axis < _axes; axis++)
        {
            // A cell more on each side, and the rounding of the corner, cover the rounding of these quotients.
            double rounding = Margins.Length * Math.Abs(_low[axis]);
            double first = ((near.Low[axis] - _low[axis] - rounding) / _cellSize) - 1;
            double last = ((near.High[axis] - _low[axis] + rounding) / _cellSize) + 1;
            window.First[axis] = (int)Math.Clamp(first, 0, _counts[axis] - 1);
            window.Last[axis] = (int)Math.Clamp(last, 0, _counts[axis] - 1);
            widest = Math.Max(widest, window.Last[axis] - window.First[axis]);
        }

        int level = Math.Min(BitOperations.Log2((uint)widest) + 1, _top);
        var probe = new Probe(near, window, hop, clearance);
        return Finds(probe, level, window.First[0] >> level, window.First[1] >> level, window.First[2] >> level);
    }

    // Tries the two cells along each axis that start at these.
    private readonly bool Finds(in Probe probe, int level, int firstX, int firstY, int firstZ)
    {
        for (int corner = 0; corner < 1 << _axes; corner++)
        {
            int x = firstX + (corner & 1);
            int y = firstY + ((corner >> 1) & 1);
            int z = firstZ + (corner >> 2);
            if (!probe.Window.Holds(level, x, y, z) || *CellAt(level, x, y, z) == 0)
            {
                continue;
            }

            Extent box = BoxOf(level, x, y, z);
            if (level > 0 ? probe.MayMeet(box) && Finds(probe, level - 1, 2 * x, 2 * y, 2 * z) : probe.Meets(box))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The cells of the lowest level that are worth a look.</summary>
    private struct Window
    {
        public fixed int First[Extent.Axes];
        public fixed int Last[Extent.Axes];

        public readonly bool Holds(int level, int x, int y, int z) =>
            x >= First[0] >> level && x <= Last[0] >> level && y >= First[1] >> level && y <= Last[1] >> level
            && z >= First[2] >> level && z <= Last[2] >> level;
    }

    /// <summary>What cells are held against: a box, and a hop with its clearance if there is one.</summary>
    private readonly struct Probe(Extent near, Window window, Segment* hop, double clearance)
    {
        public readonly Window Window = window;

        public bool MayMeet(Extent cell) =>
            near.Meets(cell) && (hop == null || hop->ShareInBox(new(new(cell.Low), new(cell.High)), clearance) >= 0);

        public bool Meets(Extent cell) =>
            near.Meets(cell) && (hop == null || hop->TouchesBox(new(new(cell.Low), new(cell.High)), clearance));
    }
}
