namespace FastOracle.Geometry;

/// <summary>
/// A value for each of three axes. A fixed buffer would have the compiler guard the stack of every method that holds
/// one, and copy that method's arguments, which costs more than testing a hop.
/// </summary>
[InlineArray(Extent.Axes)]
internal struct Triple<T> where T : unmanaged
{
    private T _first;
}

/// <summary>
/// A box along the first three axes, which is all that shapes are indexed by. Along axes that the points lack, it
/// is 0.
/// </summary>
internal unsafe struct Extent
{
    public const int Axes = 3;

    public Triple<double> Low;
    public Triple<double> High;

    /// <summary>The box with two points at opposite corners.</summary>
    public Extent(Point a, Point b, int dimension)
    {
        Unsafe.SkipInit(out this);
        for (int axis = 0; axis < Axes; axis++)
        {
            Low[axis] = axis < dimension ? double.MinNative(a[axis], b[axis]) : 0;
            High[axis] = axis < dimension ? double.MaxNative(a[axis], b[axis]) : 0;
        }
    }

    public Extent(Vector3d a, Vector3d b)
        : this(new((double*)&a), new((double*)&b), Axes)
    {
    }

    /// <summary>A box that meets nothing, and adds nothing to another.</summary>
    public static Extent Empty
    {
        get
        {
            Extent empty = default;
            ((Span<double>)empty.Low).Fill(double.PositiveInfinity);
            ((Span<double>)empty.High).Fill(double.NegativeInfinity);
            return empty;
        }
    }

    /// <summary>A box around a hop, which on a sphere bulges out from its chord.</summary>
    public static Extent OfHop(in Metric metric, Point a, Point b)
    {
        var extent = new Extent(a, b, metric.Dimension);
        return metric.IsSphere ? extent.Grown(Arc.Bulge(metric.Squared(a, b), metric.SphereRadius)) : extent;
    }

    /// <summary>The box around all that is within a distance of this one, with a margin for rounding.</summary>
    public readonly Extent Grown(double distance)
    {
        Unsafe.SkipInit(out Extent grown);
        for (int axis = 0; axis < Axes; axis++)
        {
            grown.Low[axis] = Low[axis] - distance - (Margins.Length * (Math.Abs(Low[axis]) + distance));
            grown.High[axis] = High[axis] + distance + (Margins.Length * (Math.Abs(High[axis]) + distance));
        }

        return grown;
    }

    public void Include(in Extent other)
    {
        for (int axis = 0; axis < Axes; axis++)
        {
            Low[axis] = double.MinNative(Low[axis], other.Low[axis]);
            High[axis] = double.MaxNative(High[axis], other.High[axis]);
        }
    }

    /// <summary>Makes it run without end along the third axis.</summary>
    public void Extrude()
    {
        Low[2] = double.NegativeInfinity;
        High[2] = double.PositiveInfinity;
    }

    public readonly bool Meets(in Extent other) =>
        (Low[0] <= other.High[0]) & (other.Low[0] <= High[0]) & (Low[1] <= other.High[1]) & (other.Low[1] <= High[1])
        & (Low[2] <= other.High[2]) & (other.Low[2] <= High[2]);

    /// <summary>The least and the greatest product of a direction with a point of the box.</summary>
    public readonly (double Least, double Most) Along(Vector3d direction)
    {
        double least = 0;
        double most = 0;
        for (int axis = 0; axis < Axes; axis++)
        {
            least += double.MinNative(direction[axis] * Low[axis], direction[axis] * High[axis]);
            most += double.MaxNative(direction[axis] * Low[axis], direction[axis] * High[axis]);
        }

        return (least, most);
    }
}
