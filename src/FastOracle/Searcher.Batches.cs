using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Queries;
using FastOracle.Search;

namespace FastOracle;

public sealed partial class Searcher
{
    private PairBatch? _pairs;
    private TankBatch? _tankPairs;
    private MatrixBatch? _matrix;
    private HopBatch? _hops;

    /// <summary>The distance from one place to every id.</summary>
    /// <param name="from">The source.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for <see cref="Oracle.IdBound"/> values; infinity where an id is free.</param>
    /// <param name="options">The options.</param>
    /// <param name="predecessors">None, or as much room: the stop before each id, or -1 if that is no point.</param>
    public void DistancesFrom(
        Place from,
        double radius,
        Span<double> distances,
        in QueryOptions options = default,
        Span<long> predecessors = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "the distances from one source", from.IsFree);
        Stop source = SourceAt(from, options);
        _runner.Fields.Find(new(source), Columns(distances, predecessors));
    }

    /// <summary>The distance from one place to every id, and the number of hops of each route.</summary>
    /// <param name="from">The source.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for <see cref="Oracle.IdBound"/> values; infinity where an id is free.</param>
    /// <param name="hops">As much room: the hops to each id, or -1 without a route.</param>
    /// <param name="options">The options.</param>
    /// <param name="predecessors">None, or as much room: the stop before each id, or -1 if that is no point.</param>
    public void DistancesAndHopsFrom(
        Place from,
        double radius,
        Span<double> distances,
        Span<long> hops,
        in QueryOptions options = default,
        Span<long> predecessors = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "the distances from one source", from.IsFree);
        Stop source = SourceAt(from, options);
        _runner.Fields.Find(
            new(source), Columns(distances, predecessors) with { Hops = RoomIfAny(hops, _set.IdBound, nameof(hops)) });
    }

    /// <summary>The distance from the nearest of some sources to every id.</summary>
    /// <param name="sources">The sources.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for <see cref="Oracle.IdBound"/> values; infinity where an id is free.</param>
    /// <param name="options">The options.</param>
    /// <param name="predecessors">None, or as much room: the stop before each id, or -1 if there is none.</param>
    /// <param name="hops">None, or as much room: the hops to each id, or -1 without a route.</param>
    /// <param name="nearest">None, or as much room: the source at which that route starts, or -1.</param>
    public void DistancesFromNearest(
        ReadOnlySpan<long> sources,
        double radius,
        Span<double> distances,
        in QueryOptions options = default,
        Span<long> predecessors = default,
        Span<long> hops = default,
        Span<long> nearest = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "the distances from several sources");
        _runner.Fields.Find(EndsOf(sources, nameof(sources)), Columns(distances, predecessors) with
        {
            Hops = RoomIfAny(hops, _set.IdBound, nameof(hops)),
            Sources = RoomIfAny(nearest, _set.IdBound, nameof(nearest)),
        });
    }

    /// <summary>
    /// The distance from every id to one place, as for a flow field. It differs from the distance the other way where
    /// ranges, links, a veto or switched-off points make hops one-way.
    /// </summary>
    /// <param name="to">The target.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for <see cref="Oracle.IdBound"/> values; infinity where an id is free.</param>
    /// <param name="options">The options. The first hop's range must be 1.</param>
    /// <param name="nextStops">None, or as much room: the stop after each id, or -1 if that is no point.</param>
    public void DistancesTo(
        Place to,
        double radius,
        Span<double> distances,
        in QueryOptions options = default,
        Span<long> nextStops = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "the distances to a target", to.IsFree);
        Stop target = TurnBackwardTo(to, options);
        _runner.Fields.Find(new(target), Columns(distances, nextStops, nameof(nextStops)));
    }

    /// <summary>The distance from every id to the nearest of some targets.</summary>
    /// <param name="targets">The targets.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for <see cref="Oracle.IdBound"/> values; infinity where an id is free.</param>
    /// <param name="options">The options. The first hop's range must be 1.</param>
    /// <param name="nextStops">None, or as much room: the stop after each id, or -1 if there is none.</param>
    public void DistancesTo(
        ReadOnlySpan<long> targets,
        double radius,
        Span<double> distances,
        in QueryOptions options = default,
        Span<long> nextStops = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "the distances to a target");
        TurnBackward(options);
        _runner.Fields.Find(OneOrSeveral(targets, nameof(targets)), Columns(distances, nextStops, nameof(nextStops)));
    }

    /// <summary>The distances of many pairs, on several threads. Those with one end may share a search.</summary>
    /// <param name="pairs">A source and a target, then the next source and target, and so on.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for a value for each pair.</param>
    /// <param name="options">The options.</param>
    public void Distances(
        ReadOnlySpan<long> pairs, double radius, Span<double> distances, in QueryOptions options = default)
    {
        using Call call = Enter();
        Start(radius, options);
        QueryChecks.NoRouteOptions(options with { Tank = double.PositiveInfinity }, "a batch");
        QueryChecks.Scope(_set, _worker.Context.Graph, options, hasFreeEnd: false);
        _set.CheckIds(pairs, nameof(pairs));
        if (pairs.Length % 2 != 0)
        {
            throw new ArgumentException($"'pairs' holds {pairs.Length} ids, so its last pair has no target.");
        }

        distances = Room(distances, pairs.Length / 2, nameof(distances));
        if (options.HasTank)
        {
            (_tankPairs ??= new()).Run(_worker, new(_worker.Context, options.Refill), pairs, distances);
        }
        else
        {
            (_pairs ??= new()).Run(_worker, pairs, distances);
        }
    }

    /// <summary>The distance from each source to each target, on several threads.</summary>
    /// <param name="sources">The rows.</param>
    /// <param name="targets">The columns.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="distances">Room for the matrix, row after row.</param>
    /// <param name="options">The options.</param>
    /// <param name="predecessors">None, or as much room: the stop before each target, or -1.</param>
    public void Matrix(
        ReadOnlySpan<long> sources,
        ReadOnlySpan<long> targets,
        double radius,
        Span<double> distances,
        in QueryOptions options = default,
        Span<long> predecessors = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "a matrix");
        (Ends rows, Ends columns) = (EndsOf(sources, nameof(sources)), EndsOf(targets, nameof(targets)));
        long size = (long)sources.Length * targets.Length;
        distances = Room(distances, size, nameof(distances));
        predecessors = RoomIfAny(predecessors, size);
        (_matrix ??= new()).Run(_worker, rows, columns, distances, predecessors);
    }

    /// <summary>Every point within <see cref="QueryOptions.Limit"/> of the nearest source, along routes.</summary>
    public PointList Reach(scoped ReadOnlySpan<long> sources, double radius, scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        StartMany(radius, options, "what is within reach");
        _runner.Fields.List(EndsOf(sources, nameof(sources)), _runner.Field);
        Span<Arrival> arrivals = _runner.Field.Arrivals.Span;
        arrivals.SortAscending();
        int count = arrivals.Length;
        Span<long> ids = _ids.Take(count);
        Span<double> distances = _distances.Take(count);
        Span<long> predecessors = _predecessors.Take(count);
        Span<long> hops = _links.Take(count);
        Span<long> starts = _sources.Take(count);
        for (int i = 0; i < count; i++)
        {
            Arrival arrival = arrivals[i];
            (ids[i], distances[i], predecessors[i]) = (arrival.Id, arrival.Cost, arrival.Predecessor);
            (hops[i], starts[i]) = (arrival.Hops, arrival.Source);
        }

        return new() { Ids = ids, Distances = distances, Predecessors = predecessors, Hops = hops, Sources = starts };
    }

    /// <summary>
    /// Picks points that are spread out along routes: each is the farthest from all those before it. A point that none
    /// of them reaches within the limit is infinitely far. The result is in the order of picking, and has each point's
    /// distance when it was picked.
    /// </summary>
    /// <param name="first">The first point.</param>
    /// <param name="count">How many to pick, if there are so many that are not switched off.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="options">The options, with no first hop's range, fewest hops or limit on hops.</param>
    public PointList FarthestPoints(long first, int count, double radius, scoped in QueryOptions options = default)
    {
        const string What = "picking the farthest points";
        QueryChecks.NotNegative(count, nameof(count));
        using Call call = Enter();
        QueryChecks.NoHopOptions(options, What);
        StartMany(radius, options, What);
        int start = _set.CheckId(first, nameof(first));
        return Publish(Queries.FarthestPoints.Pick(_worker.Context, _worker.Blocks, start, count));
    }

    /// <summary>
    /// The graph, for other tools: a row for each id, with the ids that it can hop or link to, in no set order. A hop
    /// that costs more than the limit is left out. What stops cost is not included.
    /// </summary>
    /// <param name="radius">The longest hop.</param>
    /// <param name="options">The options, with no first hop's range, fewest hops or limit on hops.</param>
    public PointLists Hops(double radius, scoped in QueryOptions options = default)
    {
        const string What = "the list of hops";
        using Call call = Enter();
        QueryChecks.NoHopOptions(options, What);
        bool keepsAllNeighbours = double.IsPositiveInfinity(Math.Min(radius, options.Limit));
        RowBatch.CheckSize(keepsAllNeighbours ? Math.Min(options.Neighbors, _set.Count) * (double)_set.Count : 0);
        StartMany(radius, options, What);
        (_hops ??= new()).Run(_worker);
        return Publish(_hops);
    }

    // One source can have the searches that need just one.
    private Ends OneOrSeveral(scoped ReadOnlySpan<long> ids, string name) =>
        ids.Length == 1 ? new(_worker.Context.StopAt(_set.CheckId(ids[0], name))) : EndsOf(ids, name);

    private FieldColumns Columns(Span<double> distances, Span<long> stops, string name = "predecessors") =>
        new(Room(distances, _set.IdBound, nameof(distances)), RoomIfAny(stops, _set.IdBound, name));

    private static Span<T> Room<T>(Span<T> buffer, long needed, string name)
    {
        QueryChecks.Length(buffer.Length, needed, name);
        return buffer[..(int)needed];
    }

    private static Span<long> RoomIfAny(Span<long> stops, long needed, string name = "predecessors") =>
        stops.IsEmpty ? stops : Room(stops, needed, name);

    private void TurnBackward(in QueryOptions options)
    {
        if (options.FirstHopRange != 1)
        {
            throw new NotSupportedException(
                "Distances to a target cannot go with a first hop's range: each point is the start of its own route "
                + "and a stop on those of others, so it would need two next stops. Ask for a matrix.");
        }

        _worker.Context.Graph.Turn(Direction.Backward);
    }

    private void StartMany(double radius, in QueryOptions options, string what, bool hasFreeEnd = false)
    {
        Start(radius, options);
        QueryChecks.NoRouteOptions(options, what);
        QueryChecks.Scope(_set, _worker.Context.Graph, options, hasFreeEnd);
    }
}
