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
    // Raising the radius gap by gap is slow, so it starts from a guess. For that, up to so many samples, one for each
    // so many points, are grown into pieces of the size below.
    private const int MostSamples = 1024;
    private const int PointsForSample = 64;
    private const int SampledPiece = 16;

    /// <summary>The guess is for a share that is lower by so many standard errors, so it is seldom too high.</summary>
    private const double Caution = 3;

    /// <summary>About the hops that a flood tests for a point. It looks at its size when it may have enough.</summary>
    private const int WorkOfPoint = 2 * Block.Size;

    private readonly BlockGaps _byBlock = new(context, flood);
    private readonly VetoedGaps _byPoint = new(context, flood);
    private SparseArray<ushort> _counted; // each block's lanes
    private int _points; // that are switched on
    private int _round;

    public void Find(ReadOnlySpan<double> shares, Span<double> radii)
    {
        Pieces.TakeHopsBothWays(context.Graph);
        int seed = CountPoints();
        Span<double> samples = Sample();
        for (int i = 0; i < shares.Length; i++)
        {
            // The product may be rounded up past a whole number.
            double share = shares[i];
            int needed = (int)Math.Ceiling(share * _points);
            needed -= needed > 0 && (needed - 1.0) / _points >= share ? 1 : 0;
            int rank = (int)((share * samples.Length) - (Caution * Math.Sqrt(share * (1 - share) * samples.Length)));
            radii[i] = needed > 1 ? Find(needed, seed, rank > 0 ? samples[rank - 1] : 0) : 0;
            context.Counters.Fraction = (i + 1.0) / shares.Length;
        }
    }

    private double Find(int needed, int seed, double guess)
    {
        (double radius, int ruledOut) = Grow(seed, needed, guess);
        while (radius > 0 && _points - ruledOut >= needed && HasRival(radius, needed, out seed))
        {
            (radius, ruledOut) = Grow(seed, needed, guess < radius ? guess : 0);
        }

        return radius;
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

    // The radii at which some points' pieces are no longer tiny, in order. Behind a wall that could take a long time.
    private Span<double> Sample()
    {
        Tree tree = context.Set.Tree;
        var radii = new NativeList<double>(context.CallMemory);
        int count = context.Graph.Has(Guarantees.Unobstructed) ? Math.Min(_points / PointsForSample, MostSamples) : 0;
        for (long i = 0; i < count; i++)
        {
            int block = (int)(i * tree.Blocks.Count / count);
            int slot = Block.SlotOf(block, (int)(RankOf(block) >> (64 - Block.Shift)));
            if (tree.IdAt(slot) is int id and not Block.NoId && !context.Graph.IsAvoided(id))
            {
                radii.Add(Grow(slot, SampledPiece, 0).Radius);
            }
        }

        radii.Span.SortAscending();
        return radii.Span;
    }

    // The least radius, from a first one on, at which a seed's piece is large enough; and the points that are known to
    // be in that piece just below it.
    private (double Radius, int RuledOut) Grow(int seed, int needed, double first)
    {
        _counted = new(context.BeginPass());
        IGaps gaps = context.Graph.HasVeto ? _byPoint : _byBlock;
        gaps.Begin();
        flood.Begin(first);
        flood.AddSource(StopAt(seed));
        for (int size = 0, below = 0; ;)
        {
            bool isSpread = flood.Run(flood.Work + ((long)needed * WorkOfPoint));
            foreach (int block in flood.Spread)
            {
                gaps.Add(block);
            }

            if ((size += CountSpread(out _)) >= needed)
            {
                return (flood.Radius, below);
            }

            if (!isSpread)
            {
                continue;
            }

            GapHop hop = gaps.Narrowest(StopAt(seed));
            if (hop == GapHop.None)
            {
                return (double.PositiveInfinity, size);
            }

            if (hop.Radius > flood.Radius)
            {
                (flood.Radius, below) = (hop.Radius, size);
            }

            flood.TryTake(context.StopAt(hop.To));
        }
    }

    // Whether some piece is large enough just below a radius.
    private bool HasRival(double radius, int needed, out int seed)
    {
        seed = Tree.NoSlot;
        _round++;
        _counted = new(context.BeginPass());
        flood.Begin(Math.BitDecrement(radius));
        Tree tree = context.Set.Tree;
        for (int block = 0, left = _points; block < tree.Blocks.Count && left >= needed; block++)
        {
            for (uint lanes; (lanes = flood.Unvisited(tree.RefOf(block))) != 0;)
            {
                flood.AddSource(StopAt(Block.SlotOf(block, BitOperations.TrailingZeroCount(lanes))));
                flood.Run();
                int size = CountSpread(out int highest);
                seed = size >= needed ? Higher(seed, highest) : seed;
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
}
