using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// Tells whether hops from one point come within a clearance of an occupied cell. It settles the usual hops by the
/// quickest of three ways, and leaves the others to <see cref="GridHop"/>, whose answer it always gives.
/// </summary>
/// <typeparam name="TDim">The grid's axes.</typeparam>
internal readonly unsafe ref struct GridSight<TDim> where TDim : struct, IDimension
{
    /// <summary>
    /// A walk counts in whole numbers, with so many to a cell. No grid is long enough to overflow them.
    /// </summary>
    private const double Units = 1 << 30;

    /// <summary>
    /// In cells: ends this far from all edges keep the rounding to those units from leading a walk astray.
    /// </summary>
    private const double EdgeGap = 1.0 / (1 << 12);

    /// <summary>From open ground, the distance field passes more cells than this faster than a walk does.</summary>
    private const int LongWalk = 64;

    private readonly DistanceField* _field;
    private readonly Point _from;
    private readonly double _clearance;

    // In cells. The margin holds for places in the grid.
    private readonly Vector3d _start;
    private readonly double _reach;
    private readonly double _margin;

    [MethodImpl(AggressiveInlining)]
    private GridSight(DistanceField* field, Point from, double clearance)
    {
        _field = field;
        (_from, _clearance) = (from, clearance);
        _start = field->Frame.PlaceOf<TDim>(from);
        _reach = clearance * field->Frame.PerSize;
        _margin = field->Frame.MarginFor(_reach);
    }

    private ref readonly GridFrame Frame => ref _field->Frame;

    [MethodImpl(NoInlining)]
    public static bool Touches(DistanceField* field, Point from, Point to, double clearance)
    {
        var sight = new GridSight<TDim>(field, from, clearance);
        Vector3d end = field->Frame.PlaceOf<TDim>(to);
        return TDim.Fixed != 2 ? GridHop.Touches(field, from, to, clearance)
            : clearance == 0 ? sight.Walk(to, end)
            : sight.IsAmongFourCells(end, out int x, out int y, out uint marks)
                ? marks != 0 && TouchesAnyOf(field, from, to, clearance, x, y, marks)
            : GridHop.Touches(field, from, to, clearance);
    }

    /// <summary>Those of the hops to some lanes of a block's columns that touch no cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Clear(
        DistanceField* field, Point from, double* ends, uint hops, double clearance, double radius) =>
        TDim.Fixed == 2 && ((2 * clearance) + radius) * field->Frame.PerSize < 2
            ? ClearNearby(field, from, ends, hops, clearance)
            : ClearByDistances(field, from, ends, hops, clearance);

    // Hops between neighbouring tiles have at most two by two cells to look at.
    [MethodImpl(NoInlining)]
    private static uint ClearNearby(DistanceField* field, Point from, double* ends, uint hops, double clearance)
    {
        var sight = new GridSight<TDim>(field, from, clearance);
        for (uint lanes = hops; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            var to = new Point(ends + lane, Block.Size);
            if (sight.IsAmongFourCells(field->Frame.PlaceOf<TDim>(to), out int x, out int y, out uint marks)
                ? marks != 0 && TouchesAnyOf(field, from, to, clearance, x, y, marks)
                : Touches(field, from, to, clearance))
            {
                hops &= ~(1u << lane);
            }
        }

        return hops;
    }

    // Most hops end too near a cell, or lie within the free balls around their two ends. It has no branch on which.
    [MethodImpl(NoInlining)]
    private static uint ClearByDistances(DistanceField* field, Point from, double* ends, uint hops, double clearance)
    {
        var sight = new GridSight<TDim>(field, from, clearance);

        // A place far outside the grid is rounded by more, but then its bounds settle nothing.
        (double inner, double outer) = (sight._reach - sight._margin, sight._reach + sight._margin);
        double ball = field->Around<TDim>(sight._start).Least;
        double cleared = ball > outer ? Math.Sqrt((ball - outer) * (ball + outer)) : double.NegativeInfinity;
        (uint blocked, uint clear) = (0, 0);
        for (uint lanes = hops; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            Vector3d end = field->Frame.PlaceOf<TDim>(new(ends + lane, Block.Size));
            (double least, double most) = field->Around<TDim>(end);
            double left = double.MaxNative(GridFrame.LengthOf<TDim>(end - sight._start) - cleared, 0);
            blocked |= (uint)Unsafe.BitCast<bool, byte>(most < inner) << lane;
            bool isClear = least * Math.Abs(least) > (left * left) + (outer * outer);
            clear |= (uint)Unsafe.BitCast<bool, byte>(isClear) << lane;
        }

        for (uint lanes = hops & ~blocked & ~clear; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            var to = new Point(ends + lane, Block.Size);
            bool touches = TDim.Fixed == 2 && clearance == 0
                ? Touches(field, from, to, 0)
                : GridHop.Touches(field, from, to, clearance, isInDoubt: true);
            clear |= touches ? 0 : 1u << lane;
        }

        return clear;
    }

    [MethodImpl(NoInlining)]
    private static bool TouchesAnyOf(
        DistanceField* field, Point from, Point to, double clearance, int x, int y, uint marks)
    {
        while (marks != 0)
        {
            int corner = Bits.Take(ref marks);
            if (GridHop.TouchesCell(field->Frame, from, to, clearance, (x + (corner & 1), y + (corner >> 1), 0)))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(NoInlining)]
    private static bool TouchesIfMarked(DistanceField* field, Point from, Point to, nint cell) =>
        (nuint)cell < (nuint)field->Frame.CellCount && field->IsMarked(cell) && GridHop.TouchesCell(
            field->Frame, from, to, 0, ((int)cell % field->Frame.Width, (int)cell / field->Frame.Width, 0));

    // Whether two by two cells hold a hop with its clearance. If so it gives the first, and a bit for each marked one.
    [MethodImpl(AggressiveInlining)]
    private bool IsAmongFourCells(Vector3d end, out int x, out int y, out uint marks)
    {
        double left = double.MinNative(_start.X, end.X) - (_reach + _margin);
        double right = double.MaxNative(_start.X, end.X) + (_reach + _margin);
        double low = double.MinNative(_start.Y, end.Y) - (_reach + _margin);
        double high = double.MaxNative(_start.Y, end.Y) + (_reach + _margin);
        (x, y, marks) = (double.ConvertToIntegerNative<int>(left), double.ConvertToIntegerNative<int>(low), 0);
        int across = double.ConvertToIntegerNative<int>(right) - x;
        int up = double.ConvertToIntegerNative<int>(high) - y;
        if (!(left >= 0 && low >= 0 && right < Frame.Counts.X && high < Frame.Counts.Y && (across | up) <= 1))
        {
            return false;
        }

        nint cell = (y * Frame.Width) + x;
        uint inside = (2u << across) - 1;
        marks = (_field->MarksFrom(cell) & inside)
            | ((_field->MarksFrom(cell + (Frame.Width & -up)) & inside & (uint)-up) << 2);
        return true;
    }

    // Goes from cell to cell, by the side on which the hop passes the corner ahead. Until it passes one too closely to
    // tell, it surely touches just the cells on its way.
    [MethodImpl(AggressiveInlining)]
    private bool Walk(Point to, Vector3d end)
    {
        (double x, double y) = (Math.Floor(_start.X), Math.Floor(_start.Y));
        (double lastX, double lastY) = (Math.Floor(end.X), Math.Floor(end.Y));
        (double offX, double offY) = (x + 0.5 - _start.X, y + 0.5 - _start.Y);
        double offCentre = double.MaxNative(
            double.MaxNative(Math.Abs(offX), Math.Abs(offY)),
            double.MaxNative(Math.Abs(lastX + 0.5 - end.X), Math.Abs(lastY + 0.5 - end.Y)));
        double room = double.MinNative(
            double.MinNative(double.MinNative(x, lastX), Frame.Counts.X - 1 - double.MaxNative(x, lastX)),
            double.MinNative(double.MinNative(y, lastY), Frame.Counts.Y - 1 - double.MaxNative(y, lastY)));
        nint cell = double.ConvertToIntegerNative<nint>((y * Frame.Counts.X) + x);
        long steps = double.ConvertToIntegerNative<long>(Math.Abs(lastX - x) + Math.Abs(lastY - y));
        if (room < 0 || offCentre > 0.5 - EdgeGap - _margin || (_field->IsFar(cell) && steps > LongWalk))
        {
            return GridHop.Touches(_field, _from, to, 0);
        }

        (double stepX, double stepY) = (Units * (end.X - _start.X), Units * (end.Y - _start.Y));
        nint signX = (nint)(BitConverter.DoubleToInt64Bits(stepX) >> 63) | 1;
        nint signY = (nint)(BitConverter.DoubleToInt64Bits(stepY) >> 63) | 1;
        long run = double.ConvertToIntegerNative<long>(Math.Abs(stepX));
        long rise = double.ConvertToIntegerNative<long>(Math.Abs(stepY));
        long side = double.ConvertToIntegerNative<long>(
            ((0.5 + (signX * offX)) * Math.Abs(stepY)) - ((0.5 + (signY * offY)) * Math.Abs(stepX)));
        long doubt = double.ConvertToIntegerNative<long>((_margin * Units) + 2) * (steps + 4);
        (nint nextRow, bool isSure) = (signY * Frame.Width, true);
        DistanceField* field = _field;
        while (true)
        {
            for (; !field->IsMarked(cell) && (ulong)(side + doubt) > (ulong)(2 * doubt); steps--)
            {
                if (steps == 0)
                {
                    return false;
                }

                Step(ref cell, ref side, (signX, nextRow), (run, rise));
            }

            if (field->IsMarked(cell))
            {
                return isSure || TouchesIfMarked(field, _from, to, cell) || GridHop.Touches(field, _from, to, 0);
            }

            if (steps-- == 0)
            {
                return false;
            }

            // It may touch the cells on both sides of the corner.
            if (TouchesIfMarked(field, _from, to, cell + signX) || TouchesIfMarked(field, _from, to, cell + nextRow))
            {
                return true;
            }

            isSure = false;
            Step(ref cell, ref side, (signX, nextRow), (run, rise));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Step(ref nint cell, ref long side, (nint X, nint Y) strides, (long X, long Y) lengths)
    {
        long isAlongX = side >> 63;
        cell += strides.Y + ((strides.X - strides.Y) & (nint)isAlongX);
        side += ((lengths.X + lengths.Y) & isAlongX) - lengths.X;
    }
}
