using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>Answers a pair from a small world's <see cref="RouteTable"/>, with no search.</summary>
internal sealed unsafe class TableLookup(SearchContext context) : IPartSearch
{
    public Searches Name => Searches.Table;

    /// <summary>Such a query can lack some of the table's hops, which shows on the route.</summary>
    public Coverage Coverage =>
        new(Wanted.Route, Demands.Usual, Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid);

    public IPreparedPart? PartOf(PreparedRadius prepared) => prepared.Routes;

    public Progress Begin(in Request request, in Plan plan)
    {
        var table = (RouteTable)plan.Part!;
        Tree tree = context.Set.Tree;
        Stop to = request.To.Only;
        int source = tree.SlotOf(request.From.Only.Id);
        int slot = tree.SlotOf(to.Id);
        ushort* before = table.RowOf(source);
        Specialization.Prefetch(before, table.Slots * sizeof(ushort));
        if (before[slot] == RouteTable.None)
        {
            return Progress.Unreachable;
        }

        RouteBuffer route = request.Route;
        route.Add(to);

        // A table from a forged file may lead nowhere, or round in a circle.
        for (int left = table.Slots; slot != source; left--)
        {
            slot = before[slot];
            Stop stop = slot == RouteTable.None ? new(Block.NoId, default) : new(tree.IdAt(slot), tree.PointAt(slot));
            if (left == 0 || stop.Id == Block.NoId || !(plan.Fit == Fit.Exact || IsOpen(stop, to)))
            {
                return Progress.GaveUp;
            }

            route.Add(to = stop);
        }

        return Progress.Done;
    }

    // Whether a hop can be made at what it cost the table, which took the cheaper of travelling it and any link.
    private bool IsOpen(Stop from, Stop to)
    {
        HopGraph graph = context.Graph;
        return !(graph.HasAvoided && graph.IsAvoided(to.Id))
            && (graph.IsKnownAllowed(from, to, isFirstHop: false)
                || graph.CheapestLink(from.Id, to.Id)?.Cost
                    <= graph.TravelCost(from.Point, to.Point, context.Set.Metric.Length(from.Point, to.Point)));
    }
}
