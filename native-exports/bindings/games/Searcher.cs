using static FastOracle.Games.Errors;
using Call = FastOracle.Games.SearcherHandle.Call;

namespace FastOracle.Games;

/// <summary>
/// Asks an oracle questions, one thread at a time. A hop is allowed if its length is at most the radius. A "distance"
/// is a cost where there are costs, and infinity where there is no route. A warm query allocates nothing.
/// </summary>
public sealed unsafe partial class Searcher : IDisposable
{
    private readonly SearcherHandle _handle;

    // Results are copied into these, so that a span which is kept too long is stale, but never dangles.
    private long[] _ids = [];
    private double[] _distances = [];
    private long[] _predecessors = [];
    private long[] _links = [];
    private long[] _hops = [];
    private long[] _sources = [];
    private long[] _starts = [];

    internal Searcher(Oracle oracle) => _handle = new SearcherHandle(oracle);

    /// <summary>The work of the last query.</summary>
    public QueryStatistics Statistics
    {
        get
        {
            using Call call = _handle.Claim();
            var statistics = new fo_query_statistics { size = sizeof(fo_query_statistics) };
            Check(fo_searcher_get_statistics(Token, &statistics));
            return new QueryStatistics(statistics);
        }
    }

    private IntPtr Token => _handle.Token;

    private fo_query_options* Options => _handle.Options;

    /// <summary>The distance of the best route.</summary>
    public double Distance(Place from, Place to, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        double distance;
        _handle.Finish(fo_distance(Token, from.Id, to.Id, radius, Options, &distance));
        return distance;
    }

    /// <summary>The best route.</summary>
    public Route Route(Place from, Place to, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        var route = new fo_route_result { size = sizeof(fo_route_result) };
        _handle.Finish(fo_route_detailed(Token, from.Id, to.Id, radius, Options, &route));
        return Keep(route);
    }

    /// <summary>The best route from any source to any target.</summary>
    public Route RouteNearest(
        ReadOnlySpan<long> sources, ReadOnlySpan<long> targets, double radius, QueryOptions? options = null) =>
        RouteNearest(default, sources, targets, radius, options);

    /// <summary>The best route from one place to any target.</summary>
    public Route RouteNearest(Place from, ReadOnlySpan<long> targets, double radius, QueryOptions? options = null)
    {
        long source = from.Id;
        return RouteNearest(from, new ReadOnlySpan<long>(&source, 1), targets, radius, options);
    }

    /// <summary>Goes on with a paused route, for about this many more points, or with 0 to the end.</summary>
    public Route Resume(long budget)
    {
        RequireBudget(budget);
        using Call call = _handle.Claim();
        _handle.RequirePaused();
        var route = new fo_route_result { size = sizeof(fo_route_result) };
        _handle.FinishSlice(fo_resume(Token, budget, &route));
        return Keep(route);
    }

