using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// The places whose step from an origin has a product with a normal that is over an offset. Where the normal has no
/// third coordinate, that axis is never read, so points may lack it and boxes may have no end along it.
/// </summary>
internal readonly unsafe record struct HalfSpace(Vector3d Origin, Vector3d Normal, double Offset)
{
    /// <summary>The least product for any place of a box.</summary>
    [MethodImpl(AggressiveInlining)]
    public double LeastIn(in Extent box) =>
        (Normal.X * ((Normal.X > 0 ? box.Low[0] : box.High[0]) - Origin.X))
        + (Normal.Y * ((Normal.Y > 0 ? box.Low[1] : box.High[1]) - Origin.Y))
        + (Normal.Z == 0 ? 0 : Normal.Z * ((Normal.Z > 0 ? box.Low[2] : box.High[2]) - Origin.Z));

    [MethodImpl(AggressiveInlining)]
    public bool Holds(Vector3d place) =>
        (Normal.X * (place.X - Origin.X)) + (Normal.Y * (place.Y - Origin.Y)) + (Normal.Z * (place.Z - Origin.Z))
        > Offset;

    public bool Holds(in Extent box) => LeastIn(box) > Offset;

    /// <summary>A bit for each of eight boxes that lies wholly in it. For points, give one column as both.</summary>
    /// <param name="low">The boxes' low edges along the first axis.</param>
    /// <param name="high">Their high edges.</param>
    /// <param name="stride">The doubles from one axis to the next.</param>
    [MethodImpl(AggressiveInlining)]
    public uint Holds(double* low, double* high, nint stride)
    {
        // Every CPU rounds these alike. The runtime splits them where vectors are narrower.
        Lanes256 first = Lanes256.Of(0);
        Lanes256 second = first;
        Add(ref first, ref second, Normal.X, Origin.X, low, high);
        Add(ref first, ref second, Normal.Y, Origin.Y, low + stride, high + stride);
        if (Normal.Z != 0)
        {
            Add(ref first, ref second, Normal.Z, Origin.Z, low + (2 * stride), high + (2 * stride));
        }

        Lanes256 offset = Lanes256.Of(Offset);
        return Lanes256.Below(offset, first) | (Lanes256.Below(offset, second) << Lanes256.Count);

        [MethodImpl(AggressiveInlining)]
        static void Add(ref Lanes256 first, ref Lanes256 second, double normal, double at, double* low, double* high)
        {
            double* edges = low + ((high - low) & (nint)(BitConverter.DoubleToInt64Bits(normal) >> 63));
            first += Lanes256.Of(normal) * (Lanes256.Load(edges) - Lanes256.Of(at));
            second += Lanes256.Of(normal) * (Lanes256.Load(edges + Lanes256.Count) - Lanes256.Of(at));
        }
    }
}
