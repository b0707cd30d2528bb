using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// A hop, held against an occupancy grid. It touches the grid just if <see cref="Segment.TouchesBox"/> says so of some
/// occupied cell. All else here only spares that test, where its answer is sure by a margin: the distance field clears
/// most of the hop, and what is left is read a row of cells at a time.
/// </summary>
internal readonly unsafe ref struct GridHop
{
    /// <summary>In cells. With a larger margin, places say too little, and squares of them may overflow.</summary>
    private const double CoarseMargin = 0.01;

    /// <summary>A line that rises by less than this share of its length does not narrow the rows.</summary>
    private const double LeastSlope = 1e-3;

    // In cells: the length whose rows are read at once. Along a shorter step, the field is slower than the rows.
    private const double PieceInPlane = 24;
    private const double PieceInSpace = 6;
    private const double LeastStep = 0.25; // of a piece

    private readonly DistanceField* _field;
    private readonly Point _from;
    private readonly Point _to;
    private readonly double _clearance;

    // These are in cells. A cell within the inner distance surely touches, and one beyond the outer surely does not.
    private readonly Vector3d _start;
    private readonly Vector3d _end;
    private readonly double _inner;
    private readonly double _outer;
    private readonly double _length;

    [MethodImpl(AggressiveInlining)]
    private GridHop(DistanceField* field, Point from, Point to, double clearance)
    {
        _field = field;
        (_from, _to, _clearance) = (from, to, clearance);
        (_start, _end) = (Frame.PlaceOf(from), Frame.PlaceOf(to));
        clearance *= Frame.PerSize;
        double margin = Frame.MarginFor(GridFrame.SizeOf(_start) + GridFrame.SizeOf(_end) + clearance);
        (_inner, _outer) = (clearance - margin, clearance + margin);
        _length = margin < CoarseMargin ? Math.Sqrt(Step.Squared) : double.NaN;
    }

    private ref readonly GridFrame Frame => ref _field->Frame;

    private Vector3d Step => _end - _start;

    private double Piece => Frame.Axes == 2 ? PieceInPlane : PieceInSpace;

    /// <summary>
    /// Whether a hop comes within a clearance of an occupied cell. If it <paramref name="isInDoubt"/>, the distances at
    /// its ends have failed to settle that already.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static bool Touches(DistanceField* field, Point from, Point to, double clearance, bool isInDoubt = false)
    {
        var hop = new GridHop(field, from, to, clearance);
        if (double.IsNaN(hop._length) || (isInDoubt && hop._length <= hop.Piece))
        {
            return hop.TouchesBetween(hop._start, hop._end);
        }

        (double fromStart, double mostFromStart) = field->Around<ThreeAxes>(hop._start);
        (double fromEnd, double mostFromEnd) = field->Around<ThreeAxes>(hop._end);
        if (double.MinNative(mostFromStart, mostFromEnd) < hop._inner)
        {
            return true;
        }

        (double first, double last) = (hop.Cleared(fromStart), hop._length - hop.Cleared(fromEnd));
        bool areEndsClear = double.MinNative(fromStart, fromEnd) > hop._outer;
        return !(areEndsClear && first > last) && hop.TouchesAlong(Math.Min(first, last), Math.Max(first, last));
    }

    /// <summary>The test that decides.</summary>
    public static bool TouchesCell(
        in GridFrame frame, Point from, Point to, double clearance, (int X, int Y, int Z) at)
    {
        Vector3d low = new(frame.EdgeOf(0, at.X), frame.EdgeOf(1, at.Y), frame.EdgeOf(2, at.Z));
        Vector3d high = new(frame.EdgeOf(0, at.X + 1), frame.EdgeOf(1, at.Y + 1), frame.EdgeOf(2, at.Z + 1));
        Shape.PutInOrder(ref from, ref to, frame.Axes);
        return new Segment(from, to, frame.Axes).TouchesBox(new(new((double*)&low), new((double*)&high)), clearance);
    }

    // From a place to the nearest point of a cell.
    [MethodImpl(AggressiveInlining)]
    private static Vector3d WayTo(Vector3d cell, Vector3d place) =>
        new(WayTo(cell.X - place.X), WayTo(cell.Y - place.Y), WayTo(cell.Z - place.Z));

    [MethodImpl(AggressiveInlining)]
    private static double WayTo(double toCell) => double.MaxNative(toCell, double.MinNative(toCell + 1, 0));

    // How far along the hop a ball that is free of occupied cells holds all of its clearance.
    [MethodImpl(AggressiveInlining)]
    private double Cleared(double ball) => Math.Sqrt(double.MaxNative(ball - _outer, 0) * Math.Abs(ball + _outer));

    // Goes along the hop between two distances from its start. It reads the rows at both, so either may be an end.
    private bool TouchesAlong(double first, double last)
    {
        double piece = Piece;
        if (_length <= piece)
        {
            return TouchesBetween(_start, _end);
        }

        Vector3d along = Step * (1 / _length);
        (first, last) = (double.MaxNative(first, 0), double.MinNative(last, _length));
        if (last - first > GridFrame.SizeOf(Frame.Counts))
        {
            // No cell is as far as this from the grid's middle.
            double middle = ((Frame.Counts * 0.5) - _start).Dot(along);
            double far = GridFrame.SizeOf(Frame.Counts) + _outer;
            (first, last) = (Math.Max(first, middle - far), Math.Min(last, middle + far));
        }

        piece = double.MaxNative(piece, _outer);
        for (double at = first; at <= last;)
        {
            Vector3d place = _start + (along * at);
            (double least, double most) = _field->Around<ThreeAxes>(place);
            if (most < _inner)
            {
                return true;
            }

            double cleared = Cleared(least);
            if (cleared >= LeastStep * piece)
            {
                if (at == last)
                {
                    break;
                }

                at = double.MinNative(at + cleared, last);
                continue;
            }

            if (TouchesBetween(place, _start + (along * double.MinNative(at + piece, last))))
            {
                return true;
            }

            at += piece;
        }

        return false;
    }

    // Tries the occupied cells near the part of the hop between two places.
    [MethodImpl(NoInlining)]
    private bool TouchesBetween(Vector3d a, Vector3d b)
    {
        var outer = new Vector3d(_outer, _outer, _outer);
        Vector3d low = new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));
        Vector3d high = new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));
        CellRange cells = Frame.CellsBetween(low - outer, high + outer);
        if (_outer > _field->Far && !_field->HasMarkIn(cells))
        {
            return false;
        }

        return Frame.Axes == 2 && !double.IsNaN(_length)
            ? TouchesInPlane(new(a, b, _outer), cells.First[1], cells.Last[1])
            : TouchesInBands(cells);
    }

    [MethodImpl(NoInlining)]
    private bool TouchesInPlane(in Stadium stadium, int firstRow, int lastRow)
    {
        const int RowsAtOnce = 32;
        uint* starts = stackalloc uint[2 * RowsAtOnce];
        uint* ends = starts + RowsAtOnce;
        DistanceField* field = _field;
        for (int left = lastRow - firstRow + 1; left > 0; left -= RowsAtOnce)
        {
            (int first, int rows) = (lastRow - left + 1, Math.Min(left, RowsAtOnce));
            for (int row = 0; row < rows; row += Lanes256.Count)
            {
                stadium.Cross(first + row, Frame.Counts.X, starts + row, ends + row);
            }

            for (nint row = 0, width = Frame.Width, cell = first * width; row < rows; row++, cell += width)
            {
                for (uint x = starts[row], end = ends[row]; x < end; x += DistanceField.Run)
                {
                    uint inside = (uint)((1UL << (int)Math.Min(end - x, DistanceField.Run)) - 1);
                    uint marks = field->MarksFrom(cell + (nint)x) & inside;
                    if (marks != 0 && TouchesInRow(marks, (int)x, first + (int)row, 0))
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    [MethodImpl(NoInlining)]
    private bool TouchesInBands(in CellRange cells)
    {
        Band rows = BandAcross(_start.Y, Step.Y);
        Band layers = Frame.Axes == 3 ? BandAcross(_start.Z, Step.Z) : Band.Whole;
        (int firstRow, int lastRow, nint width) = (cells.First[1], cells.Last[1], Frame.Width);
        for (int z = cells.First[2]; z <= cells.Last[2]; z++)
        {
            (double left, double right) = layers.At(z);
            for (long x = cells.First[0]; x <= cells.Last[0]; x += DistanceField.Run)
            {
                uint inside = (uint)((1UL << (int)Math.Min(cells.Last[0] - x + 1, DistanceField.Run)) - 1);
                inside &= Frame.Axes == 3 ? CellsBetween(left - x, right - x) : uint.MaxValue;
                nint cell = Frame.IndexOf((int)x, firstRow, z);
                for (int y = firstRow; inside != 0 && y <= lastRow; y++, cell += width)
                {
                    (double from, double to) = rows.At(y);
                    uint marks = _field->MarksFrom((int)cell) & inside & CellsBetween(from - x, to - x);
                    if (marks != 0 && TouchesInRow(marks, (int)x, y, z))
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    // A bit for each of a run's cells that meets a stretch.
    [MethodImpl(AggressiveInlining)]
    private static uint CellsBetween(double from, double to) =>
        (uint)((1UL << GridFrame.CellAt(to + 1, DistanceField.Run + 1))
            - (1UL << GridFrame.CellAt(from, DistanceField.Run + 1)));

    // The clearance around the hop's line, as seen in the plane of the first axis and another.
    [MethodImpl(AggressiveInlining)]
    private Band BandAcross(double start, double step)
    {
        if (!(Math.Abs(step) > (LeastSlope * _length) + CoarseMargin))
        {
            return Band.Whole;
        }

        double slope = Step.X / step;
        double half = (_outer * Math.Sqrt(1 + (slope * slope))) + (0.5 * Math.Abs(slope));
        double middle = _start.X + ((0.5 - start) * slope);
        return new(middle - half, middle + half, slope);
    }

    [MethodImpl(NoInlining)]
    private bool TouchesInRow(uint marks, int first, int y, int z)
    {
        while (marks != 0)
        {
            int x = first + Bits.Take(ref marks);
            if ((double.IsNaN(_length) ? null : IsSurelyNear(new(x, y, z)))
                ?? TouchesCell(Frame, _from, _to, _clearance, (x, y, z)))
            {
                return true;
            }
        }

        return false;
    }

    // Whether a cell is within the clearance, or null in doubt. The distance from a cell is convex along the hop, so it
    // is least at an end that the hop leaves outward, and otherwise it is that of the hop's whole line.
    private bool? IsSurelyNear(Vector3d cell)
    {
        Vector3d step = Step;
        (Vector3d fromStart, Vector3d fromEnd) = (WayTo(cell, _start), WayTo(cell, _end));
        double fromEnds = Math.Sqrt(double.MinNative(fromStart.Squared, fromEnd.Squared));
        if (fromEnds < _inner)
        {
            return true;
        }

        if (fromStart.Dot(step) <= 0 || fromEnd.Dot(step) >= 0)
        {
            return fromEnds > _outer ? false : null;
        }

        // In each plane of two axes, the gap between the line and the cell, times the length of the hop there.
        Vector3d miss = step.Cross(cell + new Vector3d(0.5, 0.5, 0.5) - _start);
        static double Gap(double miss, double a, double b) => Math.Abs(miss) - (0.5 * (Math.Abs(a) + Math.Abs(b)));
        double gap = Gap(miss.Z, step.X, step.Y);
        if (Frame.Axes == 3)
        {
            gap = double.MaxNative(gap, double.MaxNative(Gap(miss.X, step.Y, step.Z), Gap(miss.Y, step.X, step.Z)));
        }

        return gap > (_outer * _length) + Metric.Smallest ? false
            : Frame.Axes == 2 && gap < (_inner * _length) - Metric.Smallest ? true
            : null;
    }

    /// <summary>Where a slanted strip lies along the first axis, in each row of cells across it.</summary>
    private readonly struct Band(double left, double right, double slope)
    {
        public static Band Whole => new(double.NegativeInfinity, double.PositiveInfinity, 0);

        [MethodImpl(AggressiveInlining)]
        public (double Left, double Right) At(int row) => (left + (row * slope), right + (row * slope));
    }
}
