using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Planning;

/// <summary>
/// A plain matrix whose sources are much of the points, as for Isomap. It lists the edges for the length of the call,
/// and each part is sixteen neighbouring sources, which share one <see cref="LaneSearch"/>.
/// </summary>
internal sealed unsafe class LaneMatrix : IJob
{
    private const int Sources = LaneSearch.Sources;

    private EdgeList? _edges;
    private double* _lengths;
    private long* _rows; // a source's slot in the high half, and its row in the low, in order
    private int _rowCount;
    private int* _columns; // each target's slot
    private int _columnCount;
    private double* _distances;

    /// <summary>Fills in the matrix; or returns false where this way does not serve, or would not pay.</summary>
    public bool TryRun(
        Planner planner,
        Crew crew,
        ReadOnlySpan<long> sources,
        ReadOnlySpan<long> targets,
        double* distances,
        int threads)
    {
        (Workspace space, Tree tree) = (planner.Space, planner.Space.Set.Tree);
        if (!space.Rules.IsPlain || planner.Settings is not { Method: Method.Auto, Limit: double.PositiveInfinity }
            || Math.Min(sources.Length, targets.Length) < Math.Max(256, tree.Count / 8))
        {
            return false;
        }

        // With their lengths the edges take three times this, which is still less than most such matrices do.
        using EdgeList? edges = _edges = EdgeBuilder.TryBuild(planner, crew, 2048L * tree.Count, threads, (0, 0.05));
        if (edges is null)
        {
            return false;
        }

        double* length = _lengths = space.Session.Allocate<double>(edges.Heads.Count);
        for (int slot = 0; slot < tree.Blocks.Count * Block.Size; slot++)
        {
            foreach (int head in edges.Of(slot))
            {
                *length++ = space.Set.Metric.Length(new(edges.Row(slot)), new(edges.Row(head)));
            }
        }

        _rows = space.Session.Allocate<long>(_rowCount = sources.Length);
        _columns = space.Session.Allocate<int>(_columnCount = targets.Length);
        _distances = distances;
        for (int row = 0; row < _rowCount; row++)
        {
            _rows[row] = ((long)tree.SlotOf((int)sources[row]) << 32) + row;
        }

        for (int column = 0; column < _columnCount; column++)
        {
            _columns[column] = tree.SlotOf((int)targets[column]);
        }

        new Span<long>(_rows, _rowCount).SortAscending();
        crew.Run(this, (_rowCount + Sources - 1) / Sources, threads, (0.05, 1));
        return true;
    }

    // One source leads, with a search of its own. Those near it along routes follow it; the rest choose a new leader.
    public void Do(Planner planner, int part)
    {
        (BlockSearch blocks, Tree tree) = (planner.Blocks, planner.Space.Set.Tree);
        long* rows = _rows + (part * Sources);
        for (uint left = (1u << Math.Min(Sources, _rowCount - (part * Sources))) - 1; left != 0;)
        {
            long leader = rows[Bits.Take(ref left)];
            blocks.Begin();
            blocks.AddSource(planner.Space.StopAt(tree.IdAt((int)(leader >> 32))));
            blocks.Run();
            double* distances = RowOf(leader);
            for (int column = 0; column < _columnCount; column++)
            {
                distances[column] = CostOf(blocks, _columns[column]);
            }

            uint followers = 0;
            for (uint lanes = left; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double cost = CostOf(blocks, (int)(rows[lane] >> 32));
                followers |= double.IsFinite(cost) && cost <= 8 * planner.Space.Rules.Radius ? 1u << lane : 0;
            }

            left &= BitOperations.PopCount(followers) > 1 && Follow(planner, rows, followers) ? ~followers : ~0u;
        }
    }

    private static double CostOf(BlockSearch blocks, int slot)
    {
        Tile* tile = blocks.Touched(slot >> Block.Shift);
        return tile == null ? double.PositiveInfinity : tile->CostAt(slot & (Block.Size - 1));
    }

    private double* RowOf(long row) => _distances + ((long)(int)row * _columnCount);

    private bool Follow(Planner planner, long* rows, uint followers)
    {
        Arena arena = planner.Space.Scratch;
        int slots = planner.Space.Set.Tree.Blocks.Count * Block.Size;
        int* ranks = arena.Allocate<int>(slots);
        ReadOnlySpan<int> order = Rank(planner.Blocks, arena, slots, ranks);
        byte* dirty = arena.Allocate(order.Length, (byte)0);
        double* labels = arena.Allocate(checked(slots * Sources), double.PositiveInfinity);
        for (uint lanes = followers; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            labels[((rows[lane] >> 32) * Sources) + lane] = 0;
            dirty[ranks[rows[lane] >> 32]] = 1;
        }

        if (!planner.Lanes.Run(_edges!, _lengths, order, ranks, dirty, labels))
        {
            return false;
        }

        // A few columns at a time, so that their labels stay in the cache for every row.
        for (int first = 0; first < _columnCount; first += 128)
        {
            for (uint lanes = followers; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double* distances = RowOf(rows[lane]);
                for (int column = first; column < Math.Min(first + 128, _columnCount); column++)
                {
                    distances[column] = labels[((nint)_columns[column] * Sources) + lane];
                }
            }
        }

        return true;
    }

    // The slots that the leader reached, in order of their distances to within a bucket.
    private static ReadOnlySpan<int> Rank(BlockSearch blocks, Arena arena, int slots, int* ranks)
    {
        double farthest = Geometry.Metric.Smallest;
        for (int slot = 0; slot < slots; slot++)
        {
            farthest = CostOf(blocks, slot) is double cost and < double.PositiveInfinity
                ? Math.Max(farthest, cost)
                : farthest;
        }

        // The others get a last bucket, which is left out.
        var keys = new Span<double>(arena.Allocate<double>(slots), slots);
        for (int slot = 0; slot < slots; slot++)
        {
            keys[slot] = Math.Min(CostOf(blocks, slot) / farthest * (slots - 1), slots);
        }

        int* order = Sorting.OrderByBucket(keys, slots + 1, arena, out int* starts);
        for (int place = 0; place < slots; place++)
        {
            ranks[order[place]] = place;
        }

        return new(order, starts[slots]);
    }
}
