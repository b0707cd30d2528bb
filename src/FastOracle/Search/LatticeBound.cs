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
    private readonly double _share;
    private readonly double _freeSlack; // for a goal between the nodes

    private LatticeBound(Lattice lattice, double reach, double second, double third)
    {
        (_second, _third) = (second, third);
        Slack = ErrorsAtEnds * lattice.Error * lattice.Step;

        // The hop to such a goal may run in the direction in which the bound is farthest above the straight line.
        double excess = Math.Sqrt(1 + (second * second) + (third * third)) - 1;
        _freeSlack = Slack + (excess * reach) + (Margins.CellEdge * lattice.Step);
        _share = 1 - (ErrorsInHop * lattice.Error);
    }

    public bool IsInUse => _share > 0;

    /// <summary>What is taken off the distance, for the points and goals that are not on nodes.</summary>
    public double Slack { get; private init; }

    /// <summary>The bound for hops of up to a reach between the stored points, if there is one.</summary>
    public static LatticeBound For(PointSet set, double reach)
    {
        Lattice lattice = set.Lattice;
        if (!lattice.Holds())
        {
            return default;
        }

        // The shortest hop in any other direction is a knight's move.
        double steps = (reach / lattice.Step) + (ErrorsInHop * lattice.Error) + Margins.Count;
        double inSpace = set.Metric.Dimension == 3 ? 1 : 0;
        return steps < Math.Sqrt(2) ? new(lattice, reach, 1, inSpace)
            : steps < Math.Sqrt(5) ? new(lattice, reach, Math.Sqrt(2) - 1, inSpace * (Math.Sqrt(3) - Math.Sqrt(2)))
            : default;
    }

    /// <summary>The bound that also holds toward one more goal.</summary>
    public LatticeBound Toward(Lattice lattice, Point goal) =>
        IsInUse && lattice.ErrorOf(goal) > lattice.Error ? this with { Slack = _freeSlack } : this;

    /// <summary>Raises a block's bounds on the length to the box around the goals.</summary>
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
            TV.Store(bounds + lane, TV.Max(TV.Load(bounds + lane), (length - TV.Of(Slack)) * TV.Of(_share)));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TV Gap<TV>(TV at, double low, double high) where TV : struct, IVector<TV> =>
        TV.Max(TV.Max(TV.Of(low) - at, at - TV.Of(high)), TV.Of(0));
}
