using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// Follows a hop from cell to cell of a cost grid. A <em>moment</em> is a share of the way, and is found from the
/// cells' edges as for a box, so a hop through a corner pays nothing for the cells that it only touches.
/// </summary>
internal static unsafe class CostWalk
{
    /// <summary>
    /// The mean along a hop of the factor less 1, which is 0 outside the grid. A hop that runs along the edge between
    /// cells pays for the dearest of them.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static double MeanExtra(CellGrid* grid, Point from, Point to)
    {
        ref readonly GridFrame frame = ref grid->Field.Frame;
        if (frame.Axes == 3)
        {
            return Walk<ThreeAxes>(grid, from, to);
        }

        // Most hops on a raster lead to a neighbouring cell. Each end's share is found from that end, so the way back
        // has the same.
        (Vector3d start, Vector3d end) = (frame.PlaceOf<TwoAxes>(from), frame.PlaceOf<TwoAxes>(to));
        double columns = Math.Abs(Math.Floor(end.X) - Math.Floor(start.X));
        if (double.MaxNative(columns, Math.Abs(Math.Floor(end.Y) - Math.Floor(start.Y))) > 1)
        {
            return Walk<TwoAxes>(grid, from, to);
        }

        var x = new Crossing(frame, 0, (from[0], start.X), (to[0], end.X));
        var y = new Crossing(frame, 1, (from[1], start.Y), (to[1], end.Y));
        if (!(double.MinNative(x.Room, y.Room) > frame.MarginFor(0)))
        {
            return Walk<TwoAxes>(grid, from, to);
        }

        double* first = grid->Factors + (y.First * frame.Width) + x.First;
        (nint across, nint up) = (x.Last - x.First, (y.Last - y.First) * frame.Width);
        (double atStart, double atEnd) = (*first - 1, first[across + up] - 1);
        double inFirst = double.MinNative(x.Before, y.Before);
        double inLast = double.MinNative(x.After, y.After);

        // Across two edges it passes a third cell, unless it goes through their corner.
        double lead = (y.Before - x.Before + (x.After - y.After)) * (0.5 * (x.Count * y.Count));
        nint isAcrossFirst = ~(nint)(BitConverter.DoubleToInt64Bits(lead) >> 63);
        double between = first[(across & isAcrossFirst) + (up & ~isAcrossFirst)] - 1;
        return atStart == atEnd && (atStart == between || lead == 0) ? atStart
            : (atStart * inFirst) + (atEnd * inLast) + (between * Math.Abs(lead));
    }

    [MethodImpl(NoInlining)]
    private static double Walk<TDim>(CellGrid* grid, Point from, Point to) where TDim : struct, IDimension
    {
        Shape.PutInOrder(ref from, ref to, TDim.Fixed);
        ref readonly GridFrame frame = ref grid->Field.Frame;
        Vector3d place = frame.PlaceOf(from);
        var x = new Track(frame, 0, from[0], to[0], place.X);
        var y = new Track(frame, 1, from[1], to[1], place.Y);
        Track z = TDim.Fixed == 3 ? new(frame, 2, from[2], to[2], place.Z) : default;
        bool isOnEdge = x.IsOnEdge | y.IsOnEdge | z.IsOnEdge;

        // Cells of one factor are summed as one, so a hop within them costs just what it would in a box.
        (double sum, double since, double extra) = (0, 0, 0);
        for (double now = 0; now < 1;)
        {
            double here = isOnEdge
                ? Dearest(grid, new((x.First, y.First, z.First), (x.Cell, y.Cell, z.Cell)))
                : ExtraAt(grid, x.Cell, y.Cell, z.Cell);
            if (here != extra)
            {
                sum += (now - since) * extra;
                (since, extra) = (now, here);
            }

            now = double.MinNative(x.Next, y.Next);
            now = TDim.Fixed == 3 ? double.MinNative(now, z.Next) : now;
            if (now < 1)
            {
                x.MoveTo(frame, 0, now);
                y.MoveTo(frame, 1, now);
                if (TDim.Fixed == 3)
                {
                    z.MoveTo(frame, 2, now);
                }
            }
        }

        return sum + ((1 - since) * extra);
    }

