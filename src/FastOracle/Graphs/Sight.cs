using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Graphs;

/// <summary>Tells a <see cref="Sight"/> which children of a node are of use, hidden or not.</summary>
internal unsafe interface IWantedPlaces
{
    /// <param name="node">The node.</param>
    /// <param name="number">Its number.</param>
    /// <param name="gaps">The least squared distance from the eye to each child.</param>
    uint Of(Node* node, int number, double* gaps);
}

/// <summary>
/// Walks the blocks that one point, the <em>eye</em>, may see past the obstacles, for hops so long that a coast hides
/// most of their ends. Each hop that a polygon stops leaves a <see cref="Shadow"/>, and whatever lies in one is passed
/// over, whole subtrees too. It is valid until the map or the points change.
/// </summary>
internal sealed unsafe class Sight(PointSet set, HopGraph graph, WorkCounters counters)
{
    /// <summary>A new shadow takes the place of the oldest, as each makes every test slower.</summary>
    private const int MostShadows = 16;

    /// <summary>The same for those of a point up a bay, which is hidden from one eye after another.</summary>
    private const int MostOfEnd = 4;

    /// <summary>An edge is near a point within so many diagonals of the point's block.</summary>
    private const double NearEnd = 2;

    // In hops tested, about what each step takes.
    private const int WorkOfNode = 8;
    private const int WorkOfHop = 8;
    private const int WorkOfShadow = 48;

    private const uint IsKnown = 1 << Block.Size;

    private Arena _arena = null!;
    private SparseArray<uint> _shutIn; // by block
    private SparseArray<nint> _ends; // by slot, an EndShadows or null
    private Shadow* _shadows;
    private Step* _steps;
    private Point _eye;
    private int _cast; // shadows since the eye was set
    private int _depth;

    /// <summary>The lanes of a block that lie in an obstacle, so that no hop starts or ends there.</summary>
    public static uint ShutIn(HopGraph graph, Block* block, Surroundings* near, uint lanes)
    {
        uint inside = 0;
        for (lanes &= near->CloseLanes; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            inside |= graph.FindBlocker((*block)[lane], (*block)[lane], new(near, lane)) == null ? 0 : 1u << lane;
        }

        return inside;
    }

    public void Begin(Arena arena)
    {
        _arena = arena;
        _shutIn = new(arena);
        _ends = new(arena);
        _shadows = null;
    }

    /// <summary>The same for a block of the tree, or for another if its number is negative.</summary>
    public uint ShutIn(Block* block, int number)
    {
        uint known = _shutIn[number];
        if (known == 0)
        {
            double* corners = stackalloc double[2 * Space.MostNarrow];
            uint used = set.Tree.Kernels.Bound(block, ushort.MaxValue, corners, corners + Space.MostNarrow);
            Surroundings near = graph.Survey(block, reach: 0, withZones: false, _arena);
            known = IsKnown | ShutIn(graph, block, &near, used);
            if (number >= 0)
            {
                _shutIn.At(number) = known;
            }
        }

        return known & ~IsKnown;
    }

    /// <summary>Starts a walk from a point that is not shut in.</summary>
    public void LookFrom<TWanted>(Point eye, TWanted wanted) where TWanted : IWantedPlaces
    {
        if (_shadows == null)
        {
            _steps = _arena.Allocate<Step>(Tree.MaxHeight);
            _shadows = _arena.Allocate<Shadow>(MostShadows);
        }

        _eye = eye;
        _cast = _depth = 0;
        Open(set.Tree.Root, wanted);
    }

    /// <summary>The next block within a squared distance, which may only fall. Near ones tend to come first.</summary>
    public bool Next<TWanted>(double limit, TWanted wanted, out ChildRef leaf) where TWanted : IWantedPlaces
    {
        while (_depth > 0)
        {
            Step* step = _steps + _depth - 1;
            Node* node = set.Tree.NodeAt(step->Number);
            uint places = Lit(step->Places, node->Low, node->High, Node.Size, step->Cast);
            int place = Nearest(places, step->Gaps);
            if (places == 0 || step->Gaps[place] > limit)
            {
                _depth--;
                continue;
            }

            step->Places = places & ~(1u << place);
            step->Cast = _cast;
            if (node->Level == 1)
            {
                leaf = new(step->Number, place);
                return true;
            }

            Open(node->Children[place], wanted);
        }

        leaf = ChildRef.None;
        return false;
    }

