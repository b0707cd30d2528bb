using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// How long a hop is. Flat points are stored as given. Points on a sphere are stored as vectors from its centre, in
/// the unit of its radius: a chord is then never longer than its arc, and every filter on chords serves arcs too.
/// </summary>
internal readonly unsafe struct Metric
{
    /// <summary>The largest size of a coordinate, a cost or a factor: sums of their squares stay finite.</summary>
    public const double Largest = 1e150;

    /// <summary>Lengths under this are not resolved, as their squares underflow.</summary>
    public const double Smallest = 1e-140;

    public const double SmallestSphere = 1e-50;
    public const double LargestSphere = 1e50;

    public Metric(int dimension, double sphereRadius)
        : this(dimension, sphereRadius, null)
    {
    }

    public Metric(int dimension, double sphereRadius, double* scales)
    {
        SphereRadius = sphereRadius;
        Space = new(IsSphere ? 3 : dimension, scales);
        RoundingScale = sphereRadius;
        for (int axis = 0; Space.IsScaled && axis < dimension; axis++)
        {
            RoundingScale += Space.PeriodOf(axis) * Space.WeightOf(axis);
        }

        Curvature = IsSphere ? 0.25 / (sphereRadius * sphereRadius) : 0;
    }

    public Space Space { get; }

    /// <summary>The number of stored coordinates.</summary>
    public int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => Space.Dimension;
    }

    /// <summary>The number of coordinates that callers give.</summary>
    public int GivenDimension => IsSphere ? 2 : Dimension;

    /// <summary>0 for flat points.</summary>
    public double SphereRadius { get; }

    public bool IsSphere
    {
        [MethodImpl(AggressiveInlining)]
        get => SphereRadius > 0;
    }

    /// <summary>
    /// However short a hop, its length is rounded as a number of this size is: a sphere's radius, or across a seam the
    /// periods. Otherwise it is 0.
    /// </summary>
    public double RoundingScale { get; }

    /// <summary>Turns a squared chord into the squared sine of half its angle. 0 for flat points.</summary>
    public double Curvature { get; }

    /// <summary>Writes the stored form of a caller's point.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Embed(ReadOnlySpan<double> given, double* stored)
    {
        Debug.Assert(given.Length == GivenDimension);
        if (IsSphere)
        {
            EmbedOnSphere(given, stored);
            return;
        }

        for (int axis = 0; axis < given.Length; axis++)
        {
            stored[axis] = Space.IsScaled ? given[axis] % Space.Periods[axis] : given[axis]; // A remainder is exact.
        }
    }

    /// <summary>A caller's coordinate of up to this size has no fault.</summary>
    public double LargestOnAnyAxis()
    {
        double largest = IsSphere ? 90 : Largest;
        for (int axis = 0; Space.IsScaled && axis < Dimension; axis++)
        {
            largest = Math.Min(largest, LargestAlong(axis));
        }

        return largest;
    }

    /// <summary>What is wrong with a caller's coordinate, or null.</summary>
    [MethodImpl(AggressiveInlining)]
    public string? Fault(double value, int axis) =>
        Math.Abs(value) <= (Space.IsScaled ? LargestAlong(axis) : !IsSphere ? Largest : axis == 0 ? 90 : 360) ? null
        : !double.IsFinite(value) ? "a coordinate must be finite"
        : Space.IsScaled ? "a coordinate must be at most 1e150 in size, with its weight or without"
        : !IsSphere ? "a coordinate must be at most 1e150 in size"
        : axis == 0 ? "a latitude must be between -90 and 90"
        : "a longitude must be between -360 and 360";

    [MethodImpl(AggressiveInlining)]
    public double Squared(Point a, Point b)
    {
        if (Space.IsScaled)
        {
            return ScaledSquared(Space, a, b);
        }

        double sum = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            double step = a[axis] - b[axis];
            sum += step * step;
        }

        return sum;
    }

    /// <summary>The length of a hop. It alone decides whether a radius allows the hop.</summary>
    public double Length(Point a, Point b) => Length(Squared(a, b), a, b);

    [MethodImpl(AggressiveInlining)]
    public double Length(double squared, Point a, Point b) =>
        squared * Curvature <= Trigonometry.ShortArc ? ShortLength(squared) : LongArc(squared, a, b);

    /// <summary>Whether <see cref="ShortLength"/> serves for every hop within a radius.</summary>
    public bool IsShort(double radius) => !IsSphere || OuterLimit(radius) * Curvature <= Trigonometry.ShortArc;

    [MethodImpl(AggressiveInlining)]
    public double ShortLength(double squared) =>
        IsSphere ? Math.Sqrt(squared) * Trigonometry.ArcOverChord(squared * Curvature) : Math.Sqrt(squared);

    /// <summary>
    /// Lower bounds on lengths, from their squared chords. They are exact for flat points; on a sphere they are short
    /// by 2e-8 at a quarter turn, and by 2e-4 at the antipodes.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public TV LengthAtLeast<TV>(TV squared) where TV : struct, IVector<TV>
    {
        if (!IsSphere)
        {
            return TV.Sqrt(squared);
        }

        TV two = TV.Of(2);
        TV whole = TV.Min(squared * TV.Of(Curvature), TV.Of(1));
        TV half = whole / (two + (two * TV.Sqrt(TV.Of(1) - whole)));
        return TV.Of(4 * SphereRadius) * TV.Sqrt(half) * Trigonometry.ArcOverChord(half);
    }

    /// <summary>No hop within the radius has a larger squared chord. It is finite, and exact for flat points.</summary>
    public double OuterLimit(double radius) => Limit(radius, 1 + Margins.Frame);

    /// <summary>The same, but quicker and not exact: a chord is no longer than its hop.</summary>
    [MethodImpl(AggressiveInlining)]
    public double LooseLimit(double radius)
    {
        radius += Smallest + (Margins.Frame * SphereRadius);
        return double.MinNative(radius * radius * (1 + Margins.WithinFrame), double.MaxValue / 2);
    }

    /// <summary>Every hop with a squared chord up to this is within the radius.</summary>
    public double InnerLimit(double radius) => Limit(radius, 1 - Margins.Frame);

    [MethodImpl(NoInlining)]
    private static double ScaledSquared(Space space, Point a, Point b)
    {
        double sum = 0;
        for (int axis = 0; axis < space.Dimension; axis++)
        {
            double step = space.Fold(a[axis] - b[axis], axis);
            sum += step * step;
        }

        return sum;
    }

    private void EmbedOnSphere(ReadOnlySpan<double> given, double* stored)
    {
        (double sinLatitude, double cosLatitude) = Trigonometry.OfDegrees(given[0]);
        (double sinLongitude, double cosLongitude) = Trigonometry.OfDegrees(given[1]);
        stored[0] = SphereRadius * cosLatitude * cosLongitude;
        stored[1] = SphereRadius * cosLatitude * sinLongitude;
        stored[2] = SphereRadius * sinLatitude;
    }

    private double LargestAlong(int axis) => Space.Wraps(axis) ? Largest : Largest / Math.Max(1, Space.Weights[axis]);

    private double Limit(double radius, double margin)
    {
        if (IsSphere)
        {
            double half = Math.Min(radius / (2 * SphereRadius), Math.PI / 2);
            double chord = 2 * SphereRadius * Trigonometry.OfRadians(half).Sin;
            return radius > 3.1416 * SphereRadius ? double.MaxValue : chord * chord * margin;
        }

        double limit = radius * radius;
        if (limit >= double.MaxValue)
        {
            return double.MaxValue;
        }

        while (Math.Sqrt(limit) > radius)
        {
            limit = Math.BitDecrement(limit);
        }

        // Where the host flushes subnormal numbers to zero, all of them would pass; four steps are enough otherwise.
        for (int step = 0; step < 4 && Math.Sqrt(Math.BitIncrement(limit)) <= radius; step++)
        {
            limit = Math.BitIncrement(limit);
        }

        return limit;
    }

    // Near the antipodes the chord hardly changes with the angle, so the angle comes from the other chord.
    private double LongArc(double squared, Point a, Point b)
    {
        if (squared * Curvature <= 0.5)
        {
            return SphereRadius * Trigonometry.Angle(squared * Curvature);
        }

        double x = a[0] + b[0];
        double y = a[1] + b[1];
        double z = a[2] + b[2];
        return SphereRadius * (Math.PI - Trigonometry.Angle(((x * x) + (y * y) + (z * z)) * Curvature));
    }
}
