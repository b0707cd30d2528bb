using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Connectivity;

/// <summary>The gaps out of a flood, block by block.</summary>
internal sealed unsafe class BlockGaps(SearchContext context, Flood flood) : IGaps
{
    /// <summary>Finding the obstacle that a hop touches takes about as long as testing so many hops.</summary>
    private const int WorkOfBlockedHop = 4;

    private readonly Metric _metric = context.Set.Metric;

    // Flooded blocks, each under a lower bound on the radius that lets a hop leave it.
    private BinaryHeap<Keyed<int>> _frontier;
    private SparseArray<double> _queuedAt; // each block's present key, by its number plus one, as in the flood
    private NearestWalk _walk;
    private SparseArray<Screening> _nodes;

    /// <summary>Whether obstacles are known to touch every hop from a node's box that would leave the flood.</summary>
    private enum Screening : byte
    {
        Untried,
        Screened,
        Failed,
    }

    public void Begin()
    {
        _frontier = new(context.Scratch);
        _walk = new(context.Set.Tree, context.Scratch);
        _queuedAt = new(context.Scratch, double.PositiveInfinity);
        _nodes = new(context.Scratch);
    }

    public void Add(int block)
    {
        if (_queuedAt[block + 1] > flood.Radius)
        {
            Enqueue(block, flood.Radius);
        }
    }

    // Keys are only lower bounds, so a block's gap is measured when it comes up, and holds if it is still the least.
    public GapHop? Look(Stop target)
    {
        while (_frontier.Count > 0)
        {
            (double key, int block) = _frontier.Pop();
            if (key != _queuedAt[block + 1])
            {
                continue;
            }

            GapHop hop = IsBelowScreened(block) ? GapHop.None : NarrowestFrom(block, target);
            if (hop == GapHop.None && block >= 0 && context.Graph.HasObstacles)
            {
                ScreenAbove(block, target);
            }

            Enqueue(block, hop.Radius);
            context.Counters.Poll();
            return hop != GapHop.None && hop.Radius <= Math.Max(_frontier.TopKey, flood.Radius) ? hop : null;
        }

        return GapHop.None;
    }

    private void Enqueue(int block, double radius)
    {
        _queuedAt.At(block + 1) = radius;
        if (radius < double.PositiveInfinity)
        {
            _frontier.Push(new(radius, block));
        }
    }

    private bool IsBelowScreened(int block)
    {
        Tree tree = context.Set.Tree;
        ChildRef child = block < 0 || !context.Graph.HasObstacles ? ChildRef.None : tree.RefOf(block);
        while (child != ChildRef.None && _nodes[child.Parent] != Screening.Screened)
        {
            child = tree.NodeAt(child.Parent)->Ref;
        }

        return child != ChildRef.None;
    }

    // A wall that leaves one block no way out mostly leaves its neighbours none, and each would go all along it.
    private void ScreenAbove(int block, Stop target)
    {
        Tree tree = context.Set.Tree;
        for (int node = tree.RefOf(block).Parent; _nodes[node] == Screening.Untried && node != tree.Root;)
        {
            Box box = tree.BoxAt(tree.NodeAt(node)->Ref);
            bool isScreened = (!target.IsFree || context.Graph.AreScreened(box, new(target.Point)))
                && IsScreenedFromAllBelow(box, tree.Root);
            _nodes.At(node) = isScreened ? Screening.Screened : Screening.Failed;
            node = isScreened ? tree.NodeAt(node)->Ref.Parent : node;
        }
    }

    private bool IsScreenedFromAllBelow(Box box, int number)
    {
        Tree tree = context.Set.Tree;
        Node* node = tree.NodeAt(number);
        bool isScreened = true;
        for (uint places = node->Places & ~(uint)flood.Spent[number]; isScreened && places != 0;)
        {
            int place = Bits.Take(ref places);
            int child = node->Children[place];
            isScreened = node->Level > 1
                ? context.Graph.AreScreened(box, node->BoxOf(place)) || IsScreenedFromAllBelow(box, child)
                : flood.Unvisited(new(number, place)) is var lanes
                    && (lanes == 0 || AreScreened(box, tree.BlockAt(child), lanes));
        }

        context.Counters.Poll();
        return isScreened;
    }

