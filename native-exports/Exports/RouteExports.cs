using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries for one route.</summary>
internal static unsafe class RouteExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_distance")]
    public static Status Distance(
        nuint searcher, long from, long to, double radius, NativeQueryOptions* options, double* distance)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
            Out(distance, nameof(distance)) = call.Searcher.Distance(start, end, radius, query);
            return StatusOf(*distance);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_route")]
    public static Status Route(
        nuint searcher,
        long from,
        long to,
        double radius,
        NativeQueryOptions* options,
        long** ids,
        long* count,
        double* distance)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Require(ids, nameof(ids));
            Require(count, nameof(count));
            Require(distance, nameof(distance));
            QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
            Route route = call.Searcher.Route(start, end, radius, query);
            *ids = AddressOf(route.Ids);
            *count = route.Ids.Length;
            *distance = route.Status == RouteStatus.Found ? route.Cost : double.PositiveInfinity;
            return call.Finish(route);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_route_detailed")]
    public static Status RouteDetailed(
        nuint searcher, long from, long to, double radius, NativeQueryOptions* options, NativeRouteResult* route)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(route, nameof(route));
            QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
            return Write(call, call.Searcher.Route(start, end, radius, query), route);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_route_nearest")]
    public static Status RouteNearest(
        nuint searcher,
        long* sources,
        long sourceCount,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        NativeRouteResult* route)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(route, nameof(route));
            Span<long> starts = Array(sources, sourceCount, nameof(sources));
            Span<long> ends = Array(targets, targetCount, nameof(targets));
            return Write(call, call.Searcher.RouteNearest(starts, ends, radius, call.Read(options)), route);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_resume")]
    public static Status Resume(nuint searcher, long budget, NativeRouteResult* route)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(route, nameof(route));
            return Write(call, call.Paused().Resume(budget), route);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_connecting_radius")]
    public static Status ConnectingRadius(
        nuint searcher, long from, long to, double radius, NativeQueryOptions* options, NativeGap* gap)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(gap, nameof(gap));
            QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
            Gap found = call.Searcher.ConnectingRadius(start, end, radius, query);
            Sized.Write(gap, new NativeGap(found));
            return StatusOf(found.Radius);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    private static Status StatusOf(double length) => double.IsPositiveInfinity(length) ? Status.Unreachable : Status.Ok;

    private static Status Write(SearcherCall call, in Route route, NativeRouteResult* result)
    {
        Status status = call.Finish(route);
        Sized.Write(result, new NativeRouteResult(route, status));
        return status;
    }
}
