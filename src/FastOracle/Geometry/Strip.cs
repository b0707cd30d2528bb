using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// The places between two parallel lines in the first two axes. Around a long, slanted shape it is far tighter than a
/// box. Rounding is monotone, so a box that holds a place of the strip is never said to miss it.
/// </summary>
internal readonly unsafe record struct Strip(double NormalX, double NormalY, double Low, double High)
{
    public const int Columns = 4;

    /// <summary>It is worth testing if the shape's box is so many times as wide across it.</summary>
    private const int Narrow = 4;

    public static Strip Everywhere => new(0, 0, double.NegativeInfinity, double.PositiveInfinity);

    public bool IsNarrow => Low > double.NegativeInfinity;

    /// <summary>The strip along the longest way across some vertices, among which may be pairs of NaN.</summary>
    public static Strip Around(ReadOnlySpan<double> vertices, Vector3d any, in Extent box)
    {
        Vector3d start = Farthest(vertices, any);
        Vector3d along = (Farthest(vertices, start) - start).Unit;
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int at = 0; at < vertices.Length; at += 2)
        {
            double across = (along.Y * vertices[at]) - (along.X * vertices[at + 1]);
            (low, high) = (double.MinNumber(low, across), double.MaxNumber(high, across));
        }

        double size = Math.Abs(box.Low[0]) + Math.Abs(box.High[0]) + Math.Abs(box.Low[1]) + Math.Abs(box.High[1]);
        double margin = (Margins.Screen * size) + Metric.Smallest;
        double ofBox =
            (Math.Abs(along.Y) * (box.High[0] - box.Low[0])) + (Math.Abs(along.X) * (box.High[1] - box.Low[1]));
        return ofBox > Narrow * (high - low + margin) && Math.Abs(along.Squared - 1) < Margins.Length
            ? new(along.Y, -along.X, low - margin, high + margin)
            : Everywhere;
    }

    /// <summary>A bit for each of eight strips, held in columns, that a box misses.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Missed(double* columns, Extent* box)
    {
        const int Stride = 8;
        uint missed = 0;
        for (int lane = 0; lane < Stride; lane += Lanes256.Count)
        {
            Lanes256 x = Lanes256.Load(columns + lane);
            Lanes256 y = Lanes256.Load(columns + Stride + lane);
            (Lanes256 left, Lanes256 right) = (x * Lanes256.Of(box->Low[0]), x * Lanes256.Of(box->High[0]));
            (Lanes256 down, Lanes256 up) = (y * Lanes256.Of(box->Low[1]), y * Lanes256.Of(box->High[1]));
            Lanes256 least = Lanes256.Min(left, right) + Lanes256.Min(down, up);
            Lanes256 most = Lanes256.Max(left, right) + Lanes256.Max(down, up);
            missed |= (Lanes256.Below(most, Lanes256.Load(columns + (2 * Stride) + lane))
                | Lanes256.Below(Lanes256.Load(columns + (3 * Stride) + lane), least)) << lane;
        }

        return missed;
    }

    /// <summary>Whether it stays farther than a clearance from a hop.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Misses(Point from, Point to, double clearance)
    {
        double first = (NormalX * from[0]) + (NormalY * from[1]);
        double second = (NormalX * to[0]) + (NormalY * to[1]);
        double size = Math.Abs(from[0]) + Math.Abs(from[1]) + Math.Abs(to[0]) + Math.Abs(to[1]) + clearance;
        double margin = clearance + (Margins.Screen * size);
        return double.MaxNative(first, second) + margin < Low || double.MinNative(first, second) - margin > High;
    }

    public bool Misses(in Extent box) =>
        new HalfSpace(default, new(NormalX, NormalY, 0), High).Holds(box)
        || new HalfSpace(default, new(-NormalX, -NormalY, 0), -Low).Holds(box);

    private static Vector3d Farthest(ReadOnlySpan<double> vertices, Vector3d from)
    {
        Vector3d farthest = from;
        for (int at = 0; at < vertices.Length; at += 2)
        {
            var vertex = new Vector3d(vertices[at], vertices[at + 1], 0);
            farthest = (vertex - from).Squared > (farthest - from).Squared ? vertex : farthest;
        }

        return farthest;
    }
}
