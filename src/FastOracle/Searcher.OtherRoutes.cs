using FastOracle.Graphs;
using FastOracle.Queries;
using FastOracle.Search;
using FastOracle.Search.Connectivity;

namespace FastOracle;

// What is asked when one best route is not enough: the tank that it needs, other routes, and a radius to try.
public sealed partial class Searcher
{
    private Alternatives? _alternatives;
    private DisjointRoutes? _disjoint;
    private SpanningRadius? _spanning;

    /// <summary>The least <see cref="QueryOptions.Tank"/> that gives a route; infinity if none does.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="options">The options, with the refills. Their tank and their limit do not count.</param>
    public double LeastTank(Place from, Place to, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        (Stop source, Stop target) =
            StartPair(from, to, radius, options with { Tank = double.MaxValue, Limit = double.PositiveInfinity });
        return _runner.Tanks.LeastTank(source, options.Via, target, new(_worker.Context, options.Refill));
    }

    /// <summary>
    /// The best route, and others that go other ways. Each is the cheapest that is made of the best routes to a point
    /// and on from it, that has no stop twice, and whose point is apart from every stop of the routes before it.
    /// </summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="count">The most routes to give, with the best.</param>
    /// <param name="apart">How far that point must be at least; null for a tenth of the best route's length.</param>
    /// <param name="options">The options. The limit bounds the cost of each route.</param>
    public RouteList Alternatives(
        scoped Place from,
        scoped Place to,
        double radius,
        int count,
        double? apart = null,
        scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        QueryChecks.Alternatives(count, apart, options);
        (Stop source, Stop target) = StartPair(from, to, radius, Exact(options));
        return Publish((_alternatives ??= new(_worker.Context, _runner)).Find(source, target, count, apart));
    }

    /// <summary>
    /// Routes that share no stop but their ends, and have the least total cost. If there are fewer than were asked for,
    /// as many relays can cut the ends apart, unless a hop joins those directly.
    /// </summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="count">The most routes to give.</param>
    /// <param name="options">The options, with no limit.</param>
    public RouteList DisjointRoutes(
        scoped Place from, scoped Place to, double radius, int count, scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        QueryChecks.DisjointRoutes(count, options);
        (Stop source, Stop target) = StartPair(from, to, radius, Exact(options));
        return Publish((_disjoint ??= new(_worker)).Find(source, target, count));
    }

    /// <summary>The least radius at which one piece holds a share of the points; infinity if none does.</summary>
    /// <param name="share">Of the points that are switched on: above 0, and at most 1.</param>
    /// <param name="options">As for <see cref="Pieces"/>.</param>
    public double SpanningRadius(double share = 1, in QueryOptions options = default)
    {
        double radius = 0;
        SpanningRadii([share], new(ref radius), options);
        return radius;
    }

    /// <summary>What <see cref="SpanningRadius"/> gives for each of some shares.</summary>
    /// <param name="shares">The shares, in any order.</param>
    /// <param name="radii">Room for a value for each.</param>
    /// <param name="options">As for <see cref="Pieces"/>.</param>
    public void SpanningRadii(ReadOnlySpan<double> shares, Span<double> radii, in QueryOptions options = default)
    {
        const string What = "the spanning radius";
        using Call call = Enter();
        QueryChecks.Shares(shares);
        QueryChecks.NoRouteOptions(options, What);
        QueryChecks.NoLimitOnHops(options, What);
        radii = Room(radii, shares.Length, nameof(radii));
        Start(0, options, staysInRadius: false);
        (_spanning ??= new(_worker.Context, _worker.Flood)).Find(shares, radii);
    }

    /// <summary>How many other points lie within a radius of a point, on average. The map does not count.</summary>
    /// <param name="radius">The longest hop.</param>
    /// <param name="options">Only its progress and cancellation apply.</param>
    public unsafe double MeanNeighbors(double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        _worker.Start(radius, new()
        {
            Progress = options.Progress,
            Cancellation = options.Cancellation,
            CancelFlag = options.CancelFlag,
        });
        return new PairCount(_worker.Context).MeanNeighbours();
    }

    // A tolerance that is no valid one stays, to be refused.
    private static QueryOptions Exact(in QueryOptions options) =>
        options with { Tolerance = Math.Min(options.Tolerance, 0) };

    private RouteList Publish(RouteSet found)
    {
        Span<long> ids = _ids.Take(found.Ids.Count);
        Span<long> links = _links.Take(ids.Length);
        Span<long> places = _predecessors.Take(2 * found.Routes.Count);
        Span<double> sizes = _distances.Take(places.Length);
        found.Ids.Span.CopyTo(ids);
        found.Links.Span.CopyTo(links);
        for (int i = 0; i < found.Routes.Count; i++)
        {
            RouteSet.Entry route = found.Routes[i];
            (places[2 * i], places[(2 * i) + 1]) = (route.First, route.Count);
            (sizes[2 * i], sizes[(2 * i) + 1]) = (route.Cost, route.Length);
        }

        return new(ids, links, places, sizes);
    }
}
