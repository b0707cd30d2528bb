using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// The few landmarks that say most about one pair of points, and the bounds they give toward its target.
/// </summary>
internal unsafe struct LandmarkBound
{
    private const int Size = 16;

    private fixed int _chosen[Size];
    private fixed double _atTarget[Size];
    private int _count;
    private double _scale;
    private double _margin;

    /// <summary>Null where there is no guide.</summary>
    public Landmarks? Landmarks { get; private set; }

    public void Clear() => Landmarks = null;

    public void Choose(PreparedRadius prepared, int sourceSlot, int targetSlot)
    {
        if ((Landmarks = prepared.Landmarks) is not Landmarks landmarks)
        {
            return;
        }

        double* worth = stackalloc double[Size + 1];
        int* best = stackalloc int[Size + 1];
        _count = 0;
        for (int landmark = 0; landmark < landmarks.Count; landmark++)
        {
            double bound = Math.Abs(landmarks.At(sourceSlot, landmark) - landmarks.At(targetSlot, landmark));
            int at = _count;
            for (; at > 0 && worth[at - 1] < bound; at--)
            {
                worth[at] = worth[at - 1];
                best[at] = best[at - 1];
            }

            worth[at] = bound;
            best[at] = landmark;
            _count = Math.Min(_count + 1, Size);
        }

        for (int i = 0; i < _count; i++)
        {
            _chosen[i] = best[i];
            _atTarget[i] = landmarks.At(targetSlot, best[i]);
        }

        // The table's sums were rounded once a hop, and a shortest route has at most two hops for each radius of its
        // length, and one more. Floats were rounded again when they were stored.
        _scale = landmarks.Unit * Math.Max(0, 1 - (Margins.Epsilon * landmarks.Largest / prepared.Radius));
        _margin = (landmarks.Largest / landmarks.Unit * (landmarks.IsPrecise ? Margins.Epsilon : Margins.Float))
            + (landmarks.IsPrecise ? 0 : Margins.FloatUnderflow);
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

    /// <summary>Raises a block's sixteen lower bounds on the length that is left.</summary>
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
                TV target = TV.Of(_atTarget[i]);
                if (landmarks.IsPrecise)
                {
                    first = TV.Max(first, TV.Abs(TV.Load((double*)column + lane) - target));
                    second = TV.Max(second, TV.Abs(TV.Load((double*)column + lane + TV.Count) - target));
                }
                else
                {
                    first = TV.Max(first, TV.Abs(TV.Load((float*)column + lane) - target));
                    second = TV.Max(second, TV.Abs(TV.Load((float*)column + lane + TV.Count) - target));
                }
            }

            Keep(bounds + lane, first);
            Keep(bounds + lane + TV.Count, second);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Keep<TV>(double* bounds, TV difference) where TV : struct, IVector<TV> =>
        TV.Store(bounds, TV.Max((difference - TV.Of(_margin)) * TV.Of(_scale), TV.Load(bounds)));
}
