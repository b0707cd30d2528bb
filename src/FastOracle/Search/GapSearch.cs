using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// Finds the least radius that connects two points. It floods from one at the radius so far; when the flood dries up,
/// it raises the radius to the narrowest gap out of the flooded part, and floods on.
/// </summary>
internal sealed unsafe class GapSearch(Workspace space, Flood flood)
{
    private readonly Metric _metric = space.Set.Metric;

    // Flooded blocks, each under a lower bound on the radius that lets a hop leave it.
    private BinaryHeap<Keyed<int>> _shores;
    private NearestWalk _walk;

    /// <summary>The gap that forces the least radius, where that is above <paramref name="known"/>'s.</summary>
    public Gap Find(Stop from, Stop to, bool isFirstLeg, Gap known)
    {
        space.Scratch.Reset();
        (_shores, _walk) = (new(space.Scratch), new(space.Set.Tree, space.Scratch));
        flood.Begin(known.Radius, obeysRules: true, to);
        flood.AddSource(from, isFirstLeg);
        var queued = new SparseArray<double>(space.Scratch, double.PositiveInfinity);
        while (flood.Run() && !flood.HasArrived)
        {
            foreach (int block in flood.Spread)
            {
                if (queued[block + 1] > flood.Radius)
                {
                    _shores.Push(new(queued.At(block + 1) = flood.Radius, block));
                }
            }

            flood.ForgetSpread();
            Hop hop;
            do
            {
                if (_shores.Count == 0)
                {
                    return new(double.PositiveInfinity);
                }

                (double key, int block) = _shores.Pop();
                hop = key == queued[block + 1] ? NarrowestFrom(block, to) : Hop.None;
                if (key == queued[block + 1] && (queued.At(block + 1) = hop.Radius) < double.PositiveInfinity)
                {
                    _shores.Push(new(hop.Radius, block));
                }

                space.Meter.Poll();
            }
            while (hop.Radius == double.PositiveInfinity || hop.Radius > Math.Max(_shores.TopKey, flood.Radius));

            if (hop.Radius > flood.Radius)
            {
                known = new(flood.Radius = hop.Radius, Math.Max(hop.From, -1), Math.Max(hop.To, -1));
            }

            if (hop.To == to.Id)
            {
                break;
            }

            int slot = space.Set.Tree.SlotOf(hop.To);
            flood.Take(slot >> Block.Shift, 1u << (slot & (Block.Size - 1)));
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

    private Hop NarrowestFrom(int number, Stop target)
    {
        double* low = stackalloc double[(2 * Point.MaxDimension) + Block.Size];
        double* high = low + Point.MaxDimension;
        double* squared = high + Point.MaxDimension;
        Tree tree = space.Set.Tree;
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
        while (best.Radius > flood.Radius && _walk.Next(limit, flood.Spent, out int seat))
        {
            Block* other = tree.BlockAt(tree.ChildAt(seat));
            uint dry = flood.Dry(seat);
            for (uint lanes = taken & tree.Kernels.Near(block, tree.BoxAt(seat), limit); lanes != 0 && dry != 0;)
            {
                int u = Bits.Take(ref lanes);
                space.Meter.HopsTested += Block.Size;
                for (uint hits = dry & tree.Kernels.Within(other, (*block)[u], limit, squared); hits != 0;)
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
        _metric.OuterLimit(Rules.Scaled(Math.Max(0, Math.BitDecrement(best.Radius)), range));

    private bool Consider(Stop from, Stop to, ref Hop best)
    {
        double radius = RadiusFor(_metric.Length(from.Point, to.Point), flood.RangeOf(from.Id));
        bool isBetter = radius < best.Radius && flood.IsOpen(from, to);
        best = isBetter ? new(radius, from.Id, to.Id) : best;
        return isBetter;
    }

    private readonly record struct Hop(double Radius, int From, int To)
    {
        public static Hop None => new(double.PositiveInfinity, Block.NoId, Block.NoId);
    }
}
