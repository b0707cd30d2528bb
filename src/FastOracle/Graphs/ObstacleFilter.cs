using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Simd;

namespace FastOracle.Graphs;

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
    [MethodImpl(AggressiveInlining)]
    public static uint Clear(HopGraph graph, Locale locale, Point from, Block* to, uint hops, bool isFlat) =>
        locale.Surroundings->OnlyGrid is var grid && grid != null
            ? grid->Clear(from, to->Columns, hops, graph.Rules.Map.Clearance, graph.Radius)
            : ClearOfShapes(graph, locale, from, to, hops, isFlat);

    [MethodImpl(NoInlining)]
    private static uint ClearOfShapes(HopGraph graph, Locale locale, Point from, Block* to, uint hops, bool isFlat)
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
            if (obstacle->Shape->Kind == ShapeKind.Grid)
            {
                hops = obstacle->Shape->Grid->Clear(from, ends, hops, graph.Rules.Map.Clearance, graph.Radius);
                continue;
            }

            if (obstacle->Edges != null)
            {
                hops = ClearOfEdges(graph, obstacle, locale.Lane, from, ends, hops);
                continue;
            }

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

    [MethodImpl(AggressiveInlining)]
    private static uint ClearOfEdges(HopGraph graph, NearShape* polygon, int start, Point from, double* ends, uint hops)
    {
        for (uint lanes = hops; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            bool touches = graph.Touches(polygon, start, from, new(ends + lane, Block.Size));
            hops &= ~((uint)Unsafe.BitCast<bool, byte>(touches) << lane);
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
        var test = new ShadowTest(box, from, ends);
        return Bits.Of8<TV, ShadowTest>(ref test) | (Bits.Of8<TV, ShadowTest>(ref test, 8) << 8);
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

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct ShadowTest(in Extent box, Point from, double* ends) : ILaneTest
    {
        private readonly Shadow _x = new(box, from, 0);
        private readonly Shadow _y = new(box, from, 1);
        private readonly Shadow _z = TDim.Fixed == 3 ? new(box, from, 2) : default;

        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV gap = TV.Max(_x.Gap(ends + lane), _y.Gap(ends + Block.Size + lane));
            return TV.AtMost(TDim.Fixed == 3 ? TV.Max(gap, _z.Gap(ends + (2 * Block.Size) + lane)) : gap, TV.Of(0));
        }
    }

    /// <summary>Along one axis, where a hop must end for its shadow to meet a box's.</summary>
    private readonly struct Shadow
    {
        private readonly TV _low;
        private readonly TV _high;

        [MethodImpl(AggressiveInlining)]
        public Shadow(in Extent box, Point from, int axis)
        {
            TV start = TV.Of(from[axis]);
            TV low = TV.Of(box.Low[axis]);
            TV high = TV.Of(box.High[axis]);
            _low = TV.IfBelow(start, low, low, TV.Of(double.NegativeInfinity));
            _high = TV.IfBelow(high, start, high, TV.Of(double.PositiveInfinity));
        }

        /// <summary>Above 0 for the ends that fall short.</summary>
        [MethodImpl(AggressiveInlining)]
        public TV Gap(double* ends) => TV.Max(_low - TV.Load(ends), TV.Load(ends) - _high);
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
