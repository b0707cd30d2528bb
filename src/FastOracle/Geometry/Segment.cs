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
    public bool TouchesBall(Point centre, double radius) =>
        Math.Sqrt(SquaredFrom(centre, Math.Clamp(MomentNearest(centre), 0, 1))) <= radius;

    /// <summary>The share of the hop that lies in a ball.</summary>
    public double ShareInBall(Point centre, double radius)
    {
        double nearest = MomentNearest(centre);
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

    // On the hop's whole line.
    private double MomentNearest(Point point)
    {
        double along = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
        }

        return along / SquaredLength();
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

    // A clearance rounds a box's corners. Between the moments at which the hop passes a face, its squared distance to
    // the box is one parabola.
    private bool ComesNear(Box box, double clearance)
    {
        Span<double> moments = stackalloc double[(2 * Point.MaxDimension) + 2];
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
            double middle = 0.5 * (moments[i - 1] + moments[i]);
            double slope = 0;
            double bend = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double step = to[axis] - from[axis];
                double outside = Outside(box, axis, middle);
                slope += outside * step;
                bend += outside == 0 ? 0 : step * step;
            }

            double nearest = bend == 0 ? middle : Math.Clamp(middle - (slope / bend), moments[i - 1], moments[i]);
            double squared = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double outside = Outside(box, axis, nearest);
                squared += outside * outside;
            }

            if (Math.Sqrt(squared) <= clearance)
            {
                return true;
            }
        }

        return false;
    }

    private double Outside(Box box, int axis, double moment)
    {
        double at = from[axis] + ((to[axis] - from[axis]) * moment);
        return at - Math.Clamp(at, box.Low[axis], box.High[axis]);
    }
}
