using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Preparing;
using FastOracle.Search;
using FastOracle.Search.Listed;
using FastOracle.Simd;
using FastOracle.Workers;

namespace FastOracle.Matrices;

/// <summary>
/// A matrix whose sources are much of the points, as for Isomap. It lists the edges for the length of the call,
/// and each part is sixteen neighbouring sources, which share one <see cref="SharedSearch"/>.
/// </summary>
internal sealed unsafe class SharedMatrix(Worker leader) : ISearch, IJob
{
    /// <summary>In hops along routes: sources this near one another reach the points in much the same order.</summary>
    private const double SourceSpread = 8;

    /// <summary>For each point, the most hops that a matrix lists. Its result mostly takes more memory.</summary>
    private const long MostHops = 512;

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

    public Searches Name => Searches.SharedRows;

    public Coverage Coverage => new(
        Wanted.Matrix,
        Demands.ManyEnds | Demands.Tolerance,
        Guarantees.EveryHop | Guarantees.NoTolls,
        OnListedHops: true);

    public Progress Begin(in Request request, in Plan plan)
    {
        SearchContext context = leader.Context;
        Tree tree = context.Set.Tree;
        int threads = context.Settings.Threads;

        // Nearest neighbours that are not listed already are too many.
        long most = MostHops * tree.Count;
        var hops = new EdgePlan(context.Graph.Radius, Nearest: null, most, WithLengths: true, context.Set.Heap);
        using EdgeList? own = context.Prepared.Listed is null && !context.Graph.HasNeighbours
            ? EdgeBuilder.TryBuild(leader, hops, threads, (0, ShareOfListing))
            : null;
        if ((_edges = own ?? context.Prepared.Listed) is null)
        {
            return Progress.GaveUp;
        }

        _prices = leader.ListedField.PricesOf(_edges);
        _rows = context.CallMemory.Allocate<long>(_rowCount = request.From.Count);
        _columns = context.CallMemory.Allocate<int>(_columnCount = request.To.Count);
        _distances = request.Matrix;
        for (int row = 0; row < _rowCount; row++)
        {
            _rows[row] = ((long)tree.SlotOf(request.From.IdAt(row)) << 32) + row;
        }

        for (int column = 0; column < _columnCount; column++)
        {
            _columns[column] = tree.SlotOf(request.To.IdAt(column));
        }

        new Span<long>(_rows, _rowCount).SortAscending();
        leader.Pool.Run(this, (_rowCount + Sources - 1) / Sources, threads, (ShareOfListing, 1));
        return Progress.Done;
    }

    // One source leads, with a search of its own. Those near it along routes follow it; the rest choose a new leader.
    public void Do(Worker worker, int part)
    {
        ListedField field = worker.ListedField;
        long* rows = _rows + (part * Sources);
        for (uint left = (1u << Math.Min(Sources, _rowCount - (part * Sources))) - 1; left != 0;)
        {
            long first = rows[Bits.Take(ref left)];
            int source = worker.Context.Set.Tree.IdAt((int)(first >> 32));
            field.Run(_edges!, _prices, new(worker.Context.StopAt(source)));
            double* distances = RowOf(first);
            for (int column = 0; column < _columnCount; column++)
            {
                distances[column] = field.Costs[_columns[column]];
            }

            double spread = SourceSpread * DearestHopAt((int)(first >> 32));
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
