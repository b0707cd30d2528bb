using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Listed;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>
/// A matrix whose sources are much of the points, as for Isomap. It lists the edges for the length of the call,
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
    private double* _prices;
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
        if (!worker.ListedField.Serves || !context.Graph.Has(Guarantees.NoTolls)
            || context.Settings.Method != Method.Auto
            || !MethodChoice.SharesRows(sources.Length, targets.Length, tree.Count))
        {
            return false;
        }

        // Nearest neighbours that are not listed already are too many.
        long most = MethodChoice.MatrixHops * tree.Count;
        var plan = new EdgePlan(context.Graph.Radius, Nearest: null, most, WithLengths: true, context.Set.Heap);
        using EdgeList? own = context.Listed is null && !context.Graph.HasNeighbours
            ? EdgeBuilder.TryBuild(worker, pool, plan, threads, (0, ShareOfListing))
            : null;
        if ((_edges = own ?? context.Listed) is null)
        {
            return false;
        }

        _prices = worker.ListedField.PricesOf(_edges);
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
        ListedField field = worker.ListedField;
        long* rows = _rows + (part * Sources);
        for (uint left = (1u << Math.Min(Sources, _rowCount - (part * Sources))) - 1; left != 0;)
        {
            long leader = rows[Bits.Take(ref left)];
            field.Run(_edges!, _prices, [worker.Context.Set.Tree.IdAt((int)(leader >> 32))]);
            double* distances = RowOf(leader);
            for (int column = 0; column < _columnCount; column++)
            {
                distances[column] = field.Costs[_columns[column]];
            }

            double spread = MethodChoice.SharedSourceSpread * DearestHopAt((int)(leader >> 32));
            uint followers = 0;
            for (uint lanes = left; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                if (field.Costs[rows[lane] >> 32] <= spread)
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
        ReadOnlySpan<int> order = worker.ListedField.Order;

        // A hop that the graph lacks may lead to a slot that was not reached. It improves nothing.
        new Span<int>(ranks, slots).Clear();
        for (int place = 0; place < order.Length; place++)
        {
            ranks[order[place]] = place;
        }
        byte* dirty = arena.Allocate(order.Length, (byte)0);
        double* labels = arena.Allocate(checked(slots * Sources), double.PositiveInfinity);
        for (uint lanes = followers; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            labels[((rows[lane] >> 32) * Sources) + lane] = 0;
            dirty[ranks[rows[lane] >> 32]] = 1;
        }

        if (!worker.Shared.Run(_edges!, _prices, order, ranks, dirty, labels))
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

    private double DearestHopAt(int slot)
    {
        double dearest = 0;
        foreach (double price in new ReadOnlySpan<double>(_prices + _edges!.Starts[slot], _edges.Of(slot).Length))
        {
            dearest = double.IsFinite(price) ? Math.Max(dearest, price) : dearest;
        }

        return dearest;
    }
}
