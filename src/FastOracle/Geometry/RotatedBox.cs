using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// The points x with <c>Low[i] &lt;= Axis(i) · (x - Origin) &lt;= High[i]</c> for each i. Taking the origin off first
/// keeps the test as precise far from zero as near it. It lives in native memory or on the stack.
/// </summary>
internal unsafe struct RotatedBox
{
    public int Dimension;
    public fixed double Origin[Space.MostNarrow];
    public fixed double Low[Space.MostNarrow];
    public fixed double High[Space.MostNarrow];

    /// <summary>Orthonormal rows of <see cref="Dimension"/> numbers.</summary>
    public fixed double Axes[Space.MostNarrow * Space.MostNarrow];

    /// <summary>
    /// An index may leave out the corners, beyond the ellipsoid that a flat corridor's box was made around. Setting a
    /// corridor clears this.
    /// </summary>
    public bool IsRound;

    /// <summary>Becomes a box that holds every route of at most <c>straight + slack</c> between two points.</summary>
    public void SetCorridor(in Metric metric, Point from, Point to, double straight, double slack)
    {
        Dimension = metric.Dimension;
        IsRound = false;
        if (metric.IsSphere)
        {
            SetOnSphere(metric.SphereRadius, from, to, straight, slack);
            return;
        }

        Span<double> mirror = stackalloc double[Space.MostNarrow];
        for (int axis = 0; axis < Dimension; axis++)
        {
            Origin[axis] = from[axis];
            mirror[axis] = (to[axis] - from[axis]) / straight;
        }

        // One Householder reflection takes the first axis to the direction of travel, or to its opposite.
        double sign = mirror[0] < 0 ? -1 : 1;
        mirror[0] += sign;
        double margin = Margins.Frame * (straight + slack);
        double halfWidth = (0.5 * Math.Sqrt(slack) * Math.Sqrt((2 * straight) + slack)) + margin;
        for (int row = 0; row < Dimension; row++)
        {
            for (int axis = 0; axis < Dimension; axis++)
            {
                double reflected = (row == axis ? 1 : 0) - (mirror[row] * mirror[axis] / Math.Abs(mirror[0]));
                Axes[(row * Dimension) + axis] = -sign * reflected;
            }

            Low[row] = -halfWidth;
            High[row] = halfWidth;
        }

        Low[0] = (-0.5 * slack) - margin;
        High[0] = straight + (0.5 * slack) + margin;
    }

