using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>
/// Dijkstra's search of all that can be reached, over listed hops that no rule but the radius forbids.
/// </summary>
internal sealed unsafe class ListedField(SearchContext context) : ISearch
{
    private BinaryHeap<Keyed<int>> _queue;
    private NativeList<int> _order;
    private NativeList<Keyed<int>> _gains;
    private EdgeList? _priced;
    private double* _prices;

    /// <summary>Each slot's cost from the nearest source; infinity if there is no route.</summary>
    public double* Costs { get; private set; }

    /// <summary>The slot before each that was reached; -1 at a source.</summary>
    public int* Parents { get; private set; }

    /// <summary>The slots that were reached, nearest first.</summary>
    public ReadOnlySpan<int> Order => _order.Span;

    public Searches Name => Searches.ListedField;

    public Coverage Coverage => new(
        Wanted.Field | Wanted.Row,
        Demands.ManyEnds | Demands.Tolerance | Demands.HopCounts | Demands.Predecessors,
        Guarantees.EveryHop,
        OnListedHops: true);

    public Progress Begin(in Request request, in Plan plan)
    {
        Run(plan.Edges!, PricesOf(plan.Edges!), request.From);
        return Progress.Done;
    }

    /// <summary>Forgets the last call.</summary>
    public void Forget() => _priced = null;

    /// <summary>
    /// What each hop of a list costs to travel; infinity if the graph lacks it. It lasts for the call.
    /// </summary>
    public double* PricesOf(EdgeList edges)
    {
        HopGraph graph = context.Graph;
        if (_priced == edges)
        {
            return _prices;
        }

        _priced = edges;
        if (graph.Has(Guarantees.DirectHopIsBest) && !edges.HasGaps && graph.Radius >= edges.Longest)
        {
            return _prices = edges.Lengths.Items;
        }

        double* price = _prices = context.CallMemory.Allocate<double>(edges.Heads.Count);
        double* length = edges.Lengths.Items;
        for (int slot = 0; slot + 1 < edges.Starts.Count; slot++)
        {
            foreach (int head in edges.Of(slot))
            {
                bool isGone = edges.HasGaps && double.IsNaN(*edges.Row(head) + *edges.Row(slot));
                *price++ = *length <= graph.Radius && !isGone
                    ? graph.TravelCost(new(edges.Row(slot)), new(edges.Row(head)), *length)
                    : double.PositiveInfinity;
                length++;
            }

            context.Counters.PollAfter(edges.Of(slot).Length);
        }

        return _prices;
    }

    public void Run(EdgeList edges, double* prices, in Ends sources)
    {
        Arena arena = context.BeginPass();
        Tree tree = context.Set.Tree;
        int slots = tree.Blocks.Count * Block.Size;
        context.Counters.Method = Method.Dijkstra;
        _queue = new(arena);
        _gains = new(arena);
        _order = new(arena);
        _order.Room(slots);
        Costs = arena.Allocate(slots, double.PositiveInfinity);
        Parents = arena.Allocate<int>(slots);
        for (int i = 0; i < sources.Count; i++)
        {
            int slot = tree.SlotOf(sources.IdAt(i));
            if (Costs[slot] != 0)
            {
                (Costs[slot], Parents[slot]) = (0, -1);
                _queue.Push(new(0, slot));
            }
        }

        bool hasTolls = !context.Graph.Has(Guarantees.NoTolls);
        while (_queue.Count > 0)
        {
            (double cost, int slot) = _queue.Pop();
            if (cost == Costs[slot])
            {
                _order.Add(slot);
                cost += hasTolls ? context.Graph.Toll(tree.IdAt(slot), isStart: Parents[slot] < 0) : 0;
                Scan(slot, cost, edges, prices);
                context.Counters.Poll();
            }
        }

        context.Counters.PointsScanned += _order.Count;
    }

    public bool ListMore(in Request request, Field field)
    {
        ref NativeList<Arrival> arrivals = ref field.Arrivals;
        Tree tree = context.Set.Tree;
        int* places = context.Scratch.Allocate<int>(tree.Blocks.Count * Block.Size);
        arrivals.Room(_order.Count);
        foreach (int slot in Order)
        {
            int id = tree.IdAt(slot);
            Arrival before = Parents[slot] < 0 ? new(0, -1, -1, Hops: -1, id) : arrivals[places[Parents[slot]]];
            places[slot] = arrivals.Count;
            arrivals.Add(new(Costs[slot], id, before.Id, before.Hops + 1, before.Source));
        }

        return false;
    }

    // Whether a hop gains is too hard to predict, so those that do are first gathered without a branch.
    [MethodImpl(NoInlining)]
    private void Scan(int slot, double cost, EdgeList edges, double* prices)
    {
        ReadOnlySpan<int> heads = edges.Of(slot);
        double* price = prices + edges.Starts[slot];
        double* costs = Costs;
        Keyed<int>* first = _gains.Room(heads.Length + 1);
        Keyed<int>* end = first;
        context.Counters.HopsTested += heads.Length;
        foreach (int head in heads)
        {
            double offer = cost + *price++;
            *end = new(offer, head);
            end += Unsafe.BitCast<bool, byte>(offer < costs[head]);
        }

        foreach (Keyed<int> gain in new Span<Keyed<int>>(first, (int)(end - first)))
        {
            costs[gain.Value] = gain.Key;
            Parents[gain.Value] = slot;
            _queue.Push(gain);
            Specialization.Prefetch(edges.Heads.Items + edges.Starts[gain.Value]);
            Specialization.Prefetch(prices + edges.Starts[gain.Value], 1);
        }
    }
}