    private GapHop NarrowestFrom(int number, Stop target)
    {
        double* low = stackalloc double[(2 * _metric.Dimension) + Block.Size];
        double* high = low + _metric.Dimension;
        double* squared = high + _metric.Dimension;
        Tree tree = context.Set.Tree;
        Block* block = flood.BlockAt(number);
        uint taken = tree.Kernels.Bound(block, flood.Taken(number), low, high);
        GapHop best = GapHop.None;
        double range = 0;
        double reach = 0;
        for (uint lanes = taken; lanes != 0;)
        {
            int u = Bits.Take(ref lanes);
            range = Math.Max(range, flood.RangeOf(block->Ids[u]));
            reach = Math.Max(reach, context.Graph.NeighbourReach(block->Ids[u]));
            if (target.IsFree)
            {
                Consider(new(block->Ids[u], (*block)[u]), target, ref best);
            }
        }

        double limit = LimitBelow(best, range, reach);
        var box = new Box(new(low), new(high));
        _walk.Start(box, flood.Spent);
        flood.Sight.NextBlock();
        while (best.Radius > flood.Radius && _walk.NextChild(limit, out ChildRef childRef))
        {
            if (flood.Sight.IsDue)
            {
                return NarrowestInSight(number, taken, best, range, reach);
            }

            if (tree.NodeAt(childRef.Parent)->Level > 1)
            {
                if (!context.Graph.AreScreened(box, tree.BoxAt(childRef)))
                {
                    _walk.Open(tree.ChildAt(childRef), limit, flood.Spent);
                }

                continue;
            }

            Block* other = tree.BlockAt(tree.ChildAt(childRef));
            uint unvisited = flood.Unvisited(childRef);
            if (unvisited == 0 || AreScreened(box, other, unvisited))
            {
                continue;
            }

            for (uint lanes = taken & tree.Kernels.Near(block, tree.BoxAt(childRef), limit); lanes != 0;)
            {
                int u = Bits.Take(ref lanes);
                context.Counters.HopsTested += Block.Size;
                context.Counters.Poll();
                for (uint hits = unvisited & tree.Kernels.Within(other, (*block)[u], limit, squared); hits != 0;)
                {
                    int v = Bits.Take(ref hits);
                    if (squared[v] <= limit
                        && Consider(new(block->Ids[u], (*block)[u]), new(other->Ids[v], (*other)[v]), ref best))
                    {
                        limit = LimitBelow(best, range, reach);
                    }
                }
            }
        }

        return best;
    }

    private GapHop NarrowestInSight(int number, uint lanes, GapHop best, double range, double reach)
    {
        FloodSight sight = flood.Sight;
        Block* block = flood.BlockAt(number);
        double limit = LimitBelow(best, range, reach);
        for (lanes &= ~sight.ShutIn(number); lanes != 0 && best.Radius > flood.Radius;)
        {
            int u = Bits.Take(ref lanes);
            var from = new Stop(block->Ids[u], (*block)[u]);
            for (sight.LookFrom(from.Point); sight.Next(limit, out int other, out uint seen);)
            {
                for (Block* to = flood.BlockAt(other); seen != 0;)
                {
                    int v = Bits.Take(ref seen);
                    Consider(from, new(to->Ids[v], (*to)[v]), ref best, sight.InTheClear(u));
                }

                limit = LimitBelow(best, range, reach);
            }
        }

        return best;
    }

    private bool AreScreened(Box box, Block* other, uint lanes)
    {
        if (!context.Graph.HasObstacles)
        {
            return false;
        }

        double* low = stackalloc double[2 * _metric.Dimension];
        context.Set.Tree.Kernels.Bound(other, lanes, low, low + _metric.Dimension);
        context.Counters.HopsTested += Block.Size;
        return context.Graph.AreScreened(box, new(new(low), new(low + _metric.Dimension)));
    }

    // Only a strictly narrower gap is of use, which keeps piles of equal points from being tried pair by pair.
    private double LimitBelow(GapHop best, double range, double reach) =>
        _metric.OuterLimit(Math.Min(HopGraph.Scaled(Math.Max(0, Math.BitDecrement(best.Radius)), range), reach));

    private bool Consider(Stop from, Stop to, ref GapHop best, Locale locale = default)
    {
        double radius = GapHop.RadiusFor(_metric.Length(from.Point, to.Point), flood.RangeOf(from.Id));
        if (radius >= best.Radius)
        {
            return false;
        }

        if (!flood.IsOpen(from, to, locale))
        {
            context.Counters.HopsTested += WorkOfBlockedHop;
            return false;
        }

        best = new(radius, from.Id, to.Id);
        return true;
    }
}
