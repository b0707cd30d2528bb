using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using static FastOracle.Games.Tests.Harness;

namespace FastOracle.Games.Tests;

internal static class PackageTests
{
    private const double Radius = 1.1;

    private static readonly long[] s_longWay = [0, 3, 4, 5, 2];

    public static void The_widest_vectors_are_in_use() => Check(
        Oracle.VectorBits.ToString(CultureInfo.InvariantCulture)
        == Environment.GetEnvironmentVariable("EXPECTED_VECTOR_BITS"));

    public static void Routes_match_a_plain_search()
    {
        const int Count = 400;
        const double Reach = 0.08;
        var random = new Random(1);
        float[] points = [.. Enumerable.Range(0, 2 * Count).Select(_ => (float)random.NextDouble())];
        double Hop(long a, long b)
        {
            double x = (double)points[2 * a] - points[2 * b], y = (double)points[(2 * a) + 1] - points[(2 * b) + 1];
            return Math.Sqrt((x * x) + (y * y));
        }

        double[] expected = [0, .. Enumerable.Repeat(double.PositiveInfinity, Count - 1)];
        for (var open = Enumerable.Range(0, Count).ToList(); open.Count > 0;)
        {
            int next = open.OrderBy(id => expected[id]).First();
            open.Remove(next);
            foreach (int id in open.Where(id => Hop(next, id) <= Reach))
            {
                expected[id] = Math.Min(expected[id], expected[next] + Hop(next, id));
            }
        }

        using var oracle = new Oracle(points, 2);
        using Searcher searcher = oracle.CreateSearcher();
        Check(expected.Count(double.IsFinite) is > Count / 2 and < Count);
        for (int id = 0; id < Count; id++)
        {
            Route route = searcher.Route(0, id, Reach);
            long[] stops = route.Ids.ToArray();
            double walked = stops.Zip(stops.Skip(1), Hop).Sum();
            Check(route.Status == RouteStatus.Found
                ? Math.Abs(walked - expected[id]) < 1e-12 && Math.Abs(route.Length - walked) < 1e-12
                : double.IsInfinity(expected[id]) && stops.Length == 0);
        }
    }

    public static void Each_option_is_passed_on()
    {
        using Oracle oracle = Fork();
        oracle.SetCategories([1], [4]);
        using Searcher searcher = oracle.CreateSearcher();
        Route Ask(QueryOptions options, long to = 2) => searcher.Route(0, to, Radius, options);
        Check(Ask(new()).Ids.Is(0, 1, 2));
        Check(Ask(new() { Via = new long[] { 9, 4 }.AsMemory(1) }).Ids.Is(s_longWay));
        Check(Ask(new() { Avoid = new long[] { 1 } }).Ids.Is(s_longWay));
        Check(Ask(new() { AvoidCategories = 4 }).Ids.Is(s_longWay));
        Check(Ask(new() { KeepOutSpheres = new[] { 1, -0.5, 0.1 }, Clearance = 0.2 }).Ids.Is(s_longWay));
        Check(Ask(new() { KeepOutBoxes = new[] { 0.4, -1, 0.6, 0.5 } }).Ids.Is(s_longWay));
        Check(Ask(new() { AllowHop = (_, _, _, to) => to.ToArray() is [_, >= 0] }).Ids.Is(s_longWay));
        Check(Ask(new() { FirstHopRange = 2, HopCost = 1 }) is { Cost: 3, Length: 2, LowerBound: > 2.9 });
        Check(Math.Abs(Ask(new() { Power = 2 }).Cost - 2.125) < 1e-12);
        Check(Ask(new() { Partial = true }, to: 6) is { Status: RouteStatus.Unreachable, Ids.Length: 3 });
        Check(Ask(new() { Limit = 1 }).Status == RouteStatus.Unreachable);
        Ask(new() { Method = Method.Dijkstra });
        Check(searcher.Statistics is { Method: Method.Dijkstra, Passes: 1, PointsScanned: > 0, HopsTested: > 0 });
        Check(searcher.Route(0, 2, Radius).Ids.Is(0, 1, 2));
    }

