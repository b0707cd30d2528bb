using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>The ellipsoid inside a corridor's box in two or three dimensions, spread across a vector's lanes.</summary>
internal readonly unsafe struct Ellipsoid<TV, TDim> where TV : struct, IVector<TV> where TDim : struct, IDimension
{
    private readonly Row _origin;
    private readonly Row _along; // each axis is in units of the half size along it
    private readonly Row _across;
    private readonly Row _up;
    private readonly TV _middle;

    [MethodImpl(AggressiveInlining)]
    public Ellipsoid(RotatedBox* box)
    {
        double length = box->High[0] - box->Low[0];
        _origin = new(box->Origin, 1);
        _along = new(box->Axes, 2 / length);
        _across = new(box->Axes + TDim.Fixed, 1 / box->High[1]);
        _up = TDim.Fixed == 3 ? new(box->Axes + 6, 1 / box->High[2]) : default;
        _middle = TV.Of((box->Low[0] + box->High[0]) / length);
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

        return TV.AtMost(sum, TV.Of(1 + 1e-12));
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Row(double* values, double scale)
    {
        public readonly TV X = TV.Of(values[0] * scale);
        public readonly TV Y = TV.Of(values[1] * scale);
        public readonly TV Z = TV.Of(values[TDim.Fixed - 1] * scale);

        [MethodImpl(AggressiveInlining)]
        public TV Dot(TV x, TV y, TV z) => TDim.Fixed == 3 ? (X * x) + (Y * y) + (Z * z) : (X * x) + (Y * y);
    }
}
