using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>The ellipsoid inside a corridor's box in two or three dimensions, spread across a vector's lanes.</summary>
internal readonly unsafe struct Ellipsoid<TV, TDim> where TV : struct, IVector<TV> where TDim : struct, IDimension
{
    private readonly Row _origin;
    private readonly Row _along; // each axis is in units of the half size along it
    private readonly Row _across;
    private readonly Row _up;
    private readonly Row _alongSize; // how far a box's sides reach along that axis
    private readonly Row _acrossSize;
    private readonly Row _upSize;
    private readonly TV _middle;

    public Ellipsoid(RotatedBox* box)
    {
        double length = box->High[0] - box->Low[0];
        _origin = new(box->Origin, 1);
        _along = new(box->Axes, 2 / length);
        _across = new(box->Axes + TDim.Fixed, 1 / box->High[1]);
        _up = TDim.Fixed == 3 ? new(box->Axes + 6, 1 / box->High[2]) : default;
        _middle = TV.Of((box->Low[0] + box->High[0]) / length);
        TV growth = TV.Of(1 + Margins.Length);
        _alongSize = _along.Sizes(growth);
        _acrossSize = _across.Sizes(growth);
        _upSize = _up.Sizes(growth);
    }

    /// <summary>A bit for each of a vector of points that lies inside. The box's margins cover the rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint Contains(double* points, nint stride)
    {
        TV x = TV.Minus(_origin.X, points);
        TV y = TV.Minus(_origin.Y, points + stride);
        TV z = TDim.Fixed == 3 ? TV.Minus(_origin.Z, points + (2 * stride)) : default;
        TV along = _along.Dot(x, y, z) + _middle;
        TV across = _across.Dot(x, y, z);
        TV sum = (along * along) + (across * across);
        if (TDim.Fixed == 3)
        {
            TV up = _up.Dot(x, y, z);
            sum += up * up;
        }

        return TV.AtMost(sum, TV.Of(1 + Margins.WithinFrame));
    }

    /// <summary>
    /// A bit for each of a vector of boxes that may hold such a point. Each is replaced by the box around it in the
    /// ellipsoid's frame, grown by more than its own size can cost in rounding. All lengths here are doubled.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public uint Meets(double* low, double* high, nint stride)
    {
        (TV x, TV sizeX) = Edges(_origin.X, low, high);
        (TV y, TV sizeY) = Edges(_origin.Y, low + stride, high + stride);
        (TV z, TV sizeZ) = TDim.Fixed == 3 ? Edges(_origin.Z, low + (2 * stride), high + (2 * stride)) : default;
        TV sum = Gap(_along.Dot(x, y, z) + _middle + _middle, _alongSize.Dot(sizeX, sizeY, sizeZ))
            + Gap(_across.Dot(x, y, z), _acrossSize.Dot(sizeX, sizeY, sizeZ));
        if (TDim.Fixed == 3)
        {
            sum += Gap(_up.Dot(x, y, z), _upSize.Dot(sizeX, sizeY, sizeZ));
        }

        // An empty box has a size of minus infinity, and a middle of NaN.
        return TV.AtMostAndBelow(sum, TV.Of(4 * (1 + Margins.WithinFrame)), TV.Of(-1), sizeX);
    }

    // Twice the way from a box's middle to the origin, and twice that from its middle to a side.
    [MethodImpl(AggressiveInlining)]
    private static (TV Middle, TV Size) Edges(TV origin, double* low, double* high)
    {
        TV a = TV.Minus(origin, low);
        TV b = TV.Minus(origin, high);
        return (a + b, a - b);
    }

    [MethodImpl(AggressiveInlining)]
    private static TV Gap(TV middle, TV size)
    {
        TV gap = TV.Max(TV.Abs(middle) - size, TV.Of(0));
        return gap * gap;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Row(TV x, TV y, TV z)
    {
        public readonly TV X = x;
        public readonly TV Y = y;
        public readonly TV Z = z;

        [MethodImpl(AggressiveInlining)]
        public Row(double* values, double scale)
            : this(TV.Of(values[0] * scale), TV.Of(values[1] * scale), TV.Of(values[TDim.Fixed - 1] * scale))
        {
        }

        [MethodImpl(AggressiveInlining)]
        public Row Sizes(TV growth) => new(TV.Abs(X) * growth, TV.Abs(Y) * growth, TV.Abs(Z) * growth);

        [MethodImpl(AggressiveInlining)]
        public TV Dot(TV x, TV y, TV z) => TDim.Fixed == 3 ? (X * x) + (Y * y) + (Z * z) : (X * x) + (Y * y);
    }
}