    public static void Each_query_is_answered()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        (double[] distances, long[] ids) = (new double[7], new long[7]);
        Check(searcher.Distance(Place.At([-1, 0]), Place.At([3, 0]), 1) == 6);
        Check(searcher.RouteNearest([0], [2, 4], 1).Ids.Is(0, 3, 4));
        Check(searcher.ConnectingRadius(0, 6) is { Radius: 4, From: 2, To: 6, MissesByRounding: false });
        Check(searcher.HopLength(0, Place.At([3, 4])) == 5);
        searcher.DistancesFrom(0, 1, distances, predecessors: ids);
        Check(distances[2] == 4 && ids[2] == 5 && double.IsPositiveInfinity(distances[6]));
        searcher.Distances([0, 2, 3, 5], 1, distances.AsSpan(0, 2));
        Check(distances[0] == 4 && distances[1] == 2);
        searcher.Matrix([0, 3], [2], 1, distances, predecessors: ids);
        Check(distances[0] == 4 && distances[1] == 3 && ids[1] == 5);
        PointList reached = searcher.Reach([0], 1, new() { Limit = 2 });
        Check(reached.Ids.Is(0, 3, 4) && reached.Distances.Is(0, 1, 2) && reached.Predecessors.Is(Oracle.NoId, 0, 3));
        Check(searcher.Pieces(1, ids) == 3 && ids.SequenceEqual([0, 1, 0, 0, 0, 0, 2]));
        Check(searcher.Nearest([5, 0], 2).Distances.Is(1, 3) && searcher.Within([5, 0], 1).Ids.Is(6));
        Check(searcher.InBox([0, 1], [2.5, 0.1]).Length == 3);
        Check(searcher.InBox([0, 1], [2.5, 0.1], [0, 1, -1, 0]).Length == 2);
    }

    public static void A_graph_is_prepared_and_the_search_is_named()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddZone(ShapeKind.Ball, [1, 0, 0.5], 2);
        double[] weights = [9];
        var options = new QueryOptions { Power = 2, LayerWeights = weights };
        Check(searcher.Route(0, 2, Radius, options).Ids.Is(s_longWay));
        Check(searcher.Statistics.Searches is not (Searches.None or Searches.Table));
        oracle.Prepare(Radius, new PrepareOptions { Power = 2, LayerWeights = weights });
        Check(searcher.Route(0, 2, Radius, options).Ids.Is(s_longWay));
        Check(searcher.Statistics.Searches == Searches.Table);
    }

    public static void Many_sparse_points_get_a_hierarchy()
    {
        var random = new Random(1);
        using var oracle = new Oracle([.. Enumerable.Range(0, 12000).Select(_ => random.NextDouble())], 2);
        oracle.Prepare(0.025);
        Check(oracle.GetPrepared(0.025) is { Separators: > 0, Landmarks: 0 });
    }

    public static void The_nearest_is_found_from_a_free_start_and_in_slices()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        var options = new QueryOptions { AllowPoint = (id, _) => id != 1, Budget = 1 };
        Check(searcher.RouteNearest(Place.At([-1, 0]), [2, 6], Radius, options).Status == RouteStatus.Paused);
        Check(searcher.Resume(0).Ids.Is([Oracle.NoId, .. s_longWay]));
        Check(searcher.RouteNearest(3, [2, 5], Radius).Ids.Is(3, 4, 5));
    }

    public static void Other_graphs_and_spaces_are_passed_on()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        oracle.Prepare(9, new() { Neighbors = 1 });
        Check(searcher.Route(0, 2, 9, new() { Neighbors = 1 }).Ids.Is(0, 1, 2) && searcher.Route(0, 2, 9).Ids.Is(0, 2));
        Check(searcher.Route(0, 2, 1, new() { MaxHops = 3 }).Reason == NoRouteReason.Limit);
        Throws<ArgumentException>("neighbours", () => oracle.Prepare(9, new() { Neighbors = 0 }));

        var ring = new OracleOptions { Periods = new[] { 8.0, 0 }, Weights = new[] { 2.0, 1 } };
        using Oracle wrapped = new([1f, 0, 7, 0], 2, ring), copy = Oracle.FromBytes(wrapped.ToBytes());
        using Searcher round = copy.CreateSearcher();
        Check(round.Distance(0, 1, 4) == 4 && copy.Periods is [8, 0] && copy.Weights is [2, 1]);
        Throws<ArgumentException>("Periods", () => _ = new Oracle([1.0, 0, 7], 3, ring));

        double[] origin = new double[Oracle.MaxWideDimension], ones = [.. origin.Select(_ => 1.0)];
        using var wide = new Oracle(origin, origin.Length);
        using Searcher across = wide.CreateSearcher();
        Check(across.Distance(Place.At(ones), Place.At(origin), 64) == 64);
    }

    public static void Each_query_for_analysis_is_answered()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        (double[] distances, long[] before) = (new double[7], new long[7]);
        (long[] hops, long[] nearest) = (new long[7], new long[7]);
        searcher.DistancesFromNearest([0, 6], 1, distances, null, before, hops, nearest);
        Check(distances[2] == 4 && before[2] == 5 && hops is [0, -1, 4, 1, 2, 3, 0] && nearest is [0, -1, .., 0, 6]);
        searcher.DistancesAndHopsFrom(3, 1, distances, hops);
        Check(distances[2] == 3 && hops[2] == 3);
        searcher.DistancesAndHopsFrom(Place.At([-1, 0]), 1, distances, hops);
        Check(distances[2] == 5 && hops[2] == 5);
        Throws<ArgumentException>("room", () => searcher.DistancesFromNearest([0], 1, distances, nearest: new long[6]));
        PointList reached = searcher.Reach([3], 1);
        Check(reached.Hops.Is(0, 1, 1, 2, 3) && reached.Sources.Is(3, 3, 3, 3, 3));
        Check(searcher.ConnectingRadius([0, 3], [6]) is { Radius: 4, From: 2, To: 6 });
        Check(searcher.FarthestPoints(0, 2, 4).Ids.Is(0, 6));
        PointLists graph = searcher.Hops(1);
        Check(graph.Starts.Is(0, 1, 1, 2, 4, 6, 8, 8) && graph.Ids.ToArray() is [3, 5, ..]);
        PointLists near = searcher.NearestMany([5, 0, 0, 3], 1);
        Check(near.Starts.Is(0, 1, 2) && near.Ids.Is(6, 3) && near.Distances.Is(1, 2));
        Check(searcher.WithinMany([5, 0, 0, 3], 1).Starts.Is(0, 1, 1));
        Throws<ArgumentException>("rows of 2", () => searcher.WithinMany([5, 0, 0], 1));
    }

    public static void Verdicts_last_and_keep_nothing_from_a_veto_that_threw()
    {
        using Oracle oracle = Fork(), other = Fork();
        using Searcher searcher = oracle.CreateSearcher(), stranger = other.CreateSearcher();
        using Verdicts verdicts = oracle.CreateVerdicts(symmetric: true);
        int asked = 0;
        var options = new QueryOptions { Verdicts = verdicts, Check = CheckMode.Route };
        options.AllowPoint = (_, _) => verdicts.Count > 0;
        Throws<InvalidOperationException>("callback", () => searcher.Route(0, 2, Radius, options));
        Check(verdicts.Count == 0);

        options.AllowPoint = (_, point) => ++asked > 0 && point.ToArray() is [_, >= 0];
        options.AllowHop = (_, _, _, _) => ++asked > 0;
        Check(searcher.Route(0, 2, Radius, options).Ids.Is(s_longWay) && verdicts.Count == asked);
        asked = 0;
        Check(searcher.Distance(2, 0, Radius, options) == 4 && asked == 0);
        verdicts.Forget(ShapeKind.Ball, [0.5, 1, 0.1]);
        Check(searcher.Distance(0, 2, Radius, options) == 4 && asked == 1);
        verdicts.Forget();
        Check(verdicts.Count == 0);
        Throws<ArgumentException>("another oracle", () => stranger.Route(0, 2, Radius, options));
        verdicts.Dispose();
        Throws<ObjectDisposedException>(nameof(Verdicts), () => searcher.Route(0, 2, Radius, options));
        Throws<ObjectDisposedException>(nameof(Verdicts), verdicts.Forget);
    }

    public static void An_oracle_changes_and_survives_a_file()
    {
        using var oracle = new Oracle([0, 0, 1, 0, double.NaN, 0], 2, new() { AllowHoles = true });
        long[] added = new long[2];
        Check(oracle.Insert([2, 0]) == 2);
        oracle.Insert([3, 0, 4, 0], added);
        oracle.Move(added[1], [5, 0]);
        oracle.Move([0], [0, 1.5]);
        oracle.Remove(1);
        oracle.Remove([added[0]]);
        oracle.Prepare(3, new() { Keep = true });
        oracle.Move(0, [0, 1.25]);
        oracle.Move(0, [0, 1.5]);
        Check(oracle.GetPrepared(3) is { State: PreparedState.Current, Pieces: 1, Bytes: > 0 });
        oracle.Unprepare(3);
        Check(oracle.GetPrepared(3).State == PreparedState.None);
        oracle.SetCosts([2], [1]);
        oracle.SetRanges([2], [3]);
        string path = Environment.GetEnvironmentVariable("SCRATCH_FILE") + " é雪";
        oracle.Save(path);
        using Oracle loaded = Oracle.Load(path), copy = Oracle.FromBytes(loaded.ToBytes());
        double[] point = new double[2];
        copy.GetPoint(0, point);
        Check(copy is { Count: 3, IdBound: 5, Dimension: 2, BytesInUse: > 0 } && !copy.Contains(1) && point[1] == 1.5);
        using Searcher searcher = copy.CreateSearcher();
        Check(searcher.Distance(0, 4, 2.5) == 6.5);
        using var globe = new Oracle([0.0, 0], 2, new() { SphereRadius = 2, Index = IndexKind.Tree });
        Check(globe is { SphereRadius: 2, Index: IndexKind.Tree });
    }

    public static void A_map_is_drawn_used_and_read()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        long door = oracle.AddObstacle(ShapeKind.Box, [0.4, -1, 0.6, 0.5], new() { Layer = 1 });
        Check(searcher.Route(0, 2, Radius).Ids.Is(s_longWay));
        Check(searcher.Route(0, 2, Radius, new() { IgnoreLayers = 2 }).Ids.Is(0, 1, 2));
        oracle.SwitchObstacle(door, false);
        long grid = oracle.AddOccupancyGrid([0.25, -0.5], 0.5, [3, 2], [0, 1, 0, 0, 0, 0]);
        Route route = searcher.Route(0, 1, Radius);
        Check(route is { Reason: NoRouteReason.InsideShape, FailedEnd: 1, Links.Length: 0 } && route.Obstacle == grid);
        MapItem item = oracle.GetMapItem(grid);
        Check(item.Numbers.Span.Is(0.25, -0.5, 0.5, 3, 2) && item.Cells.Span.Is<byte>(0, 1, 0, 0, 0, 0));
        Throws<ArgumentException>("counts", () => oracle.AddOccupancyGrid([0, 0], 1, [1], [1]));

        long swamp = oracle.AddZone(ShapeKind.Ball, [0, 0, 0.5], 5), link = oracle.AddLink(3, 6, 0.5);
        Check(Math.Abs(searcher.Distance(0, 3, 1, new() { LayerWeights = new[] { 0.5 } }) - 2) < 1e-12);
        Check(searcher.Route(0, 6, 1).Links.Is(Oracle.NoId, link));
        Check(oracle.GetMapIds().SequenceEqual([door, grid, swamp, link]));
        Check(oracle.GetMapItem(swamp) is { Kind: MapItemKind.Zone, Shape: ShapeKind.Ball, Factor: 5 });
        Check(oracle.GetMapItem(link) is { Kind: MapItemKind.Link, From: 3, To: 6, Cost: 0.5, IsOn: true });
        (double[] distances, long[] next) = (new double[7], new long[7]);
        searcher.DistancesTo(Place.At([7, 0]), 1, distances, nextStops: next);
        Check(distances[4] == 2.5 && next[4] == 3);
        oracle.SwitchLink(link, false);
        searcher.DistancesTo([2, 6], 1, distances, nextStops: next);
        Check(distances[3] == 3 && next[3] == 4);
        oracle.RemoveObstacle(grid);
        oracle.RemoveZone(swamp);
        oracle.RemoveLink(link);
        Check(oracle.GetMapIds().SequenceEqual([door]) && oracle.GetMapItem(door) is { IsOn: false, Layer: 1 });
    }

    public static void Grids_change_and_hops_are_priced()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        long mud = oracle.AddCostGrid([0, -1], 2, [1, 1], [3]), rock = oracle.AddOccupancyGrid([3, -1], 2, [1, 1], [0]);
        Check(Math.Abs(searcher.HopCost(0, Place.At([6, 0]), double.PositiveInfinity) - 10) < 1e-12);
        oracle.SetCells(mud, [0, 0], [1, 1], [1.5]);
        oracle.SetCells(rock, [0, 0], [1, 1], [1]);
        Check(oracle.GetMapItem(mud).Factors.Span.Is(1.5) && oracle.GetMapItem(rock).Factors.IsEmpty);
        Throws<ArgumentException>("low", () => oracle.SetCells(rock, [0], [1, 1], [0]));
        Throws<ArgumentException>("counts", () => oracle.SetCells(mud, [0, 0], [1], [1.0]));
        oracle.RemoveZone(mud);

        var ghost = new QueryOptions { IgnoreLayers = 1 };
        double[] costs = new double[2];
        Check(searcher.HopCost(Place.At([0, 0]), Place.At([6, 0]), 9, ghost) == 6);
        Check(double.IsPositiveInfinity(searcher.HopCost(Place.At([0, 0]), Place.At([6, 0]), 9)));
        searcher.HopCosts(Places.At([0, 0]), Places.Of([2, 6]), 9, costs);
        Check(costs is [2, double.PositiveInfinity]);
        searcher.HopCosts(Places.Of([2, 6]), Places.At([0, 0, 0, 0]), 9, costs, ghost);
        Check(costs is [2, 6]);
        Throws<ArgumentException>("to", () => searcher.HopCost(Place.At([0, 0]), Place.At([6]), 9));
        Throws<ArgumentException>("sources", () => searcher.HopCosts(Places.At([0]), Places.Of([2, 6]), 9, costs));
        Throws<ArgumentException>("costs", () => searcher.HopCosts(Places.Of([0]), Places.Of([2, 6, 1]), 9, costs));

        searcher.StartDistancesFrom(0, 1);
        searcher.HopCost(Place.At([0, 0]), Place.At([1, 0]), 9);
        Throws<InvalidOperationException>("paused", () => searcher.ResumeDistances(0, new double[7]));
    }

    public static void A_map_alone_is_filled_and_gives_a_smooth_route()
    {
        using var oracle = new Oracle(Array.Empty<double>(), 2);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddObstacle(ShapeKind.Box, [4, -1, 6, 8]);
        var failing = new FillOptions { Progress = _ => throw new FormatException("mine") };
        Throws<FormatException>("mine", () => oracle.Fill([0, 0], [9, 9], 0.01, failing));
        Throws<ArgumentException>("high", () => oracle.Fill([0, 0], [9], 1));
        long[] ids = oracle.Fill([0, 0], [10, 10], 0.5, new() { Clearance = 0.5 });
        double[] points = new double[2 * oracle.Count];
        oracle.GetPoints(ids, points);
        Check(ids.All(id => Math.Abs(points[2 * id] - 5) > 1.5 || points[(2 * id) + 1] > 8));
        var options = new QueryOptions { Clearance = 0.5, Smooth = true, Snap = 2 };
        Check(searcher.Route(Place.At([4.2, 1]), Place.At([9, 1]), 1, options).Ids.ToArray()
            is [not Oracle.NoId, .., Oracle.NoId] and { Length: < 12 });
    }

    public static void A_tank_and_several_routes_are_passed_on()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        static bool AreBothWays(RouteList routes) => routes.Count == 2 && routes[0].Ids.Is(0, 1, 2)
            && routes[1].Ids.Is(s_longWay) && routes[1] is { Cost: 4, Links.Length: 4, Status: RouteStatus.Found };
        Check(AreBothWays(searcher.Alternatives(0, 2, Radius, 3)));
        Check(AreBothWays(searcher.DisjointRoutes(0, 2, Radius, int.MaxValue)));
        Check(searcher.Alternatives(0, 2, Radius, 3, apart: 2).Count == 1);
        Check(searcher.DisjointRoutes(0, 6, Radius, 2).Count == 0);
        Throws<IndexOutOfRangeException>("", () => _ = searcher.DisjointRoutes(0, 2, Radius, 1)[1]);
        Throws<ArgumentException>("count", () => searcher.DisjointRoutes(0, 2, Radius, 0));

        var options = new QueryOptions { Tank = 1.5, Refill = new long[] { 4 } };
        Check(searcher.Route(0, 2, Radius, options).Reason == NoRouteReason.Tank);
        options.Tank = searcher.LeastTank(0, 2, Radius, options);
        Check(searcher.Route(0, 2, Radius, options).Fuel.Is(2, 1, 0, 1, 0) && searcher.Route(0, 2, 1).Fuel.IsEmpty);
        Check(searcher.SpanningRadius() == 4 && searcher.SpanningRadius(0.5) == 1);
        Throws<ArgumentException>("radii", () => searcher.SpanningRadii([0.5, 1], new double[1]));
    }

    public static void Bad_input_is_named_and_changes_nothing()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        byte[] before = oracle.ToBytes();
        Throws<ArgumentException>("rows of 2", () => _ = new Oracle([1.0, 2, 3], 2));
        Throws<ArgumentException>("rows of 0", () => _ = new Oracle([1f], 0));
        Throws<ArgumentException>("point", () => oracle.Insert([1]));
        Throws<ArgumentException>("points", () => oracle.Insert([1, 2, 3, 4], new long[1]));
        Throws<ArgumentException>("point", () => oracle.Move(0, []));
        Throws<ArgumentException>("points", () => oracle.Move([0, 1], [1, 2]));
        Throws<ArgumentException>("point", () => oracle.GetPoint(0, new double[1]));
        Throws<ArgumentException>("costs", () => oracle.SetCosts([0, 1], [1]));
        Throws<ArgumentException>("factors", () => oracle.SetRanges([0, 1], [1]));
        Throws<ArgumentException>("masks", () => oracle.SetCategories([0, 1], [1]));
        Throws<ArgumentException>("99", () => oracle.Remove([0, 99]));
        Throws<ArgumentException>("path", () => oracle.Save("cut\0short"));
        Throws<ArgumentException>("radius", () => searcher.Route(0, 2, -1));
        Throws<ArgumentException>("from", () => searcher.Route(Place.At([]), 2, 1));
        Throws<ArgumentException>(
            "KeepOutBoxes", () => searcher.Route(0, 2, 1, new() { KeepOutBoxes = new double[3] }));
        Throws<ArgumentException>("distances", () => searcher.Distances([0, 1, 2, 3], 1, new double[1]));
        Throws<ArgumentException>("", () => searcher.DistancesFrom(0, 1, new double[7], null, new long[6]));
        Throws<ArgumentException>("", () => searcher.Matrix([0, 1], [2], 1, new double[1]));
        Throws<ArgumentException>("", () => searcher.Pieces(1, new long[6]));
        Throws<ArgumentException>("point", () => searcher.Nearest([0], 1));
        Throws<ArgumentException>("point", () => searcher.Within([0], 1));
        Throws<ArgumentException>("axes", () => searcher.InBox([0, 0], [1, 1], [1, 0]));
        Throws<NotSupportedException>("hops", () => searcher.Route(0, 2, 1, new() { FewestHops = true, Limit = 9 }));
        Throws<InvalidOperationException>("paused", () => searcher.Resume(0));
        Throws<InvalidDataException>("", () => Oracle.FromBytes([]));
        Throws<IOException>("missing", () => Oracle.Load("missing/saved"));
        Throws<OutOfMemoryException>(
            "limit", () => _ = new Oracle(new double[200_000], 2, new() { MemoryLimit = 9999 }));
        Check(oracle.ToBytes().SequenceEqual(before) && searcher.Distance(0, 2, 1) == 4);
    }

    public static void A_paused_query_keeps_its_lambda_through_collections()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        long closed = 1;
        Route route = searcher.Route(0, 2, Radius, new() { Budget = 1, AllowHop = (_, to, _, _) => to != closed });
        Check(route.Status == RouteStatus.Paused);
        while (route.Status == RouteStatus.Paused)
        {
            GC.Collect();
            Check(searcher.HopLength(0, 2) == 2);
            route = searcher.Resume(1);
        }

        Check(route.Ids.Is(s_longWay) && route.Proof == RouteProof.Proven);
        searcher.Route(0, 2, Radius, new() { Budget = 1, AllowHop = (_, to, _, _) => to != closed });
        Throws<ArgumentException>("rows", () => searcher.Route(0, 2, 1, new() { KeepOutBoxes = new double[1] }));
        Throws<InvalidOperationException>("paused", () => searcher.Resume(0));
    }

    public static void Distances_in_slices_equal_those_of_one_call()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        (double[] whole, double[] sliced, long[] stops) = (new double[7], new double[7], new long[7]);
        RouteProof? Finish()
        {
            RouteProof? proof;
            while ((proof = searcher.ResumeDistances(1, sliced, stops)) is null)
            {
                GC.Collect();
            }

            return proof;
        }

        searcher.DistancesFrom(Place.At([-1, 0]), 1, whole);
        searcher.StartDistancesFrom(Place.At([-1, 0]), 1);
        Throws<ArgumentException>("distances", () => searcher.ResumeDistances(1, new double[6]));
        Throws<ArgumentException>("budget", () => searcher.ResumeDistances(-1, sliced));
        Throws<InvalidOperationException>("paused", () => searcher.Resume(0));
        Check(Finish() == RouteProof.Proven && sliced.SequenceEqual(whole) && stops[2] == 5);
        searcher.DistancesTo([2, 6], 1, whole);
        searcher.StartDistancesTo([2, 6], 1);
        Check(Finish() == RouteProof.Proven && sliced.SequenceEqual(whole) && stops[3] == 4);

        long closed = Oracle.NoId;
        searcher.StartDistancesTo(2, Radius, new() { AllowHop = (_, to, _, _) => to != closed });
        closed = 1;
        searcher.ForgetVerdicts();
        Check(Finish() == RouteProof.Stale && sliced[0] == 4);
        Throws<InvalidOperationException>("paused", () => Finish());
    }

    public static void A_searcher_reserves_memory_and_gives_it_back()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        long bare = oracle.BytesInUse;
        searcher.Reserve(1 << 20);
        Check(oracle.BytesInUse >= bare + (1 << 20));
        searcher.StartDistancesFrom(0, 1);
        searcher.Reserve(0);
        Check(oracle.BytesInUse == bare);
        Throws<InvalidOperationException>("resume", () => searcher.ResumeDistances(0, new double[7]));
        Throws<ArgumentException>("bytes", () => searcher.Reserve(-1));
    }

    public static void A_prepare_that_gives_way_lets_a_change_and_disposal_through()
    {
        var random = new Random(1);
        using var oracle = new Oracle(Enumerable.Range(0, 100_000).Select(_ => random.NextDouble()).ToArray(), 2);
        bool IsDoneWhilePreparing(Action change)
        {
            Task? task = null;
            bool isDone = false;
            bool Report(double fraction)
            {
                isDone = (task ??= Task.Run(change)).Wait(50);
                return true;
            }

            oracle.Prepare(0.01, new() { GiveWay = true, Progress = Report });
            return isDone;
        }

        Check(IsDoneWhilePreparing(() => oracle.AddObstacle(ShapeKind.Ball, [0.5, 0.5, 0.1])));
        Throws<ObjectDisposedException>(nameof(Oracle), () => IsDoneWhilePreparing(oracle.Dispose));
    }

    public static void An_exception_or_a_token_ends_a_call_and_the_searcher_lives_on()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        int calls = 0;
        var failing = new QueryOptions { AllowHop = (_, _, _, _) => throw new FormatException($"call {++calls}") };
        Throws<FormatException>("call 1", () => searcher.Route(0, 2, Radius, failing));
        Throws<FormatException>(
            "mine", () => oracle.Prepare(1, new() { Progress = _ => throw new FormatException("mine") }));
        Throws<OperationCanceledException>("", () => oracle.Prepare(1, new() { Progress = _ => false }));
        using var source = new CancellationTokenSource();
        var options = new QueryOptions { Cancellation = source.Token, Budget = 1, Method = Method.Dijkstra };
        Check(searcher.Route(0, 2, 1, options).Status == RouteStatus.Paused);
        source.Cancel();
        Throws<OperationCanceledException>("", () => searcher.Resume(0));
        Throws<OperationCanceledException>("", () => searcher.Route(0, 2, 1, options));
        Throws<OperationCanceledException>("", () => oracle.Prepare(1, new() { Cancellation = source.Token }));
        Check(calls == 1 && searcher.Distance(0, 2, 1) == 4 && oracle.GetPrepared(1).State == PreparedState.None);
    }

    public static void A_token_ends_a_long_call_from_another_thread()
    {
        var random = new Random(1);
        using var oracle = new Oracle(Enumerable.Range(0, 400_000).Select(_ => random.NextDouble()).ToArray(), 2);
        using Searcher searcher = oracle.CreateSearcher();
        long[] hoursOfWork = [.. Enumerable.Range(0, 1_000_000).Select(_ => (long)random.Next(200_000))];
        using var source = new CancellationTokenSource(millisecondsDelay: 100);
        var options = new QueryOptions { Cancellation = source.Token, Method = Method.Dijkstra };
        Throws<OperationCanceledException>(
            "", () => searcher.Distances(hoursOfWork, 0.005, new double[500_000], options));
    }

    public static void A_callback_cannot_use_or_dispose_of_what_called_it()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        foreach (Action misuse in new Action[] { () => searcher.Distance(0, 1, 2), searcher.Dispose, oracle.Dispose })
        {
            bool Veto(long from, long to, ReadOnlySpan<double> fromPoint, ReadOnlySpan<double> toPoint)
            {
                misuse();
                return true;
            }

            Throws<InvalidOperationException>("callback", () => searcher.Route(0, 2, 1, new() { AllowHop = Veto }));
        }

        Check(searcher.Distance(0, 2, 1) == 4);
    }

    public static void What_is_disposed_of_refuses_calls_and_leaves_results_readable()
    {
        Oracle oracle = Fork();
        Searcher first = oracle.CreateSearcher(), second = oracle.CreateSearcher();
        Route route = first.Route(0, 2, 1);
        first.Dispose();
        first.Dispose();
        Throws<ObjectDisposedException>(nameof(Searcher), () => first.Distance(0, 2, 1));
        oracle.Dispose();
        oracle.Dispose();
        Throws<ObjectDisposedException>(nameof(Oracle), () => second.Distance(0, 2, 1));
        Throws<ObjectDisposedException>(nameof(Oracle), () => oracle.CreateSearcher());
        second.Dispose();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Check(route.Ids.Is(s_longWay));
    }

    public static void A_forgotten_searcher_gives_its_memory_back()
    {
        using Oracle oracle = Fork();
        long alone = oracle.BytesInUse;

        // On a thread that then ends, since Mono takes stale words on a stack for references.
        var thread = new Thread(() => Forget(oracle));
        thread.Start();
        thread.Join();
        Check(oracle.BytesInUse > alone);
        for (int round = 0; round < 1000 && oracle.BytesInUse > alone; round++)
        {
            Thread.Sleep(10);
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Check(oracle.BytesInUse == alone);
    }

    public static void Threads_share_an_oracle_and_options_while_both_runtimes_collect()
    {
        using Oracle oracle = Fork();
        var options = new QueryOptions { Avoid = new long[] { 1 }, AllowHop = (_, _, _, to) => to.ToArray()[0] < 9 };
        Parallel.For(0, 4, _ =>
        {
            for (int round = 0; round < 5000; round++)
            {
                using Searcher searcher = oracle.CreateSearcher();
                Check(searcher.Route(0, 2, Radius, options).Ids.Is(s_longWay));
            }
        });
    }

    public static void A_warm_query_allocates_nothing()
    {
        using Oracle oracle = Fork();
        using Searcher searcher = oracle.CreateSearcher();
        using var source = new CancellationTokenSource();
        (long[] ends, long[] ids, double[] point, double[] distances) = ([0, 2], new long[8], [1, 2], new double[8]);
        var alone = new QueryOptions { Threads = 1 };
        var rich = new QueryOptions
        {
            Via = new long[] { 4 },
            KeepOutSpheres = new double[] { 9, 9, 1 },
            AllowHop = (_, to, _, _) => to != ends.Length - 1,
            Progress = _ => true,
            Cancellation = source.Token,
            Budget = 1,
        };
        using Verdicts verdicts = oracle.CreateVerdicts();
        var lazy = new QueryOptions { AllowPoint = (id, _) => id != 1, Check = CheckMode.Route, Verdicts = verdicts };
        long door = oracle.AddObstacle(ShapeKind.Ball, [9, 9, 1]);
        oracle.AddLink(0, 3, 0.5);
        (long[] block, byte[] cells) = ([0, 0, 1, 1], [1]);
        long rock = oracle.AddOccupancyGrid([8, 8], 1, [1, 1], cells);
        var taut = new QueryOptions { Smooth = true, Clearance = 0.1 };
        var fuelled = new QueryOptions { Tank = 2, Refill = new long[] { 4 } };
        void Frame()
        {
            oracle.SwitchObstacle(door, false);
            oracle.SwitchObstacle(door, true);
            searcher.DistancesTo(ends, Radius, distances, null, ids);
            oracle.Move(6, point);
            oracle.Remove(oracle.Insert(point));
            searcher.Distance(Place.At(point), 2, Radius);
            searcher.Route(0, 2, Radius, rich);
            searcher.Resume(0);
            searcher.StartDistancesTo(ends, Radius);
            searcher.ForgetVerdicts();
            searcher.ResumeDistances(0, distances, ids);
            searcher.RouteNearest(ends, ends, Radius);
            searcher.ConnectingRadius(0, 2);
            searcher.DistancesFrom(0, Radius, distances, null, ids);
            searcher.Distances(ends, Radius, distances.AsSpan(0, 1), alone);
            searcher.Matrix(ends, ends, Radius, distances, alone);
            searcher.Reach(ends, Radius);
            searcher.Pieces(Radius, ids);
            searcher.Nearest(point, 2);
            searcher.Within(point, 2);
            searcher.InBox(point, point);
            searcher.HopLength(0, 2);
            searcher.HopCost(Place.At(point), Place.At(point), double.PositiveInfinity);
            searcher.HopCost(0, Place.At(point), double.PositiveInfinity, alone);
            searcher.HopCosts(Places.At(point), Places.Of(ends), Radius, distances.AsSpan(0, 2), alone);
            searcher.Route(Place.At(point), 2, Radius, taut);
            oracle.SetCells(rock, block.AsSpan(0, 2), block.AsSpan(2), cells);
            oracle.GetPoints(ends, distances.AsSpan(0, 4));
            searcher.Route(0, 2, Radius, fuelled);
            searcher.Alternatives(0, 2, Radius, 2, 0.1, alone);
            searcher.DisjointRoutes(0, 2, Radius, 2);
            verdicts.Forget();
            searcher.Route(0, 2, Radius, lazy);
            searcher.DistancesAndHopsFrom(0, Radius, distances, ids);
            searcher.DistancesFromNearest(ends, Radius, distances, nearest: ids);
            searcher.ConnectingRadius(ends, ends);
            searcher.FarthestPoints(0, 2, Radius);
            searcher.Hops(Radius, alone);
            searcher.NearestMany(point, 2, alone);
            searcher.WithinMany(point, 2, alone);
        }

        Check(BytesAllocatedBy(Frame) == 0);
        Check(BytesAllocatedBy(() => oracle.ToBytes()) > 0);
    }

    // IL2CPP's rule, which neither .NET nor Mono's JIT enforces.
    public static void Native_code_calls_only_marked_static_methods()
    {
        const BindingFlags Statics = BindingFlags.Static | BindingFlags.NonPublic;
        Type callbacks = typeof(Oracle).Assembly.GetType("FastOracle.Games.Callbacks")!;
        Delegate[] given = [.. callbacks.GetFields(Statics).Select(field => field.GetValue(null)).OfType<Delegate>()];
        Check(given.Length == 3 && given.Select(callback => callback.Method).All(method => method.IsStatic
            && method.CustomAttributes.Any(mark => mark.AttributeType.Name == "MonoPInvokeCallbackAttribute")));
    }

    // From 0 to 2, the short way is through 1 and the long way through 3, 4 and 5. Point 6 is far off.
    private static Oracle Fork() => new([0, 0, 1, -0.25, 2, 0, 0, 1, 1, 1, 2, 1, 6, 0], 2);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Forget(Oracle oracle)
    {
        Searcher searcher = oracle.CreateSearcher();
        searcher.Route(0, 2, 1, new() { Budget = 1, AllowHop = (_, _, _, _) => searcher is not null });
    }

    private static long BytesAllocatedBy(Action action)
    {
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int round = 0; round < 1000; round++)
        {
            action();
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