    [MethodImpl(AggressiveInlining)]
    private static double ExtraAt(CellGrid* grid, int x, int y, int z)
    {
        ref readonly GridFrame frame = ref grid->Field.Frame;
        return (uint)x < (uint)frame.Width && (uint)y < (uint)frame.Height && (uint)z < (uint)frame.Depth
            ? grid->Factors[frame.IndexOf(x, y, z)] - 1
            : 0;
    }

    private static double Dearest(CellGrid* grid, in CellRange cells)
    {
        double most = 0;
        for (long z = cells.First[2]; z <= cells.Last[2]; z++)
        {
            for (long y = cells.First[1]; y <= cells.Last[1]; y++)
            {
                for (long x = cells.First[0]; x <= cells.Last[0]; x++)
                {
                    most = double.MaxNative(most, ExtraAt(grid, (int)x, (int)y, (int)z));
                }
            }
        }

        return most;
    }

    /// <summary>Along one axis, a hop that crosses one edge at most.</summary>
    private readonly struct Crossing
    {
        public readonly nint First;
        public readonly nint Last;

        /// <summary>In cells, how far its ends are from their cells' edges. Not above 0 outside the grid.</summary>
        public readonly double Room;

        /// <summary>The edges that it crosses.</summary>
        public readonly double Count;

        /// <summary>Its shares before and after the edge; 1 if it crosses none.</summary>
        public readonly double Before;
        public readonly double After;

        [MethodImpl(AggressiveInlining)]
        public Crossing(in GridFrame frame, int axis, (double At, double Place) start, (double At, double Place) end)
        {
            (double first, double last) = (Math.Floor(start.Place), Math.Floor(end.Place));
            (double low, double high) = (double.MinNative(first, last), double.MaxNative(first, last));
            First = double.ConvertToIntegerNative<nint>(first);
            Last = double.ConvertToIntegerNative<nint>(last);
            Count = high - low;
            Room = double.MinNative(
                0.5 - double.MaxNative(Math.Abs(first + 0.5 - start.Place), Math.Abs(last + 0.5 - end.Place)),
                double.MinNative(low + 1, frame.Counts[axis] - high));
            double edge = frame.EdgeOf(axis, high);
            double length = double.MaxNative(Math.Abs(end.At - start.At), Metric.Smallest * Metric.Smallest);
            Before = double.MaxNative(double.MinNative(Math.Abs(edge - start.At) / length, 1), 1 - Count);
            After = double.MaxNative(double.MinNative(Math.Abs(edge - end.At) / length, 1), 1 - Count);
        }
    }

    /// <summary>The hop along one axis. Cells -1 and the count stand for all that is outside.</summary>
    private struct Track
    {
        public int Cell;

        /// <summary>The moment at which it leaves that cell.</summary>
        public double Next;

        /// <summary>It stays on the edge between that cell and the one before.</summary>
        public readonly bool IsOnEdge;

        private readonly double _start;
        private readonly double _step;

        [MethodImpl(AggressiveInlining)]
        public Track(in GridFrame frame, int axis, double start, double end, double place)
        {
            // The place is a guess, which the edges put right.
            int count = frame.CountAlong(axis);
            int cell = GridFrame.CellAt(place, frame.Counts[axis]);
            while (cell >= 0 && start < frame.EdgeOf(axis, cell))
            {
                cell--;
            }

            while (cell < count && start >= frame.EdgeOf(axis, cell + 1))
            {
                cell++;
            }

            (Cell, _start, _step) = (cell, start, end - start);
            IsOnEdge = (_step == 0) & (cell >= 0) & (start == frame.EdgeOf(axis, cell));
            Next = Leaving(frame, axis);
        }

        public readonly int First => IsOnEdge ? Cell - 1 : Cell;

        [MethodImpl(AggressiveInlining)]
        public void MoveTo(in GridFrame frame, int axis, double moment)
        {
            if (Next <= moment)
            {
                Cell += _step > 0 ? 1 : -1;
                Next = Leaving(frame, axis);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private readonly double Leaving(in GridFrame frame, int axis)
        {
            int edge = _step > 0 ? Cell + 1 : Cell;
            return _step != 0 && (uint)edge <= (uint)frame.CountAlong(axis)
                ? (frame.EdgeOf(axis, edge) - _start) / _step
                : double.PositiveInfinity;
        }
    }
}
