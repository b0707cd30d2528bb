using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// The least radius at which one piece holds a share of the points. It floods from one <em>seed</em>, and raises the
/// radius to the narrowest gap whenever that runs out. This gives the radius for the seed's piece. Another piece may be
/// as large just below that radius: then it starts again from a point of such a piece, picked as if at random.
/// </summary>
internal sealed class SpanningRadius(SearchContext context, Flood flood)
{
    private readonly BlockGaps _byBlock = new(context, flood);
    private readonly VetoedGaps _byPoint = new(context, flood);
    private SparseArray<ushort> _counted; // each block's lanes
    private int _points; // that are switched on
    private int _round;

    public void Find(ReadOnlySpan<double> shares, Span<double> radii)
    {
        Pieces.TakeHopsBothWays(context.Graph);
        int seed = CountPoints();
        var goals = new NativeList<Goal>(context.CallMemory);
        for (int i = 0; i < shares.Length; i++)
        {
            // The product may be rounded up past a whole number.
            int needed = (int)Math.Ceiling(shares[i] * _points);
            needed -= needed > 0 && (needed - 1.0) / _points >= shares[i] ? 1 : 0;
            goals.Add(new() { Needed = needed, Index = i, Radius = needed > 1 ? double.PositiveInfinity : 0 });
        }

        goals.Span.SortAscending();
        _round = 0;
        for (Span<Goal> open = goals.Span; !open.IsEmpty; open = open[..^1])
        {
            ref Goal largest = ref open[^1];
            for (seed = largest.Radius == 0 ? Tree.NoSlot : seed; seed != Tree.NoSlot || HasRival(largest, out seed);)
            {
                Grow(seed, open);
                seed = Tree.NoSlot;
            }

            radii[largest.Index] = largest.Radius;
            context.Counters.Fraction = 1 - ((open.Length - 1.0) / goals.Count);
        }
    }

    private Stop StopAt(int slot) => new(context.Set.Tree.IdAt(slot), context.Set.Tree.PointAt(slot));

    // Seeds are the slots with the highest ranks, which differ from round to round.
    private ulong RankOf(int slot)
    {
        ulong hash = (((ulong)_round << 32) + (ulong)slot + 1) * Hashing.Multiplier;
        return (hash ^ (hash >> 32)) * Hashing.Multiplier;
    }

    private int Higher(int slot, int other) =>
        slot == Tree.NoSlot || (other != Tree.NoSlot && RankOf(other) > RankOf(slot)) ? other : slot;

    // Returns a first seed.
    private int CountPoints()
    {
        (_points, _round) = (0, 0);
        int seed = Tree.NoSlot;
        for (int slot = 0; slot < context.Set.Tree.Blocks.Count * Block.Size; slot++)
        {
            if (context.Set.Tree.IdAt(slot) is int id and not Block.NoId && !context.Graph.IsAvoided(id))
            {
                _points++;
                seed = Higher(seed, slot);
            }
        }

        return seed;
    }

    // Lowers each goal's radius to that at which a seed's piece is large enough.
    private void Grow(int seed, Span<Goal> goals)
    {
        _counted = new(context.BeginPass());
        IGaps gaps = context.Graph.HasVeto ? _byPoint : _byBlock;
        gaps.Begin();
        flood.Begin(0);
        flood.AddSource(StopAt(seed));
        (int size, int below, int next) = (0, 0, 0);
        while (flood.Run())
        {
            foreach (int block in flood.Spread)
            {
                gaps.Add(block);
            }

            for (size += CountSpread(out _); next < goals.Length && goals[next].Needed <= size; next++)
            {
                goals[next].Lower(flood.Radius, below);
            }

            GapHop hop = next < goals.Length ? gaps.Narrowest(StopAt(seed)) : GapHop.None;
            if (hop == GapHop.None)
            {
                break;
            }

            if (hop.Radius > flood.Radius)
            {
                (flood.Radius, below) = (hop.Radius, size);
            }

            flood.TryTake(context.StopAt(hop.To));
        }

        for (; next < goals.Length; next++)
        {
            goals[next].Lower(double.PositiveInfinity, size);
        }
    }

    // Whether some piece is large enough just below a goal's radius.
    private bool HasRival(in Goal goal, out int seed)
    {
        seed = Tree.NoSlot;
        if (goal.Radius == 0 || _points - goal.RuledOut < goal.Needed)
        {
            return false;
        }

        _round++;
        _counted = new(context.BeginPass());
        flood.Begin(Math.BitDecrement(goal.Radius));
        Tree tree = context.Set.Tree;
        for (int block = 0, left = _points; block < tree.Blocks.Count && left >= goal.Needed; block++)
        {
            for (uint lanes; (lanes = flood.Unvisited(tree.RefOf(block))) != 0;)
            {
                flood.AddSource(StopAt(Block.SlotOf(block, BitOperations.TrailingZeroCount(lanes))));
                flood.Run();
                int size = CountSpread(out int highest);
                seed = size >= goal.Needed ? Higher(seed, highest) : seed;
                left -= size;
            }
        }

        return seed != Tree.NoSlot;
    }

    // The points that the flood has taken since this was last asked, and a seed among them.
    private int CountSpread(out int seed)
    {
        seed = Tree.NoSlot;
        int count = 0;
        foreach (int block in flood.Spread)
        {
            ref ushort counted = ref _counted.At(block);
            uint fresh = flood.Taken(block) & ~(uint)counted;
            seed = fresh == 0 ? seed : Higher(seed, Block.SlotOf(block, BitOperations.TrailingZeroCount(fresh)));
            count += BitOperations.PopCount(fresh);
            counted |= (ushort)fresh;
        }

        flood.ForgetSpread();
        return count;
    }

    /// <summary>One share of the points. Goals sort by how many they need.</summary>
    private record struct Goal : IComparable<Goal>
    {
        public int Needed;
        public int Index;

        /// <summary>The least radius so far.</summary>
        public double Radius;

        /// <summary>So many points are known to be in a piece that is too small below that radius.</summary>
        public int RuledOut;

        public readonly int CompareTo(Goal other) => Needed - other.Needed;

        public void Lower(double radius, int ruledOut)
        {
            if (radius <= Radius)
            {
                (Radius, RuledOut) = (radius, ruledOut);
            }
        }
    }
}
