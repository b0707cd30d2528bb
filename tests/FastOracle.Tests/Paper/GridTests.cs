using CsCheck;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Paper;

[Parallelizable(ParallelScope.All)]
public unsafe class GridTests
{
    private static readonly OracleOptions OnGrid = new() { Index = IndexKind.Grid };

    [Test]
    public void It_reports_exactly_the_points_in_a_box([Values] Shape shape)
    {
        foreach (Scene scene in Scene.Sample(shape, Gen.Int[2, 4], 8, 3000))
        {
            using Oracle oracle = scene.Build(index: IndexKind.Grid);
            int flooded = CheckBoxes(oracle, scene.Points, new(scene.Seed), 12);
            Assert.That(shape is not (Shape.Uniform or Shape.FarFromOrigin) || flooded == 12, $"{scene} fell back");
        }
    }

    [Test]
    public void A_far_outlier_leaves_the_boxes_to_the_tree()
    {
        double[][] points = [.. new Scene(Shape.Uniform, 2, 20_000, 1).Points, [1e9, 1e9]];
        using var oracle = new Oracle([.. points.SelectMany(point => point)], 2, OnGrid);
        Assert.That(CheckBoxes(oracle, points, new(1), 12), Is.LessThan(12));
    }

    [Test]
    public void It_follows_changes_and_routes_the_same_after_loading(
        [Range(2, 4)] int dimension, [Values(0, 17, 300)] int start)
    {
        var random = new Random(start + dimension);
        List<double[]?> model = [.. new Scene(Shape.Lattice, dimension, start, start).Points];
        using var oracle = new Oracle([.. model.SelectMany(point => point!)], dimension, OnGrid);
        for (int step = 0; step < 900; step++)
        {
            // The points grow, drift, and then dwindle to none. Coordinates are coarse, so that routes tie.
            double drift = step / 300;
            double Coordinate(int axis) => drift + (random.Next(400) == 0 ? 50 : random.Next(12) / 8.0);
            double[] Anywhere() => [.. Enumerable.Range(0, dimension).Select(Coordinate)];
            Change(oracle, model, random, step < 300 ? 0.1 : step < 600 ? 0.3 : 0.9, Anywhere);
            CheckBoxes(oracle, model, random, step % 5 == 0 ? 1 : 0);
            if (step % 60 == 0 && oracle.Count > 0)
            {
                CheckRoutes(oracle, new(model, 0.125 * dimension), random);
            }
        }
    }

    [Test]
    public void The_cells_follow_the_points([Values(1, 500)] int batch)
    {
        var random = new Random(1);
        using var oracle = new Oracle(ReadOnlySpan<double>.Empty, 2, OnGrid);
        double[]?[] points = [.. Enumerable.Range(0, 20_000).Select(i => new[] { i / 1e4, random.NextDouble() })];
        foreach (double[]?[] some in points.Chunk(batch))
        {
            oracle.Insert([.. some.SelectMany(point => point!)], new long[some.Length]);
        }

        Assert.That(oracle.Set.Grid!.CellCount, Is.InRange(8000, 40_000));
        Assert.That(CheckBoxes(oracle, points, random, 10), Is.EqualTo(10));
        foreach (int[] ids in Enumerable.Range(0, 17_000).Chunk(batch))
        {
            oracle.Remove([.. ids.Select(id => (long)id)]);
            Array.ForEach(ids, id => points[id] = null);
        }

        Assert.That(oracle.Set.Grid.CellCount, Is.InRange(1000, 12_000));
        Assert.That(CheckBoxes(oracle, points, random, 10), Is.EqualTo(10));
    }

    [Test]
    public void A_change_without_memory_changes_nothing([Values(1, 700)] int batch)
    {
        int failures = 0;
        for (long limit = 16_000; limit < 330_000; limit += 12_000)
        {
            var random = new Random(1);
            List<double[]?> model = [];
            var oracle = new Oracle(ReadOnlySpan<double>.Empty, 2, OnGrid with { MemoryLimit = limit });
            try
            {
                while (true)
                {
                    double[][] points = new Scene(Shape.Uniform, 2, batch, random.Next()).Points;
                    oracle.Insert([.. points.SelectMany(point => point)], new long[batch]);
                    model.AddRange(points);
                }
            }
            catch (OutOfMemoryException)
            {
                failures += model.Count > 0 ? 1 : 0;
            }

            Assert.That(oracle.Count, Is.EqualTo(model.Count));
            CheckBoxes(oracle, model, random, 3);
            oracle.Dispose();
            Assert.That(oracle.BytesInUse, Is.Zero);
        }

        Assert.That(failures, Is.GreaterThan(5));
    }

