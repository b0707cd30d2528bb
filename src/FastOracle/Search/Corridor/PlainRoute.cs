using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Corridor;

/// <summary>
/// The corridors search the plain graph. Shapes only make routes dearer, so their route stands if it meets none.
/// </summary>
internal static class PlainRoute
{
    /// <summary>The route is likely to be clear only if the straight line is.</summary>
    public static bool IsWorthTrying(HopGraph graph, in Request request) =>
        graph.IsClearOfShapes(request.From.Only.Point, request.To.Only.Point);

    /// <summary>Judges the stops that were added to a route from an index on.</summary>
    public static Progress Judge(HopGraph graph, RouteBuffer route, int first)
    {
        for (int i = graph.IsPlain ? route.Count : first + 1; i < route.Count; i++)
        {
            if (!graph.IsClearOfShapes(route[i - 1].Point, route[i].Point))
            {
                return Progress.GaveUp;
            }
        }

        return Progress.Done;
    }

    public static void ListIds(Tree tree, ReadOnlySpan<int> slots, ref NativeList<long> ids)
    {
        foreach (int slot in slots)
        {
            ids.Add(tree.IdAt(slot));
        }
    }
}
