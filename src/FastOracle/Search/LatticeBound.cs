using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// Short hops on a lattice run along its axes and diagonals alone, so no route beats the octile distance or, if hops
/// are too short for a diagonal, the Manhattan distance. The default bounds nothing.
/// </summary>
internal readonly unsafe struct LatticeBound
{
    // In errors of a point along an axis, what they can add to the bound between two ends, and take from a hop.
    private const double ErrorsAtEnds = 6;
    private const double ErrorsInHop = 4;

    // What a step along the second and the third longest axis adds to one along the longest.
    private readonly double _second;
    private readonly double _third;
    private readonly double _slack;
    private readonly double _share;

    private LatticeBound(Lattice lattice, double second, double third)
    {
        (_second, _third) = (second, third);
        _slack = ErrorsAtEnds * lattice.Error * lattice.Step;
        _share = 1 - (ErrorsInHop * lattice.Error);
    }

    public bool IsInUse => _share > 0;

    /// <summary>The bound for hops of up to a reach between the stored points, if there is one.</summary>
    public static LatticeBound For(Lattice lattice, double reach)
    {
        if (!lattice.Holds())
        {
            return default;
        }

        // The shortest hop in any other direction is a knight's move.
        double steps = (reach / lattice.Step) + (ErrorsInHop * lattice.Error) + Margins.Count;
        return steps < Math.Sqrt(2) ? new(lattice, 1, 1)
            : steps < Math.Sqrt(5) ? new(lattice, Math.Sqrt(2) - 1, Math.Sqrt(3) - Math.Sqrt(2))
            : default;
    }

    /// <summary>Raises a block's bounds on the length to a box of goals that lie on the lattice.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Raise<TV, TDim>(Block* points, double* box, double* bounds)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV x = Gap(TV.Load(points->Columns + lane), box[0], box[TDim.Fixed]);
            TV y = Gap(TV.Load(points->Columns + Block.Size + lane), box[1], box[TDim.Fixed + 1]);
            TV z = TDim.Fixed == 3 ? Gap(TV.Load(points->Columns + (2 * Block.Size) + lane), box[2], box[5]) : TV.Of(0);
            (TV longer, TV shorter) = (TV.Max(x, y), TV.Min(x, y));
            TV length = TV.Max(longer, z) + (TV.Max(shorter, TV.Min(longer, z)) * TV.Of(_second))
                + (TV.Min(shorter, z) * TV.Of(_third));
            TV.Store(bounds + lane, TV.Max(TV.Load(bounds + lane), (length - TV.Of(_slack)) * TV.Of(_share)));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TV Gap<TV>(TV at, double low, double high) where TV : struct, IVector<TV> =>
        TV.Max(TV.Max(TV.Of(low) - at, at - TV.Of(high)), TV.Of(0));
}
