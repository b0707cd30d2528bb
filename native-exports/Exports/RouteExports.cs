using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries for routes between two ends.</summary>
internal static unsafe class RouteExports
{
    [Export("fo_distance")]
    public static Status Distance(
        SearcherCall call, long from, long to, double radius, NativeQueryOptions* options, out double distance)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        distance = call.Searcher.Distance(start, end, radius, query);
        return StatusOf(distance);
    }

    [Export("fo_route")]
    public static Status Route(
        SearcherCall call,
        long from,
        long to,
        double radius,
        NativeQueryOptions* options,
        out long* ids,
        out long count,
        out double distance)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        Route route = call.Searcher.Route(start, end, radius, query);
        ids = AddressOf(route.Ids);
        count = route.Ids.Length;
        distance = route.Status == RouteStatus.Found ? route.Cost : double.PositiveInfinity;
        return call.Finish(route);
    }

    [Export("fo_route_detailed")]
    public static Status RouteDetailed(
        SearcherCall call,
        long from,
        long to,
        double radius,
        NativeQueryOptions* options,
        Result<NativeRouteResult> route)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        return Write(call, call.Searcher.Route(start, end, radius, query), route);
    }

    [Export("fo_route_nearest")]
    public static Status RouteNearest(
        SearcherCall call,
        long* sources,
        long sourceCount,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        Result<NativeRouteResult> route)
    {
        Span<long> starts = Array(sources, sourceCount, nameof(sources));
        Span<long> ends = Array(targets, targetCount, nameof(targets));
        if (options == null || Sized.Read(options).FromAt == null)
        {
            return Write(call, call.Searcher.RouteNearest(starts, ends, radius, call.Read(options)), route);
        }

        if (starts is not [Oracle.NoId])
        {
            throw new ArgumentException("With options->from_at, sources must hold FO_NO_ID alone.");
        }

        QueryOptions query = call.Read(options, Oracle.NoId, out Place start);
        return Write(call, call.Searcher.RouteNearest(start, ends, radius, query), route);
    }

    [Export("fo_resume")]
    public static Status Resume(SearcherCall call, long budget, Result<NativeRouteResult> route) =>
        Write(call, call.Paused().Resume(budget), route);

    [Export("fo_connecting_radius")]
    public static Status ConnectingRadius(
        SearcherCall call, long from, long to, double radius, NativeQueryOptions* options, Result<NativeGap> gap)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        Gap found = call.Searcher.ConnectingRadius(start, end, radius, query);
        gap.Write(new NativeGap(found));
        return StatusOf(found.Radius);
    }

    [Export("fo_least_tank")]
    public static Status LeastTank(
        SearcherCall call, long from, long to, double radius, NativeQueryOptions* options, out double tank)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        tank = call.Searcher.LeastTank(start, end, radius, query);
        return StatusOf(tank);
    }

    [Export("fo_alternatives")]
    public static Status Alternatives(
        SearcherCall call,
        long from,
        long to,
        double radius,
        long count,
        double* apart,
        NativeQueryOptions* options,
        Result<NativeRouteList> list)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        double? least = apart == null ? null : *apart;
        RouteList found = call.Searcher.Alternatives(start, end, radius, int.CreateSaturating(count), least, query);
        return Write(call, found, list);
    }

    [Export("fo_disjoint_routes")]
    public static Status DisjointRoutes(
        SearcherCall call,
        long from,
        long to,
        double radius,
        long count,
        NativeQueryOptions* options,
        Result<NativeRouteList> list)
    {
        QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
        return Write(call, call.Searcher.DisjointRoutes(start, end, radius, int.CreateSaturating(count), query), list);
    }

    public static Status StatusOf(double length) => double.IsPositiveInfinity(length) ? Status.Unreachable : Status.Ok;

    private static Status Write(SearcherCall call, in Route route, Result<NativeRouteResult> result)
    {
        Status status = call.Finish(route);
        result.Write(new NativeRouteResult(route, status));
        return status;
    }

    private static Status Write(SearcherCall call, in RouteList routes, Result<NativeRouteList> result)
    {
        result.Write(new NativeRouteList(routes, call.Room));
        return routes.Count > 0 ? Status.Ok : Status.Unreachable;
    }
}