    /// <summary>Those of the hops to some lanes that touch no obstacle. None of the lanes may be shut in.</summary>
    public uint Clear(int number, uint lanes)
    {
        Block* block = set.Tree.BlockAt(number);
        uint clear = 0;
        for (int known = 0; lanes != 0;)
        {
            if (known != _cast)
            {
                double* second = block->Columns + Node.Size;
                lanes = Lit(lanes & 0xFF, block->Columns, block->Columns, Block.Size, known)
                    | (Lit(lanes >> Node.Size, second, second, Block.Size, known) << Node.Size);
                known = _cast;
                continue;
            }

            int lane = Bits.Take(ref lanes);
            var end = (EndShadows*)_ends[Block.SlotOf(number, lane)];
            if (end != null && end->Hides(Vector3d.Of(set.Metric, _eye)))
            {
                counters.HopsTested++;
                continue;
            }

            TouchedEdge edge = default;
            counters.HopsTested += WorkOfHop;
            if (!graph.IsHidden(_eye, (*block)[lane], &edge))
            {
                clear |= 1u << lane;
            }
            else if (edge.Polygon != null)
            {
                Cast(edge, Block.SlotOf(number, lane));
            }
        }

        return clear;
    }

    private static int Nearest(uint places, double* gaps)
    {
        int nearest = BitOperations.TrailingZeroCount(places);
        while (places != 0)
        {
            int place = Bits.Take(ref places);
            nearest = gaps[place] < gaps[nearest] ? place : nearest;
        }

        return nearest;
    }

    private void Open<TWanted>(int number, TWanted wanted) where TWanted : IWantedPlaces
    {
        Step* step = _steps + _depth++;
        Node* node = set.Tree.NodeAt(number);
        set.Tree.Kernels.Gaps(node, new(_eye), step->Gaps);
        step->Number = number;
        step->Places = node->Places & wanted.Of(node, number, step->Gaps);
        step->Cast = 0;
        counters.HopsTested += WorkOfNode;
    }

    // An edge so near the hop's end would hide little else from the eye, but hides that end from many eyes.
    private void Cast(TouchedEdge edge, int slot)
    {
        Metric metric = set.Metric;
        (Vector3d eye, Vector3d end) = (Vector3d.Of(metric, _eye), Vector3d.Of(metric, set.Tree.PointAt(slot)));
        Box box = set.Tree.BoxAt(set.Tree.RefOf(Block.NumberOf(slot)));
        double near = Math.Min(NearEnd * NearEnd * metric.Squared(box.Low, box.High), (end - eye).Squared / 4);
        bool isOfEnd = (edge.Start - end).Squared < near;
        Shadow shadow = ShadowCaster.Cast(edge, isOfEnd ? end : eye, isOfEnd ? eye : end, metric.SphereRadius);
        counters.HopsTested += WorkOfShadow;
        if (!shadow.IsEmpty && isOfEnd)
        {
            ref nint known = ref _ends.At(slot);
            var own = (EndShadows*)(known = known != 0 ? known : (nint)_arena.Allocate(1, default(EndShadows)));
            own->Shadows[own->Cast++ % MostOfEnd] = shadow;
        }
        else if (!shadow.IsEmpty)
        {
            _shadows[_cast++ % MostShadows] = shadow;
        }
    }

    // Holds some boxes against the shadows after the first so many.
    private uint Lit(uint places, double* low, double* high, nint stride, int known)
    {
        for (int i = _cast - 1; i >= Math.Max(known, _cast - MostShadows) && places != 0; i--)
        {
            places = _shadows[(uint)i % MostShadows].Lit(places, low, high, stride);
        }

        return places;
    }

    [InlineArray(MostOfEnd)]
    private struct FewShadows
    {
        private Shadow _first;
    }

    private struct EndShadows
    {
        public int Cast;
        public FewShadows Shadows;

        public readonly bool Hides(Vector3d eye)
        {
            for (int i = Cast - 1; i >= Math.Max(Cast - MostOfEnd, 0); i--)
            {
                if (Shadows[i % MostOfEnd].Hides(eye))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>A node on the way down, and its children that are still to come.</summary>
    private struct Step
    {
        public fixed double Gaps[Node.Size];
        public int Number;
        public uint Places;

        /// <summary>They have been held against so many shadows.</summary>
        public int Cast;
    }
}