    private static int[] Live(IReadOnlyList<double[]?> model) =>
        [.. Enumerable.Range(0, model.Count).Where(id => model[id] is not null)];

    private static void Change(
        Oracle oracle, List<double[]?> model, Random random, double removing, Func<double[]> anywhere)
    {
        int count = random.Next(40) == 0 ? 80 : 1;
        int[] live = Live(model);
        random.Shuffle(live);
        long[] ids = [.. live.Take(count).Select(id => (long)id)];
        if (random.NextDouble() < removing)
        {
            oracle.Remove(ids);
            Array.ForEach(ids, id => model[(int)id] = null);
            return;
        }

        bool inserts = random.Next(2) == 0;
        ids = inserts ? new long[count] : ids;
        double[][] points = [.. ids.Select(_ => anywhere())];
        if (inserts)
        {
            oracle.Insert([.. points.SelectMany(point => point)], ids);
        }
        else
        {
            oracle.Move(ids, [.. points.SelectMany(point => point)]);
        }

        model.AddRange(new double[]?[oracle.IdBound - model.Count]);
        for (int i = 0; i < ids.Length; i++)
        {
            model[(int)ids[i]] = points[i];
        }
    }

    private static void CheckRoutes(Oracle oracle, Graph graph, Random random)
    {
        using var saved = new MemoryStream();
        oracle.Save(saved);
        saved.Position = 0;
        using var loaded = Oracle.Load(saved);
        using Searcher searcher = oracle.CreateSearcher(), other = loaded.CreateSearcher();
        int[] ends = random.GetItems<int>(Live(graph.Points), 4);
        double[] truth = graph.Distances(ends[0]);
        foreach (int to in ends[1..])
        {
            foreach (Method method in Enum.GetValues<Method>())
            {
                var options = new QueryOptions { Method = method, PaperConstant = 0.002 };
                Route route = searcher.Route(ends[0], to, graph.Radius, options);
                graph.IsBest(route, ends[0], to, truth[to], method);
                Assert.That(other.Route(ends[0], to, graph.Radius, options).Stops(), Is.EqualTo(route.Stops()));
                Assert.That(other.Statistics, Is.EqualTo(searcher.Statistics));
            }
        }
    }

    // Holds the grid to a test of every point, and returns how many boxes its own cells served.
    private static int CheckBoxes(Oracle oracle, IReadOnlyList<double[]?> model, Random random, int boxes)
    {
        PointSet set = oracle.Set;
        using var arena = new Arena(new NativeHeap());
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        int[] live = boxes == 0 ? [] : Live(model);
        int flooded = 0;
        for (int i = 0; i < boxes && live.Length > 0; i++)
        {
            (Point from, Point to) =
                (set.PointOf(live[random.Next(live.Length)]), set.PointOf(live[random.Next(live.Length)]));
            double straight = set.Metric.Length(from, to);
            if (straight < Metric.Smallest)
            {
                flooded++;
                continue;
            }

            box->SetCorridor(set.Metric, from, to, straight, straight * Math.Pow(10, -random.Next(10)));
            bool IsInside(int id) => box->Contains(new(arena.Copy<double>(model[id])));
            int[] inside = [.. live.Where(IsInside).Select(id => set.Tree.SlotOf(id)).Order()];
            (NativeList<int> all, NativeList<int> tooMany, NativeList<int> own) = (new(arena), new(arena), new(arena));
            Assert.That(set.BoxIndex.Report(box, inside.Length, arena, ref all));
            Assert.That(all.Span.SequenceEqual(inside), $"{all.Count} points, not {inside.Length}");
            Assert.That(set.BoxIndex.Report(box, inside.Length - 1, arena, ref tooMany), Is.False);
            flooded += set.Grid!.TryFlood(box, int.MaxValue, arena, ref own) ? 1 : 0;
        }

        return flooded;
    }
}
