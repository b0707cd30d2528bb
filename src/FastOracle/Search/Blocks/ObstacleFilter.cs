using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Holds eight hops from one point against the obstacles near it. Vectors settle what is clear beyond any rounding,
/// which is nearly all, and the graph judges the rest.
/// </summary>
internal static unsafe class ObstacleFilter<TV, TDim>
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private const int Lanes = Block.Size / 2;

    /// <summary>Those of some hops that touch no obstacle.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="locale">The surroundings of the start.</param>
    /// <param name="from">The start.</param>
    /// <param name="ends">The first of eight ends, in a block's columns.</param>
    /// <param name="hops">A bit for each end that is in question.</param>
    /// <param name="isFlat">The points are not on a sphere.</param>
    [MethodImpl(NoInlining)]
    public static uint Clear(HopGraph graph, Locale locale, Point from, double* ends, uint hops, bool isFlat)
    {
        Surroundings* near = locale.Surroundings;
        if (TDim.Fixed == 0 || !isFlat || near->Obstacles == null)
        {
            return ClearOneByOne(graph, locale, from, ends, hops);
        }

        bool boxesAreSharp = graph.Rules.Map.Clearance == 0;
        for (NearShape* obstacle = near->Obstacles, end = obstacle + near->ObstacleCount; obstacle < end; obstacle++)
        {
            if (!locale.IsIn(obstacle->Lanes))
            {
                continue;
            }

            uint doubtful = hops & Meeting(obstacle->Bounds, from, ends, out uint piercing);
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

    // The hops that may meet a box, and those that surely do. A hop meets a box just if their shadows overlap on each
    // axis and, in each plane of two axes, the hop's line passes between the box's corners.
    [MethodImpl(AggressiveInlining)]
    private static uint Meeting(in Extent box, Point from, double* ends, out uint piercing)
    {
        var x = new Side(box, from, 0);
        var y = new Side(box, from, 1);
        Side z = TDim.Fixed == 3 && double.IsFinite(box.Low[2]) ? new(box, from, 2) : default;
        uint meeting = 0;
        piercing = 0;
        for (int lane = 0; lane < Lanes; lane += TV.Count)
        {
            TV stepX = TV.Load(ends + lane) - x.Start;
            TV stepY = TV.Load(ends + Block.Size + lane) - y.Start;
            uint overlaps = x.Overlaps(TV.Load(ends + lane)) & y.Overlaps(TV.Load(ends + Block.Size + lane));
            uint maybe = Between(x, y, stepX, stepY, out uint surely);
            if (TDim.Fixed == 3 && double.IsFinite(box.Low[2]))
            {
                TV stepZ = TV.Load(ends + (2 * Block.Size) + lane) - z.Start;
                overlaps &= z.Overlaps(TV.Load(ends + (2 * Block.Size) + lane));
                maybe &= Between(x, z, stepX, stepZ, out uint second) & Between(y, z, stepY, stepZ, out uint third);
                surely &= second & third;
            }

            meeting |= (overlaps & maybe) << lane;
            piercing |= (overlaps & surely) << lane;
        }

        return meeting;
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

        // An end from the first of these to the second makes the hop's shadow overlap the box's.
        private readonly TV _least;
        private readonly TV _most;

        [MethodImpl(AggressiveInlining)]
        public Side(in Extent box, Point from, int axis)
        {
            TV low = TV.Of(box.Low[axis]);
            TV high = TV.Of(box.High[axis]);
            Start = TV.Of(from[axis]);
            Middle = (low - Start + (high - Start)) * TV.Of(0.5);
            Half = (high - low) * TV.Of(0.5);
            Doubt = (TV.Abs(Middle) + Half) * TV.Of(Margins.WithinFrame);
            _least = TV.IfBelow(Start, low, low, TV.Of(double.NegativeInfinity));
            _most = TV.IfBelow(high, Start, high, TV.Of(double.PositiveInfinity));
        }

        [MethodImpl(AggressiveInlining)]
        public uint Overlaps(TV end) => TV.AtMost(_least, end) & TV.AtMost(end, _most);
    }
}
