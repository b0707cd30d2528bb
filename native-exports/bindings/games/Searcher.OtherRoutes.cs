using Call = FastOracle.Games.SearcherHandle.Call;

namespace FastOracle.Games;

public sealed unsafe partial class Searcher
{
    private Route[] _routes = [];

    /// <summary>
    /// The least <see cref="QueryOptions.Tank"/> that gives a route with the options' refills, or infinity if none
    /// does. The options' own tank and limit do not count.
    /// </summary>
    public double LeastTank(Place from, Place to, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        double tank;
        _handle.Finish(fo_least_tank(Token, from.Id, to.Id, radius, Options, &tank));
        return tank;
    }

    /// <summary>
    /// The best route and others that go another way, at most <paramref name="count"/> in all. Each of the others leads
    /// through a point that is at least <paramref name="apart"/> from every stop of those before it. By default that is
    /// a tenth of the best route's length.
    /// </summary>
    public RouteList Alternatives(
        Place from, Place to, double radius, int count, double? apart = null, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        var list = new fo_route_list { size = sizeof(fo_route_list) };
        double least = apart.GetValueOrDefault();
        _handle.Finish(
            fo_alternatives(Token, from.Id, to.Id, radius, count, apart.HasValue ? &least : null, Options, &list));
        return Keep(list);
    }

    /// <summary>
    /// Routes that share no stop but their ends: as many as there can be, up to <paramref name="count"/>, at the least
    /// total cost.
    /// </summary>
    public RouteList DisjointRoutes(Place from, Place to, double radius, int count, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        var list = new fo_route_list { size = sizeof(fo_route_list) };
        _handle.Finish(fo_disjoint_routes(Token, from.Id, to.Id, radius, count, Options, &list));
        return Keep(list);
    }

    private RouteList Keep(fo_route_list list)
    {
        if (_routes.Length < list.count)
        {
            _routes = new Route[list.count];
        }

        for (int index = 0, start = 0; index < list.count; index++)
        {
            _routes[index] = Keep(*list.routes[index], start);
            start += _routes[index].Ids.Length;
        }

        return new RouteList(_routes.AsMemory(0, (int)list.count));
    }
}
