using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// Finds the least radius that connects two points. It floods from one at the radius so far; when the flood runs out of
/// points, it raises the radius to the narrowest gap out of the flooded part, and floods on.
/// </summary>
internal sealed unsafe class GapSearch(SearchContext context, Flood flood)
{
    private readonly Metric _metric = context.Set.Metric;

    // Flooded blocks, each under a lower bound on the radius that lets a hop leave it.
    private BinaryHeap<Keyed<int>> _frontier;
    private SparseArray<double> _queuedAt; // each block's present key, by its number plus one, as in the flood
    private NearestWalk _walk;

    /// <summary>The gap that forces the least radius, where that is above <paramref name="known"/>'s.</summary>
    public Gap Find(Stop from, Stop to, bool isFirstLeg, Gap known)
    {
        context.FreshScratch();
        _frontier = new(context.Scratch);
        _walk = new(context.Set.Tree, context.Scratch);
        flood.Begin(known.Radius, to);
        flood.AddSource(from, isFirstLeg);
        _queuedAt = new(context.Scratch, double.PositiveInfinity);
        while (flood.Run() && !flood.HasArrived)
        {
            foreach (int block in flood.Spread)
            {
                if (_queuedAt[block + 1] > flood.Radius)
                {
                    Enqueue(block, flood.Radius);
                }
            }

            flood.ForgetSpread();
            Hop hop = NarrowestGap(to);
            if (hop == Hop.None)
            {
                return new(double.PositiveInfinity);
            }

            if (hop.Radius > flood.Radius)
            {
                flood.Radius = hop.Radius;
                known = new(hop.Radius, Math.Max(hop.From, -1), Math.Max(hop.To, -1));
            }

            if (hop.To == to.Id)
            {
                break;
            }

            int slot = context.Set.Tree.SlotOf(hop.To);
            flood.Take(Block.NumberOf(slot), 1u << Block.LaneOf(slot));
        }

        return known;
    }

    /// <summary>The least radius that, times a range, is at least a length.</summary>
    private static double RadiusFor(double length, double range)
    {
        double radius = length == 0 ? 0 : length / range;
        while (range != 1 && radius is > 0 and < double.PositiveInfinity && Math.BitDecrement(radius) * range >= length)
        {
            radius = Math.BitDecrement(radius);
        }

        while (radius < double.PositiveInfinity && radius * range < length)
        {
            radius = Math.BitIncrement(radius);
        }

        return radius;
    }

    private void Enqueue(int block, double radius)
    {
        _queuedAt.At(block + 1) = radius;
        if (radius < double.PositiveInfinity)
        {
            _frontier.Push(new(radius, block));
        }
    }

    // Keys are only lower bounds, so a block's gap is measured when it comes up, and holds if it is still the least.
    private Hop NarrowestGap(Stop target)
    {
        while (_frontier.Count > 0)
        {
            (double key, int block) = _frontier.Pop();
            if (key != _queuedAt[block + 1])
            {
                continue;
            }

            Hop hop = NarrowestFrom(block, target);
            Enqueue(block, hop.Radius);
            context.Counters.Poll();
            if (hop != Hop.None && hop.Radius <= Math.Max(_frontier.TopKey, flood.Radius))
            {
                return hop;
            }
        }

        return Hop.None;
    }

    private Hop NarrowestFrom(int number, Stop target)
    {
        double* low = stackalloc double[(2 * Point.MaxDimension) + Block.Size];
        double* high = low + Point.MaxDimension;
        double* squared = high + Point.MaxDimension;
        Tree tree = context.Set.Tree;
        Block* block = flood.BlockAt(number);
        uint taken = tree.Kernels.Bound(block, flood.Taken(number), low, high);
        Hop best = Hop.None;
        double range = 0;
        for (uint lanes = taken; lanes != 0;)
        {
            int u = Bits.Take(ref lanes);
            range = Math.Max(range, flood.RangeOf(block->Ids[u]));
            if (target.IsFree)
            {
                Consider(new(block->Ids[u], (*block)[u]), target, ref best);
            }
        }

        double limit = LimitBelow(best, range);
        _walk.Start(new(new(low), new(high)), flood.Spent);
        while (best.Radius > flood.Radius && _walk.Next(limit, flood.Spent, out ChildRef childRef))
        {
            Block* other = tree.BlockAt(tree.ChildAt(childRef));
            uint unvisited = flood.Unvisited(childRef);
            for (uint lanes = taken & tree.Kernels.Near(block, tree.BoxAt(childRef), limit); lanes != 0
                && unvisited != 0;)
            {
                int u = Bits.Take(ref lanes);
                context.Counters.HopsTested += Block.Size;
                for (uint hits = unvisited & tree.Kernels.Within(other, (*block)[u], limit, squared); hits != 0;)
                {
                    int v = Bits.Take(ref hits);
                    if (squared[v] <= limit
                        && Consider(new(block->Ids[u], (*block)[u]), new(other->Ids[v], (*other)[v]), ref best))
                    {
                        limit = LimitBelow(best, range);
                    }
                }
            }
        }

        return best;
    }

    // Only a strictly narrower gap is of use, which keeps piles of equal points from being tried pair by pair.
    private double LimitBelow(Hop best, double range) =>
        _metric.OuterLimit(HopGraph.Scaled(Math.Max(0, Math.BitDecrement(best.Radius)), range));

    private bool Consider(Stop from, Stop to, ref Hop best)
    {
        double radius = RadiusFor(_metric.Length(from.Point, to.Point), flood.RangeOf(from.Id));
        if (radius >= best.Radius || !flood.IsOpen(from, to))
        {
            return false;
        }

        best = new(radius, from.Id, to.Id);
        return true;
    }

    private readonly record struct Hop(double Radius, int From, int To)
    {
        public static Hop None => new(double.PositiveInfinity, Block.NoId, Block.NoId);
    }
}
