using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Queries;

/// <summary>Answers a pair from a small world's <see cref="RouteTable"/>, with no search.</summary>
internal static unsafe class TableLookup
{
    /// <summary>A query with these can lack some of the table's hops, but pays the same for the others.</summary>
    private const Guarantees SameCosts = Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid | Guarantees.NoTolls
        | Guarantees.CostByLength | Guarantees.CostAtLeastLength;

    /// <summary>Adds the best route, backward, to the route buffer. Null leaves the pair to a search.</summary>
    public static RouteStatus? TryRoute(SearchContext context, PreparedRadius prepared, Stop from, Stop to)
    {
        HopGraph graph = context.Graph;
        if (from.IsFree || to.IsFree || !graph.Has(SameCosts) || !graph.Rules.Map.CostsAsStored
            || context.Settings is not { Method: Method.Auto, Partial: false, CanPause: false })
        {
            return null;
        }

        Tree tree = context.Set.Tree;
        int source = tree.SlotOf(from.Id);
        int slot = tree.SlotOf(to.Id);
        ushort* before = prepared.Routes!.RowOf(source);
        Specialization.Prefetch(before, prepared.Routes.Slots * sizeof(ushort));
        if (before[slot] == RouteTable.None)
        {
            return RouteStatus.Unreachable;
        }

        bool hasEveryHop = graph.Radius == prepared.Radius && !graph.HasAvoided
            && (!graph.HasObstacles || (prepared.MapTime == context.Map.Clock && graph.Rules.Map.IsAsStored));
        RouteBuffer route = context.Route;
        int start = route.Count;
        route.Add(to);

        // A table from a forged file may lead nowhere, or round in a circle.
        for (int left = prepared.Routes.Slots; slot != source; left--)
        {
            slot = before[slot];
            Stop stop = slot == RouteTable.None ? new(Block.NoId, default) : new(tree.IdAt(slot), tree.PointAt(slot));
            if (left == 0 || stop.Id == Block.NoId || !(hasEveryHop || IsOpen(context, stop, to)))
            {
                route.Truncate(start);
                return null;
            }

            route.Add(to = stop);
        }

        return RouteStatus.Found;
    }

    // Whether a hop can be made at what it cost the table, which took the cheaper of travelling it and any link.
    private static bool IsOpen(SearchContext context, Stop from, Stop to)
    {
        HopGraph graph = context.Graph;
        if (graph.HasAvoided && graph.IsAvoided(to.Id))
        {
            return false;
        }

        if (graph.IsKnownAllowed(from, to, isFirstHop: false))
        {
            return true;
        }

        return graph.CheapestLink(from.Id, to.Id)?.Cost <= context.Set.Metric.Length(from.Point, to.Point);
    }
}