    public readonly bool Contains(Point point)
    {
        for (int row = 0; row < Dimension; row++)
        {
            double along = 0;
            for (int axis = 0; axis < Dimension; axis++)
            {
                along += Axes[(row * Dimension) + axis] * (point[axis] - Origin[axis]);
            }

            if (!(along >= Low[row] && along <= High[row]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A bit for each of a vector of boxes that may meet this one; for points, pass the same column twice. Rounding is
    /// monotone, so a box passes whenever a point in it does.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Meets<TV, TDim>(double* low, double* high, nint stride)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        if (TDim.Fixed != 0)
        {
            var lows = new Offsets<TV, TDim>(this, low, stride);
            var highs = new Offsets<TV, TDim>(this, high, stride);
            uint both = Overlaps(0, lows, highs) & Overlaps(1, lows, highs);
            return TDim.Fixed == 3 ? both & Overlaps(2, lows, highs) : both;
        }

        int dimension = Dimension;
        uint bits = uint.MaxValue;
        for (int row = 0; row < dimension; row++)
        {
            TV least = TV.Of(0);
            TV most = TV.Of(0);
            for (int axis = 0; axis < dimension; axis++)
            {
                TV weight = TV.Of(Axes[(row * dimension) + axis]);
                TV a = weight * (TV.Load(low + (axis * stride)) - TV.Of(Origin[axis]));
                TV b = weight * (TV.Load(high + (axis * stride)) - TV.Of(Origin[axis]));
                least += TV.Min(a, b);
                most += TV.Max(a, b);
            }

            bits &= TV.AtMost(least, TV.Of(High[row])) & TV.AtMost(TV.Of(Low[row]), most);
        }

        return bits;
    }

    /// <summary>A bit for each of a vector of points that lies in this box.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Contains<TV, TDim>(double* points, nint stride)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        if (TDim.Fixed == 0)
        {
            return Meets<TV, TDim>(points, points, stride);
        }

        var offsets = new Offsets<TV, TDim>(this, points, stride);
        TV x = Along(0, offsets);
        TV y = Along(1, offsets);
        TV z = TDim.Fixed == 3 ? Along(2, offsets) : TV.Of(0);
        return Overlaps(0, x, x) & Overlaps(1, y, y) & (TDim.Fixed == 3 ? Overlaps(2, z, z) : uint.MaxValue);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TV Along<TV, TDim>(int row, in Offsets<TV, TDim> offsets)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        TV along = (TV.Of(Axes[row * TDim.Fixed]) * offsets.X) + (TV.Of(Axes[(row * TDim.Fixed) + 1]) * offsets.Y);
        return TDim.Fixed == 3 ? along + (TV.Of(Axes[(row * 3) + 2]) * offsets.Z) : along;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly uint Overlaps<TV, TDim>(int row, in Offsets<TV, TDim> lows, in Offsets<TV, TDim> highs)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        TV x = TV.Of(Axes[row * TDim.Fixed]);
        TV y = TV.Of(Axes[(row * TDim.Fixed) + 1]);
        TV least = TV.Min(x * lows.X, x * highs.X) + TV.Min(y * lows.Y, y * highs.Y);
        TV most = TV.Max(x * lows.X, x * highs.X) + TV.Max(y * lows.Y, y * highs.Y);
        if (TDim.Fixed == 3)
        {
            TV z = TV.Of(Axes[(row * 3) + 2]);
            least += TV.Min(z * lows.Z, z * highs.Z);
            most += TV.Max(z * lows.Z, z * highs.Z);
        }

        return Overlaps(row, least, most);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly uint Overlaps<TV>(int row, TV least, TV most) where TV : struct, IVector<TV> =>
        TV.AtMost(least, TV.Of(High[row])) & TV.AtMost(TV.Of(Low[row]), most);

    // The routes fill a spherical ellipse. Its axes here are along the chord, across the great circle and up through
    // its middle; they are well defined while the ends are apart and the longest route is well short of half a turn.
    private void SetOnSphere(double radius, Point from, Point to, double straight, double slack)
    {
        Span<double> axes = stackalloc double[9];
        for (int axis = 0; axis < 3; axis++)
        {
            Origin[axis] = 0;
            axes[axis] = (to[axis] - from[axis]) / radius;
            axes[6 + axis] = (to[axis] + from[axis]) / radius;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            int next = (axis + 1) % 3;
            int last = (axis + 2) % 3;
            axes[3 + axis] = (axes[next] * axes[6 + last]) - (axes[last] * axes[6 + next]);
        }

        for (int i = 0; i < 9; i++)
        {
            Span<double> row = axes.Slice(i - (i % 3), 3);
            Axes[i] = axes[i] / Math.Sqrt((row[0] * row[0]) + (row[1] * row[1]) + (row[2] * row[2]));
        }

        (double sinMajor, double cosMajor) = Trigonometry.OfRadians((straight + slack) / (2 * radius));
        double cosFocus = Trigonometry.OfRadians(straight / (2 * radius)).Cos;
        double product = Trigonometry.OfRadians(slack / (2 * radius)).Sin
            * Trigonometry.OfRadians(((2 * straight) + slack) / (2 * radius)).Sin;
        double margin = Margins.WithinFrame * radius;
        High[0] = (radius * sinMajor) + margin;
        High[1] = (radius * Math.Sqrt(product) / cosFocus) + margin;
        High[2] = radius + margin;
        Low[0] = -High[0];
        Low[1] = -High[1];

        // The chord's direction is uncertain by a rounding of the ends over its length, and leans into the radius.
        double lean = Margins.Length * radius * (radius / straight);
        Low[0] = Low[0] - lean;
        High[0] = High[0] + lean;
        Low[2] = (radius * cosMajor) - margin;
    }

    /// <summary>A vector of points, less the origin.</summary>
    private readonly struct Offsets<TV, TDim> where TV : struct, IVector<TV> where TDim : struct, IDimension
    {
        public readonly TV X;
        public readonly TV Y;
        public readonly TV Z;

        [MethodImpl(AggressiveInlining)]
        public Offsets(in RotatedBox box, double* points, nint stride)
        {
            X = TV.Load(points) - TV.Of(box.Origin[0]);
            Y = TV.Load(points + stride) - TV.Of(box.Origin[1]);
            Z = TV.Load(points + ((TDim.Fixed - 1) * stride)) - TV.Of(box.Origin[TDim.Fixed - 1]);
        }
    }
}
