using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Listed;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// A plain matrix whose sources are much of the points, as for Isomap. It lists the edges for the length of the call,
/// and each part is sixteen neighbouring sources, which share one <see cref="SharedSearch"/>.
/// </summary>
internal sealed unsafe class SharedMatrix : IJob
{
    private const int Sources = SharedSearch.Sources;

    /// <summary>About how much of the call goes to listing the hops.</summary>
    private const double ShareOfListing = 0.05;

    /// <summary>So many columns' labels stay in the first cache while each row takes them.</summary>
    private const int ColumnsAtOnce = 128;

    private EdgeList? _edges;
    private double* _lengths;
    private long* _rows; // a source's slot in the high half, and its row in the low, in order
    private int _rowCount;
    private int* _columns; // each target's slot
    private int _columnCount;
    private double* _distances;

    /// <summary>Fills in the matrix; or returns false where this way does not serve, or would not pay.</summary>
    public bool TryRun(
        Worker worker,
        WorkerPool pool,
        ReadOnlySpan<long> sources,
        ReadOnlySpan<long> targets,
        double* distances,
        int threads)
    {
        SearchContext context = worker.Context;
        Tree tree = worker.Context.Set.Tree;
        if (!context.Graph.IsPlain || context.Settings is not { Method: Method.Auto, Limit: double.PositiveInfinity }
            || !MethodChoice.SharesRows(sources.Length, targets.Length, tree.Count))
        {
            return false;
        }

        long budget = MethodChoice.MatrixBytesOfHops * tree.Count;
        using EdgeList? edges = _edges = EdgeBuilder.TryBuild(worker, pool, budget, threads, (0, ShareOfListing));
        if (edges is null)
        {
            return false;
        }

        double* length = _lengths = context.CallMemory.Allocate<double>(edges.Heads.Count);
        for (int slot = 0; slot < tree.Blocks.Count * Block.Size; slot++)
        {
            foreach (int head in edges.Of(slot))
            {
                *length++ = context.Set.Metric.Length(new(edges.Row(slot)), new(edges.Row(head)));
            }
        }

        _rows = context.CallMemory.Allocate<long>(_rowCount = sources.Length);
        _columns = context.CallMemory.Allocate<int>(_columnCount = targets.Length);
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
        pool.Run(this, (_rowCount + Sources - 1) / Sources, threads, (ShareOfListing, 1));
        return true;
    }

    // One source leads, with a search of its own. Those near it along routes follow it; the rest choose a new leader.
    public void Do(Worker worker, int part)
    {
        BlockSearch blocks = worker.Blocks;
        Tree tree = worker.Context.Set.Tree;
        long* rows = _rows + (part * Sources);
        for (uint left = (1u << Math.Min(Sources, _rowCount - (part * Sources))) - 1; left != 0;)
        {
            long leader = rows[Bits.Take(ref left)];
            blocks.Begin();
            blocks.AddSource(worker.Context.StopAt(tree.IdAt((int)(leader >> 32))));
            blocks.Run();
            double* distances = RowOf(leader);
            for (int column = 0; column < _columnCount; column++)
            {
                distances[column] = blocks.Labels.CostOf(_columns[column]);
            }

            uint followers = 0;
            for (uint lanes = left; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double cost = blocks.Labels.CostOf((int)(rows[lane] >> 32));
                if (double.IsFinite(cost) && cost <= MethodChoice.SharedSourceSpread * worker.Context.Graph.Radius)
                {
                    followers |= 1u << lane;
                }
            }

            if (BitOperations.PopCount(followers) > 1 && Follow(worker, rows, followers))
            {
                left &= ~followers;
            }
        }
    }

    private double* RowOf(long row) => _distances + ((long)(int)row * _columnCount);

    private bool Follow(Worker worker, long* rows, uint followers)
    {
        Arena arena = worker.Context.Scratch;
        int slots = worker.Context.Set.Tree.Blocks.Count * Block.Size;
        int* ranks = arena.Allocate<int>(slots);
        ReadOnlySpan<int> order = Rank(worker.Blocks, arena, slots, ranks);
        byte* dirty = arena.Allocate(order.Length, (byte)0);
        double* labels = arena.Allocate(checked(slots * Sources), double.PositiveInfinity);
        for (uint lanes = followers; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            labels[((rows[lane] >> 32) * Sources) + lane] = 0;
            dirty[ranks[rows[lane] >> 32]] = 1;
        }

        if (!worker.Shared.Run(_edges!, _lengths, order, ranks, dirty, labels))
        {
            return false;
        }

        for (int first = 0; first < _columnCount; first += ColumnsAtOnce)
        {
            for (uint lanes = followers; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double* distances = RowOf(rows[lane]);
                for (int column = first; column < Math.Min(first + ColumnsAtOnce, _columnCount); column++)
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
        double farthest = Metric.Smallest;
        for (int slot = 0; slot < slots; slot++)
        {
            if (blocks.Labels.CostOf(slot) is double cost and < double.PositiveInfinity)
            {
                farthest = Math.Max(farthest, cost);
            }
        }

        // The others get a last bucket, which is left out.
        var keys = new Span<double>(arena.Allocate<double>(slots), slots);
        for (int slot = 0; slot < slots; slot++)
        {
            keys[slot] = Math.Min(blocks.Labels.CostOf(slot) / farthest * (slots - 1), slots);
        }

        int* order = Sorting.OrderByBucket(keys, slots + 1, arena, out int* starts);
        for (int place = 0; place < slots; place++)
        {
            ranks[order[place]] = place;
        }

        return new(order, starts[slots]);
    }
}
