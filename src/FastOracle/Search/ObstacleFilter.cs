using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// Holds the hops from one point to a block against the obstacles near it. Vectors settle what is clear beyond any
/// rounding, which is nearly all, and the graph judges the rest.
/// </summary>
internal static unsafe class ObstacleFilter<TV, TDim>
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>Those of the hops to some lanes of a block that touch no obstacle.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="locale">The surroundings of the start.</param>
    /// <param name="from">The start.</param>
    /// <param name="to">The block.</param>
    /// <param name="hops">The lanes that are in question.</param>
    /// <param name="isFlat">The points are not on a sphere.</param>
    [MethodImpl(NoInlining)]
    public static uint Clear(HopGraph graph, Locale locale, Point from, Block* to, uint hops, bool isFlat)
    {
        Surroundings* near = locale.Surroundings;
        double* ends = to->Columns;
        if (TDim.Fixed == 0 || !isFlat || near->Obstacles == null)
        {
            return ClearOneByOne(graph, locale, from, ends, hops);
        }

        bool boxesAreSharp = graph.Rules.Map.Clearance == 0;
        for (uint obstacles = near->ObstaclesOf[locale.Lane]; obstacles != 0;)
        {
            NearShape* obstacle = near->Obstacles + Bits.Take(ref obstacles);
            uint doubtful = hops & Overlapping(obstacle->Bounds, from, ends);
            if (doubtful == 0)
            {
                continue;
            }

            uint passing = Passing(obstacle->Bounds, from, ends, out uint piercing);
            piercing &= doubtful;
            doubtful &= passing;
            if (boxesAreSharp && obstacle->Shape->Kind == ShapeKind.Box)
            {
                hops &= ~piercing;
                doubtful &= ~piercing;
            }

            while (doubtful != 0)
            {
                int lane = Bits.Take(ref doubtful);
                if (graph.Touches(obstacle->Shape, from, new(ends + lane, Block.Size)))
                {
                    hops &= ~(1u << lane);
                }
            }
        }

        return hops;
    }

    private static uint ClearOneByOne(HopGraph graph, Locale locale, Point from, double* ends, uint hops)
    {
        for (uint lanes = hops; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            if (graph.FindBlocker(from, new(ends + lane, Block.Size), locale) != null)
            {
                hops &= ~(1u << lane);
            }
        }

        return hops;
    }

    // A hop meets a box just if their shadows overlap on each axis, as these hops' do, and in each plane of two axes
    // the hop's line passes between the box's corners.
    [MethodImpl(AggressiveInlining)]
    private static uint Overlapping(in Extent box, Point from, double* ends)
    {
        uint apart = Apart(box, from, ends, 0) | Apart(box, from, ends, 1);
        return ~(TDim.Fixed == 3 ? apart | Apart(box, from, ends, 2) : apart);
    }

    // The hops with both ends on one side of a box, along an axis.
    [MethodImpl(AggressiveInlining)]
    private static uint Apart(in Extent box, Point from, double* ends, int axis)
    {
        TV start = TV.Of(from[axis]);
        uint apart = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV end = TV.Load(ends + (axis * Block.Size) + lane);
            TV gap = TV.Max(TV.Of(box.Low[axis]) - TV.Max(start, end), TV.Min(start, end) - TV.Of(box.High[axis]));
            apart |= TV.Below(TV.Of(0), gap) << lane;
        }

        return apart;
    }

    // The hops whose lines may pass between the corners, and those whose lines surely do.
    [MethodImpl(AggressiveInlining)]
    private static uint Passing(in Extent box, Point from, double* ends, out uint piercing)
    {
        var x = new Side(box, from, 0);
        var y = new Side(box, from, 1);
        Side z = TDim.Fixed == 3 && double.IsFinite(box.Low[2]) ? new(box, from, 2) : default;
        uint passing = 0;
        piercing = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV stepX = TV.Load(ends + lane) - x.Start;
            TV stepY = TV.Load(ends + Block.Size + lane) - y.Start;
            uint maybe = Between(x, y, stepX, stepY, out uint surely);
            if (TDim.Fixed == 3 && double.IsFinite(box.Low[2]))
            {
                TV stepZ = TV.Load(ends + (2 * Block.Size) + lane) - z.Start;
                maybe &= Between(x, z, stepX, stepZ, out uint second) & Between(y, z, stepY, stepZ, out uint third);
                surely &= second & third;
            }

            passing |= maybe << lane;
            piercing |= surely << lane;
        }

        return passing;
    }

    [MethodImpl(AggressiveInlining)]
    private static uint Between(in Side a, in Side b, TV stepA, TV stepB, out uint surely)
    {
        TV alongA = TV.Abs(stepA);
        TV alongB = TV.Abs(stepB);
        TV miss = TV.Abs((stepA * b.Middle) - (stepB * a.Middle)) - ((alongA * b.Half) + (alongB * a.Half));
        TV doubt = (alongA * b.Doubt) + (alongB * a.Doubt) + TV.Of(Metric.Smallest * Metric.Smallest);
        surely = TV.Below(miss + doubt, TV.Of(0));
        return TV.AtMost(miss, doubt);
    }

    /// <summary>A box along one axis, as seen from the start.</summary>
    private readonly struct Side
    {
        public readonly TV Start;
        public readonly TV Middle;
        public readonly TV Half;

        /// <summary>More than rounding can move those two by.</summary>
        public readonly TV Doubt;

        [MethodImpl(AggressiveInlining)]
        public Side(in Extent box, Point from, int axis)
        {
            TV low = TV.Of(box.Low[axis]);
            TV high = TV.Of(box.High[axis]);
            Start = TV.Of(from[axis]);
            Middle = (low - Start + (high - Start)) * TV.Of(0.5);
            Half = (high - low) * TV.Of(0.5);
            Doubt = (TV.Abs(Middle) + Half) * TV.Of(Margins.WithinFrame);
        }
    }
}
