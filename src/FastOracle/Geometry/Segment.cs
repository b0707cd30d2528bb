using FastOracle.Memory;

namespace FastOracle.Geometry;

/// <summary>
/// A straight hop, held against balls and boxes. A <em>moment</em> is a share of the way along it, from 0 to 1.
/// </summary>
/// <param name="from">Its start.</param>
/// <param name="to">Its end.</param>
/// <param name="dimension">The axes that count.</param>
internal readonly struct Segment(Point from, Point to, int dimension)
{
    /// <summary>Each end is judged by itself, so that no hop reaches a place that counts as inside.</summary>
    public bool TouchesBall(Point centre, double radius)
    {
        (double fromStart, double fromEnd, double along, double squared) = (0, 0, 0, 0);
        for (int axis = 0; axis < dimension; axis++)
        {
            (double start, double end) = (centre[axis] - from[axis], centre[axis] - to[axis]);
            double step = to[axis] - from[axis];
            fromStart += start * start;
            fromEnd += end * end;
            along += start * step;
            squared += step * step;
        }

        return Math.Sqrt(double.MinNative(fromStart, fromEnd)) <= radius
            || (along > 0 && along < squared && LinePasses(centre, radius, along, squared));
    }

    /// <summary>The share of the hop that lies in a ball.</summary>
    public double ShareInBall(Point centre, double radius)
    {
        double nearest = Along(centre) / SquaredLength();
        double gap = Math.Sqrt(SquaredFrom(centre, nearest));
        if (!(gap < radius))
        {
            return 0;
        }

        double half = Math.Sqrt(radius - gap) * Math.Sqrt(radius + gap) / Math.Sqrt(SquaredLength());
        return Math.Max(Math.Min(nearest + half, 1) - Math.Max(nearest - half, 0), 0);
    }

    /// <summary>Whether the hop comes within a clearance of a box.</summary>
    public bool TouchesBox(Box box, double clearance) =>
        ShareInBox(box, clearance) >= 0 && (clearance == 0 || ComesNear(box, clearance));

    /// <summary>
    /// The share of the hop that lies in a box whose faces are moved out by a growth; negative if it misses.
    /// </summary>
    public double ShareInBox(Box box, double growth = 0)
    {
        double enter = 0;
        double leave = 1;
        for (int axis = 0; axis < dimension; axis++)
        {
            double low = box.Low[axis] - growth;
            double high = box.High[axis] + growth;
            if (low > double.MaxNative(from[axis], to[axis]) || high < double.MinNative(from[axis], to[axis]))
            {
                return -1;
            }

            if (from[axis] != to[axis])
            {
                double a = (low - from[axis]) / (to[axis] - from[axis]);
                double b = (high - from[axis]) / (to[axis] - from[axis]);
                enter = double.MaxNative(enter, double.MinNative(a, b));
                leave = double.MinNative(leave, double.MaxNative(a, b));
            }
        }

        return leave - enter;
    }

    private double SquaredLength()
    {
        double squared = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            squared += (to[axis] - from[axis]) * (to[axis] - from[axis]);
        }

        return Math.Max(squared, double.Epsilon);
    }

    // The moment at which the hop's whole line is nearest a point, times the squared length.
    private double Along(Point point)
    {
        double along = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
        }

        return along;
    }

    private double SquaredFrom(Point point, double moment)
    {
        double squared = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            double offset = point[axis] - from[axis] - (moment * (to[axis] - from[axis]));
            squared += offset * offset;
        }

        return squared;
    }

    // Whether the hop's whole line comes within a distance of a point. All is multiplied through by the squared length,
    // less its exponent, so no quotient is rounded and a tangent on whole numbers is seen to touch.
    private bool LinePasses(Point point, double distance, double along, double squared)
    {
        const long ExponentBits = 0x7FFL << 52;
        double unit = BitConverter.Int64BitsToDouble(
            Math.Max(BitConverter.DoubleToInt64Bits(squared) & ExponentBits, 1L << 52));
        (along, squared) = (along / unit, squared / unit);
        double gap = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            double offset = (squared * (point[axis] - from[axis])) - (along * (to[axis] - from[axis]));
            gap += offset * offset;
        }

        return Math.Sqrt(gap) <= distance * squared;
    }

    // A clearance rounds a box's corners. Between the moments at which the hop passes a face, the same corner or edge
    // of the box is the nearest.
    private bool ComesNear(Box box, double clearance)
    {
        if (IsNear(box, from, clearance) || IsNear(box, to, clearance))
        {
            return true;
        }

        Span<double> moments = stackalloc double[(2 * Space.MostNarrow) + 2];
        int count = 0;
        moments[count++] = 0;
        moments[count++] = 1;
        for (int face = 0; face < 2 * dimension; face++)
        {
            int axis = face / 2;
            double moment = ((face % 2 == 0 ? box.Low : box.High)[axis] - from[axis]) / (to[axis] - from[axis]);
            if (moment is > 0 and < 1)
            {
                moments[count++] = moment;
            }
        }

        moments[..count].SortAscending();
        for (int i = 1; i < count; i++)
        {
            if (ComesNear(box, clearance, moments[i - 1], moments[i]))
            {
                return true;
            }
        }

        return false;
    }

    // Only the axes count along which this part of the hop lies outside the box.
    private unsafe bool ComesNear(Box box, double clearance, double first, double last)
    {
        double* start = stackalloc double[3 * Space.MostNarrow];
        double* end = start + Space.MostNarrow;
        double* corner = end + Space.MostNarrow;
        int axes = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            double middle = from[axis] + ((to[axis] - from[axis]) * 0.5 * (first + last));
            (start[axes], end[axes]) = (from[axis], to[axis]);
            corner[axes] = Math.Clamp(middle, box.Low[axis], box.High[axis]);
            axes += corner[axes] == middle ? 0 : 1;
        }

        var shadow = new Segment(new(start), new(end), axes);
        (double along, double squared) = (shadow.Along(new(corner)), shadow.SquaredLength());
        double nearest = along / squared;
        if (nearest > first && nearest < last)
        {
            return shadow.LinePasses(new(corner), clearance, along, squared);
        }

        // The hop's own ends have been judged, with less rounding.
        nearest = Math.Clamp(nearest, first, last);
        return nearest is > 0 and < 1 && Math.Sqrt(shadow.SquaredFrom(new(corner), nearest)) <= clearance;
    }

    private bool IsNear(Box box, Point end, double clearance)
    {
        double squared = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            double outside = end[axis] - Math.Clamp(end[axis], box.Low[axis], box.High[axis]);
            squared += outside * outside;
        }

        return Math.Sqrt(squared) <= clearance;
    }
}