    /// <summary>The least radius that gives a route. <paramref name="radius"/> is the one that failed, or 0.</summary>
    public Gap ConnectingRadius(Place from, Place to, double radius = 0, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from, to);
        var gap = new fo_gap { size = sizeof(fo_gap) };
        _handle.Finish(fo_connecting_radius(Token, from.Id, to.Id, radius, Options, &gap));
        return new Gap(gap);
    }

    /// <summary>Writes the distance to every id, and on request the stop before each.</summary>
    public void DistancesFrom(
        Place from,
        double radius,
        Span<double> distances,
        QueryOptions? options = null,
        Span<long> predecessors = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from);
        fixed (double* first = distances)
        fixed (long* before = predecessors)
        {
            _handle.Finish(fo_distances_from_detailed(
                Token, from.Id, radius, Options, first, before, Capacity(distances, predecessors)));
        }
    }

    /// <summary>Writes the distance from every id, as for a flow field, and on request the stop after each.</summary>
    public void DistancesTo(
        Place to, double radius, Span<double> distances, QueryOptions? options = null, Span<long> nextStops = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, to: to);
        long capacity = Capacity(distances, nextStops);
        fixed (double* first = distances)
        fixed (long* after = nextStops)
        {
            _handle.Finish(fo_distances_to(Token, to.Id, radius, Options, first, after, capacity));
        }
    }

    /// <summary>The same, to the nearest of some targets.</summary>
    public void DistancesTo(
        ReadOnlySpan<long> targets,
        double radius,
        Span<double> distances,
        QueryOptions? options = null,
        Span<long> nextStops = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        long capacity = Capacity(distances, nextStops);
        fixed (double* first = distances)
        fixed (long* ends = &targets.First(), after = nextStops)
        {
            _handle.Finish(
                fo_distances_to_nearest(Token, ends, targets.Length, radius, Options, first, after, capacity));
        }
    }

    /// <summary>Writes a distance for each pair of ids: from, to, from, to...</summary>
    public void Distances(ReadOnlySpan<long> pairs, double radius, Span<double> distances, QueryOptions? options = null)
    {
        RequireLength(distances.Length, CountRows(pairs.Length, 2, nameof(pairs)), nameof(distances));
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        fixed (long* ends = &pairs.First())
        fixed (double* first = distances)
        {
            _handle.Finish(fo_distances(Token, ends, distances.Length, radius, Options, first));
        }
    }

    /// <summary>Writes a row for each source, with a column for each target.</summary>
    public void Matrix(
        ReadOnlySpan<long> sources,
        ReadOnlySpan<long> targets,
        double radius,
        Span<double> distances,
        QueryOptions? options = null,
        Span<long> predecessors = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        long capacity = Capacity(distances, predecessors);
        fixed (long* starts = &sources.First(), ends = &targets.First(), before = predecessors)
        fixed (double* first = distances)
        {
            _handle.Finish(fo_matrix(
                Token, starts, sources.Length, ends, targets.Length, radius, Options, first, before, capacity));
        }
    }

    /// <summary>Every point within <see cref="QueryOptions.Limit"/> of the nearest source, along routes.</summary>
    public PointList Reach(ReadOnlySpan<long> sources, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var list = new fo_point_list { size = sizeof(fo_point_list) };
        fixed (long* starts = &sources.First())
        {
            _handle.Finish(fo_reach(Token, starts, sources.Length, radius, Options, &list));
        }

        return Keep(list);
    }

    /// <summary>Writes each id's connected piece, or -1 if it is free or switched off, and counts the pieces.</summary>
    public long Pieces(double radius, Span<long> labels, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        long count;
        fixed (long* first = labels)
        {
            _handle.Finish(fo_pieces(Token, radius, Options, first, labels.Length, &count));
        }

        return count;
    }

    /// <summary>The points nearest a place, in a straight line.</summary>
    public PointList Nearest(ReadOnlySpan<double> point, int count)
    {
        RequireLength(point.Length, _handle.Dimension, nameof(point));
        using Call call = _handle.Claim();
        var list = new fo_point_list { size = sizeof(fo_point_list) };
        fixed (double* first = &point.First())
        {
            Check(fo_nearest(Token, first, count, &list));
        }

        return Keep(list);
    }

    /// <summary>The points within one hop of a place.</summary>
    public PointList Within(ReadOnlySpan<double> point, double radius)
    {
        RequireLength(point.Length, _handle.Dimension, nameof(point));
        using Call call = _handle.Claim();
        var list = new fo_point_list { size = sizeof(fo_point_list) };
        fixed (double* first = &point.First())
        {
            Check(fo_within(Token, first, radius, &list));
        }

        return Keep(list);
    }

    /// <summary>The ids in a box. <paramref name="axes"/> rotates it, by an orthonormal row for each axis.</summary>
    public ReadOnlySpan<long> InBox(
        ReadOnlySpan<double> center, ReadOnlySpan<double> halfSizes, ReadOnlySpan<double> axes = default)
    {
        int dimension = _handle.Dimension;
        RequireLength(center.Length, dimension, nameof(center));
        RequireLength(halfSizes.Length, dimension, nameof(halfSizes));
        RequireLength(axes.Length, axes.IsEmpty ? 0 : dimension * dimension, nameof(axes));
        using Call call = _handle.Claim();
        var list = new fo_point_list { size = sizeof(fo_point_list) };
        fixed (double* middle = &center.First(), halves = &halfSizes.First(), rotation = &axes.First())
        {
            Check(fo_in_box(Token, middle, halves, rotation, &list));
        }

        return Copy(list.ids, list.count, ref _ids).Span;
    }

    /// <summary>The length of the straight line or great circle. As a radius, it allows that hop.</summary>
    public double HopLength(Place from, Place to)
    {
        using Call call = _handle.Claim();
        _handle.SetEnds(from, to);
        double length;
        Check(fo_hop_length(Token, from.Id, to.Id, Options, &length));
        return length;
    }

    /// <summary>Gives back its memory. Results that it gave stay readable.</summary>
    public void Dispose() => _handle.Dispose();

    private static void RequireBudget(long budget)
    {
        if (budget < 0)
        {
            throw new ArgumentException($"The budget is {budget}, but cannot be negative.", nameof(budget));
        }
    }

    private static long Capacity(Span<double> distances, Span<long> stops) =>
        stops.IsEmpty ? distances.Length : Math.Min(distances.Length, stops.Length);

    // What was copied before the start stays valid, in the old array if the room has to grow.
    private static ReadOnlyMemory<T> Copy<T>(T* first, long count, ref T[] room, int start = 0)
        where T : unmanaged
    {
        if (first == null)
        {
            return default;
        }

        int length = (int)count;
        if (room.Length < start + length)
        {
            room = new T[Math.Max(start + length, 2 * room.Length)];
        }

        new ReadOnlySpan<T>(first, length).CopyTo(room.AsSpan(start));
        return new ReadOnlyMemory<T>(room, start, length);
    }

    private Route RouteNearest(
        Place from, ReadOnlySpan<long> sources, ReadOnlySpan<long> targets, double radius, QueryOptions? options)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from);
        var route = new fo_route_result { size = sizeof(fo_route_result) };
        fixed (long* starts = &sources.First(), ends = &targets.First())
        {
            _handle.Finish(
                fo_route_nearest(Token, starts, sources.Length, ends, targets.Length, radius, Options, &route));
        }

        return Keep(route);
    }

    private Route Keep(fo_route_result route, int start = 0) => new(
        route,
        Copy(route.ids, route.count, ref _ids, start),
        Copy(route.links, route.count - 1, ref _links, start),
        Copy(route.fuel, route.count, ref _distances, start));

    private PointList Keep(fo_point_list list) => new(
        Copy(list.ids, list.count, ref _ids),
        Copy(list.distances, list.count, ref _distances),
        Copy(list.predecessors, list.count, ref _predecessors),
        Copy(list.hops, list.count, ref _hops),
        Copy(list.sources, list.count, ref _sources));
}
