using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>Some finished routes, in the call's memory.</summary>
internal struct RouteSet(Arena arena)
{
    public NativeList<Entry> Routes = new(arena);
    public NativeList<long> Ids = new(arena);

    /// <summary>At each stop, the link that its route leaves by, or -1.</summary>
    public NativeList<long> Links = new(arena);

    /// <summary>Adds a copy of the route that is in the route buffer.</summary>
    public void Add(WaypointRoute routes)
    {
        RouteBuffer route = routes.Route;
        (double length, double cost) = routes.Finisher.Measure();
        int first = Ids.Count;
        Routes.Add(new(cost, length, first, route.Count));
        for (int i = 0; i < route.Count; i++)
        {
            Ids.Add(Math.Max(route[i].Id, -1));
            Links.Add(-1);
        }

        routes.Finisher.ListLinks(Links.Span[first..^1], 0);
    }

    /// <summary>One route, and where its stops lie. Routes sort by cost, and then as they were added.</summary>
    internal readonly record struct Entry(double Cost, double Length, int First, int Count) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Cost == other.Cost ? First - other.First : Cost < other.Cost ? -1 : 1;
    }
}
