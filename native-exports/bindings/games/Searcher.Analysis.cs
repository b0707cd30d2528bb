using static FastOracle.Games.Errors;
using Call = FastOracle.Games.SearcherHandle.Call;

namespace FastOracle.Games;

// Queries about the graph as a whole, and look-ups for many places.
public sealed unsafe partial class Searcher
{
    /// <summary>Writes the distance to every id, and the number of hops of that route, or -1.</summary>
    public void DistancesAndHopsFrom(
        Place from,
        double radius,
        Span<double> distances,
        Span<long> hops,
        QueryOptions? options = null,
        Span<long> predecessors = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from);
        long source = from.Id;
        FillFrom(&source, from.IsFree ? 0 : 1, radius, distances, predecessors, hops, default);
    }

    /// <summary>
    /// Writes the distance to every id from the nearest of some sources. On request it also writes the stop before
    /// each, the number of hops of that route, and its source, or -1 for each.
    /// </summary>
    public void DistancesFromNearest(
        ReadOnlySpan<long> sources,
        double radius,
        Span<double> distances,
        QueryOptions? options = null,
        Span<long> predecessors = default,
        Span<long> hops = default,
        Span<long> nearest = default)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        fixed (long* starts = &sources.First())
        {
            FillFrom(starts, sources.Length, radius, distances, predecessors, hops, nearest);
        }
    }

    /// <summary>The least radius that gives a route from any source to any target.</summary>
    public Gap ConnectingRadius(
        ReadOnlySpan<long> sources, ReadOnlySpan<long> targets, double radius = 0, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var gap = new fo_gap { size = sizeof(fo_gap) };
        fixed (long* starts = &sources.First(), ends = &targets.First())
        {
            _handle.Finish(fo_connecting_radius_of_sets(
                Token, starts, sources.Length, ends, targets.Length, radius, Options, &gap));
        }

        return new Gap(gap);
    }

    /// <summary>
    /// The least radius at which one piece holds this share of the points that are switched on, or infinity if none
    /// does. The share is above 0 and at most 1.
    /// </summary>
    public double SpanningRadius(double share = 1, QueryOptions? options = null)
    {
        double radius;
        SpanningRadii(new ReadOnlySpan<double>(&share, 1), new Span<double>(&radius, 1), options);
        return radius;
    }

    /// <summary>Writes the <see cref="SpanningRadius"/> of each share.</summary>
    public void SpanningRadii(ReadOnlySpan<double> shares, Span<double> radii, QueryOptions? options = null)
    {
        RequireLength(radii.Length, shares.Length, nameof(radii));
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        fixed (double* wanted = &shares.First(), first = radii)
        {
            _handle.Finish(fo_spanning_radii(Token, wanted, shares.Length, Options, first));
        }
    }

    /// <summary>
    /// Picks points from the first on, each the farthest along routes from those before. The list is in that order,
    /// with each point's distance when it was picked.
    /// </summary>
    public PointList FarthestPoints(long first, int count, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var list = new fo_point_list { size = sizeof(fo_point_list) };
        _handle.Finish(fo_farthest_points(Token, first, count, radius, Options, &list));
        return Keep(list);
    }

    /// <summary>The graph: a row for each id, with the ids that it can hop or link to, and what that costs.</summary>
    public PointLists Hops(double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var lists = new fo_point_lists { size = sizeof(fo_point_lists) };
        _handle.Finish(fo_hops(Token, radius, Options, &lists));
        return Keep(lists);
    }

    /// <summary><see cref="Nearest"/> for rows of places. Only the threads, progress and cancellation apply.</summary>
    public PointLists NearestMany(ReadOnlySpan<double> points, int count, QueryOptions? options = null)
    {
        int places = CountRows(points.Length, _handle.Dimension, nameof(points));
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var lists = new fo_point_lists { size = sizeof(fo_point_lists) };
        fixed (double* first = &points.First())
        {
            _handle.Finish(fo_nearest_many(Token, first, places, count, Options, &lists));
        }

        return Keep(lists);
    }

    /// <summary><see cref="Within"/> for rows of places. Only the threads, progress and cancellation apply.</summary>
    public PointLists WithinMany(ReadOnlySpan<double> points, double radius, QueryOptions? options = null)
    {
        int places = CountRows(points.Length, _handle.Dimension, nameof(points));
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        var lists = new fo_point_lists { size = sizeof(fo_point_lists) };
        fixed (double* first = &points.First())
        {
            _handle.Finish(fo_within_many(Token, first, places, radius, Options, &lists));
        }

        return Keep(lists);
    }

    private void FillFrom(
        long* sources,
        long sourceCount,
        double radius,
        Span<double> distances,
        Span<long> predecessors,
        Span<long> hops,
        Span<long> nearest)
    {
        long capacity = Math.Min(
            Capacity(distances, predecessors), Math.Min(Capacity(distances, hops), Capacity(distances, nearest)));
        fixed (double* first = distances)
        fixed (long* before = predecessors, counts = hops, starts = nearest)
        {
            _handle.Finish(fo_distances_from_nearest(
                Token, sources, sourceCount, radius, Options, first, before, counts, starts, capacity));
        }
    }

    private PointLists Keep(fo_point_lists lists)
    {
        long count = lists.starts[lists.row_count];
        return new(
            Copy(lists.starts, lists.row_count + 1, ref _starts),
            Copy(lists.ids, count, ref _ids),
            Copy(lists.distances, count, ref _distances));
    }
}
