namespace Sweep;

/// <summary>The calls on one job. Each gives the job's answer.</summary>
internal sealed class Calls(Job job, Oracle oracle, Searcher searcher)
{
    private readonly double[] _points = job.Doubles("points"), _places = job.Doubles("places");
    private readonly long[] _sources = job.Ids("sources"), _targets = job.Ids("targets");
    private readonly long[] _avoid = job.Ids("avoid"), _refill = job.Ids("refill");
    private readonly byte[] _cells = job.Cells();
    private readonly double _radius = job.Number("radius"), _share = job.Number("share");
    private readonly double _power = job.Number("power", 1), _hopCost = job.Number("hop_cost");
    private readonly double _clearance = job.Number("clearance"), _tolerance = job.Number("tolerance");
    private readonly double _limit = job.Number("limit", double.PositiveInfinity), _snap = job.Number("snap");
    private readonly double _tank = job.Number("tank", double.PositiveInfinity);
    private readonly long _neighbors = (long)job.Number("neighbors", -1), _budget = (long)job.Number("budget");
    private readonly bool _fewestHops = job.Has("fewest_hops"), _smooth = job.Has("smooth"), _veto = job.Has("veto");
    private readonly int _dimension = oracle.Dimension, _count = (int)job.Number("count");

    private QueryOptions Options => new()
    {
        Threads = 1,
        Neighbors = _neighbors,
        Power = _power,
        HopCost = _hopCost,
        Clearance = _clearance,
        Avoid = _avoid,
        FewestHops = _fewestHops,
        Tolerance = _tolerance,
        Limit = _limit,
        Budget = _budget,
        Smooth = _smooth,
        Snap = _snap,
        Tank = _tank,
        Refill = _refill,
        AllowHop = _veto ? (from, to, _, _) => (from + to) % 4 != 0 : null,
    };

    public Func<double> Named(string name)
    {
        (long source, long target, int ends) = (_sources[0], _targets[0], _sources.Length);
        long[] pairs = [.. _sources.Zip(_targets).SelectMany(pair => new[] { pair.First, pair.Second })];
        double[] rows = new double[_places.Length];
        long[] labels = new long[oracle.IdBound];
        double[] field = new double[oracle.IdBound], each = new double[name == "matrix" ? ends * ends : ends];
        return name switch
        {
            "build" => After(() => new Oracle(_points, _dimension).Dispose()),
            "load" => Load(),
            "move" => ForEachEnd(Move),
            "churn" => ForEachEnd(Churn),
            "get_points" => After(() => oracle.GetPoints(_sources, rows), rows.AsMemory(^1)),
            "nearest" => ForEachEnd(end => searcher.Nearest(Row(_places, end), _count).Distances[^1]),
            "within" => ForEachEnd(end => searcher.Within(Row(_places, end), _radius).Ids.Length),
            "nearest_many" => () => searcher.NearestMany(_places, _count, Options).Distances[^1],
            "within_many" => () => searcher.WithinMany(_places, _radius, Options).Ids.Length,
            "hops" => () => searcher.Hops(_radius, Options).Ids.Length,
            "route" => ForEachEnd(RouteCost),
            "alternatives" => () => CostOf(searcher.Alternatives(source, target, _radius, _count, null, Options)),
            "disjoint" => ForEachEnd(
                end => CostOf(searcher.DisjointRoutes(_sources[end], _targets[end], _radius, _count, Options))),
            "hop_costs" => After(() => HopCosts(each), each),
            "dig" => ForEachEnd(Dig),
            "fill" => Fill,
            "route_nearest" => () => searcher.RouteNearest(_sources, _targets, _radius, Options).Cost,
            "distances" => After(() => searcher.Distances(pairs, _radius, each, Options), each),
            "field" => After(() => searcher.DistancesFrom(source, _radius, field, Options), At(target)),
            "field_to" => After(() => searcher.DistancesTo(target, _radius, field, Options), At(source)),
            "matrix" => After(() => searcher.Matrix(_sources, _targets, _radius, each, Options), each),
            "reach" => () => searcher.Reach(_sources, _radius, Options).Ids.Length,
            "farthest" => () => searcher.FarthestPoints(source, _count, _radius, Options).Distances[^1],
            "pieces" => () => searcher.Pieces(_radius, labels, Options),
            "gap" => () => searcher.ConnectingRadius(source, target, 0, Options).Radius,
            "spanning" => () => searcher.SpanningRadius(_share, Options),
            _ => throw new ArgumentException($"There is no call '{name}'."),
        };

        Memory<double> At(long id) => field.AsMemory((int)id, 1);
    }

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>The answer is the sum of the finite results that the call leaves.</summary>
    private static Func<double> After(Action call, Memory<double> results = default) => () =>
    {
        call();
        double sum = 0;
        foreach (double result in results.Span)
        {
            sum += Finite(result);
        }

        return sum;
    };

    private static double CostOf(RouteList routes)
    {
        double sum = 0;
        for (int route = 0; route < routes.Count; route++)
        {
            sum += routes[route].Cost;
        }

        return sum;
    }

    private Func<double> ForEachEnd(Func<int, double> answer) =>
        () => Enumerable.Range(0, _sources.Length).Sum(end => Finite(answer(end)));

    private ReadOnlySpan<double> Row(double[] rows, long row) => rows.AsSpan((int)row * _dimension, _dimension);

    private Func<double> Load()
    {
#if GAMES
        byte[] saved = oracle.ToBytes();
        return After(() => Oracle.FromBytes(saved).Dispose());
#else
        using var stream = new MemoryStream();
        oracle.Save(stream);
        byte[] saved = stream.ToArray();
        return After(() => Oracle.Load(new MemoryStream(saved)).Dispose());
#endif
    }

    private double Move(int end)
    {
        oracle.Move(_sources[end], Row(_places, end));
        oracle.Move(_sources[end], Row(_points, _sources[end]));
        return 0;
    }

    private double Churn(int end)
    {
        oracle.Remove(_sources[end]);
        return oracle.Insert(Row(_points, _sources[end])) - _sources[end];
    }

    private double RouteCost(int end)
    {
        Place from = _snap > 0 ? Place.At(Row(_places, end)) : _sources[end];
        Route route = searcher.Route(from, _targets[end], _radius, Options);
        while (route.Status == RouteStatus.Paused)
        {
            route = searcher.Resume(_budget);
        }

        return route.Cost;
    }

    private void HopCosts(double[] costs) =>
        searcher.HopCosts(Places.Of(_sources), Places.Of(_targets), double.PositiveInfinity, costs, Options);

    private double Dig(int end)
    {
        ReadOnlySpan<double> at = Row(_points, _sources[end]);
        oracle.SetCells(0, [(long)at[0], (long)at[1]], [1, 1], (ReadOnlySpan<byte>)[0]);
        return RouteCost(end);
    }

    private double Fill()
    {
        using var empty = new Oracle(ReadOnlySpan<double>.Empty, 2);
        Job.AddCells(empty, _cells);
        return empty.Fill([0, 0], [Job.SideOf(_cells), Job.SideOf(_cells)], _radius / 2).Length;
    }
}
