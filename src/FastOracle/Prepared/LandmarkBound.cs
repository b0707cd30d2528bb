using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// A stored point at which a route may enter or leave the stored points, and the length from there to its end.
/// </summary>
internal readonly record struct Anchor(int Slot, double Length);

/// <summary>
/// The few landmarks that say most about one pair of points, and the bounds they give toward its target.
/// </summary>
internal unsafe struct LandmarkBound
{
    private const int Size = 16;

    private fixed int _chosen[Size];

    // A point's bound from a landmark is how far its distance lies from the middle, less the spread.
    private fixed double _middles[Size];
    private fixed double _spreads[Size];
    private int _count;
    private double _scale;

    /// <summary>Null where there are none to use.</summary>
    public Landmarks? Landmarks { get; private set; }

    public void Clear() => Landmarks = null;

    /// <summary>Chooses the landmarks that bound a pair best.</summary>
    /// <param name="prepared">The radius.</param>
    /// <param name="share">No hop costs the query less than this share of what it cost there.</param>
    /// <param name="source">Where the route starts, or a point near that.</param>
    /// <param name="targets">The points from which it can end.</param>
    public void Choose(PreparedRadius prepared, double share, Anchor source, ReadOnlySpan<Anchor> targets)
    {
        if ((Landmarks = share > 0 ? prepared.Landmarks : null) is not Landmarks landmarks)
        {
            return;
        }

        // The table's sums were rounded once a hop, and a shortest route has at most two hops for each radius of its
        // length, and one more. Floats were rounded again when they were stored, and so is the way to a free end.
        _scale = share * landmarks.Unit * Math.Max(0, 1 - (Margins.Epsilon * landmarks.Largest / prepared.Radius));
        double largest = landmarks.Largest / landmarks.Unit;
        double margin =
            landmarks.IsPrecise ? largest * Margins.Epsilon : (largest * Margins.Float) + Margins.FloatUnderflow;
        Span<Candidate> candidates = stackalloc Candidate[landmarks.Count];
        for (int landmark = 0; landmark < candidates.Length; landmark++)
        {
            double beyond = double.NegativeInfinity;
            double before = double.PositiveInfinity;
            foreach (Anchor target in targets)
            {
                double distance = landmarks.At(target.Slot, landmark);
                beyond = double.MaxNative(beyond, distance - (target.Length / landmarks.Unit));
                before = double.MinNative(before, distance + (target.Length / landmarks.Unit));
            }

            double middle = 0.5 * (beyond + before);
            double spread = 0.5 * (beyond - before);
            double worth = Math.Abs(landmarks.At(source.Slot, landmark) - middle) - spread;
            spread += margin + (beyond == before ? 0 : Margins.Formula * (largest + Math.Abs(before)));
            candidates[landmark] = new(worth, landmark, middle, spread);
        }

        candidates.SortAscending();
        _count = Math.Min(candidates.Length, Size);
        for (int i = 0; i < _count; i++)
        {
            _chosen[i] = candidates[i].Landmark;
            _middles[i] = candidates[i].Middle;
            _spreads[i] = candidates[i].Spread;
        }
    }

    /// <summary>Asks for the memory that <see cref="Raise"/> will read.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Prefetch(int block)
    {
        for (int i = 0; i < _count; i++)
        {
            Specialization.Prefetch(Landmarks!.Column(block, _chosen[i]));
        }
    }

    /// <summary>Raises a block's sixteen lower bounds on the cost that is left.</summary>
    public readonly void Raise<TV>(int block, double* bounds) where TV : struct, IVector<TV>
    {
        Landmarks landmarks = Landmarks!;
        for (int lane = 0; lane < Block.Size; lane += 2 * TV.Count)
        {
            TV first = TV.Of(0);
            TV second = TV.Of(0);
            for (int i = 0; i < _count; i++)
            {
                void* column = landmarks.Column(block, _chosen[i]);
                TV middle = TV.Of(_middles[i]);
                TV spread = TV.Of(_spreads[i]);
                if (landmarks.IsPrecise)
                {
                    first = TV.Max(first, TV.Abs(TV.Load((double*)column + lane) - middle) - spread);
                    second = TV.Max(second, TV.Abs(TV.Load((double*)column + lane + TV.Count) - middle) - spread);
                }
                else
                {
                    first = TV.Max(first, TV.Abs(TV.Load((float*)column + lane) - middle) - spread);
                    second = TV.Max(second, TV.Abs(TV.Load((float*)column + lane + TV.Count) - middle) - spread);
                }
            }

            Keep(bounds + lane, first);
            Keep(bounds + lane + TV.Count, second);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Keep<TV>(double* bounds, TV difference) where TV : struct, IVector<TV> =>
        TV.Store(bounds, TV.Max(difference * TV.Of(_scale), TV.Load(bounds)));

    // The best sorts first.
    private readonly record struct Candidate(double Worth, int Landmark, double Middle, double Spread)
        : IComparable<Candidate>
    {
        public int CompareTo(Candidate other) =>
            Worth == other.Worth ? Landmark - other.Landmark : Worth > other.Worth ? -1 : 1;
    }
}
