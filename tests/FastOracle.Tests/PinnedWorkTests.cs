using System.IO.Hashing;
using System.Runtime.InteropServices;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>
/// The answers and the counts of work of seeded scenes, at least one for each search loop. A change that only tidies
/// the engine leaves them as they are. After tuning, paste the lines that the failures print into pinned-work.txt.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class PinnedWorkTests
{
    private static readonly Dictionary<string, Action<Record>> Scenes = new()
    {
        ["wave-plane"] = it => it.Routes(new(Shape.Uniform, 2, 6000, 1), 10),
        ["blocks-space"] = it => it.Routes(new(Shape.Clustered, 3, 6000, 2), 14),
        ["wave-sphere"] = it => it.Routes(new(Shape.Walled, 2, 4000, 3, OnSphere: true), 14),
        ["blocks-dijkstra"] = it => it.Routes(new(Shape.Lattice, 2, 4000, 4), 9, Method.Dijkstra),
        ["blocks-long-hops"] = it => it.Routes(new(Shape.Duplicated, 2, 30_000, 5), 9000, Method.Dijkstra),
        ["tiles"] = it => it.Routes(
            new(Shape.Lattice, 2, 4900, 38) { Points = [.. Layouts.Lattice(70).Chunk(2)] },
            3, Method.Auto, Twist.Obstacles, Twist.Zones, Twist.Links),
        ["short"] = it => it.Routes(new(Shape.Uniform, 2, 200, 26), 10),
        ["table"] = it => it.Routes(new(Shape.Walled, 2, 300, 30), 10, Method.Auto, Twist.Prepared),
        ["map"] = it => it.Routes(
            new(Shape.Uniform, 2, 3000, 28), 12, Method.Auto, Twist.Obstacles, Twist.Zones, Twist.Links),
        ["corridor-plane"] = it => it.Routes(new(Shape.Uniform, 2, 20_000, 6), 120),
        ["corridor-space"] = it => it.Routes(new(Shape.Uniform, 3, 20_000, 7), 150),
        ["corridor-forced"] = it => it.Routes(new(Shape.Walled, 4, 4000, 8), 60, Method.Corridor),
        ["landmarks"] = it => it.Routes(new(Shape.Walled, 2, 6000, 9), 10, Method.Auto, Twist.Prepared),
        ["hierarchy"] = it => it.Prepared().Routes(new(Shape.Walled, 2, 6000, 10), 10),
        ["hierarchy-map"] = it => it.Prepared().Routes(
            new(Shape.Uniform, 2, 6000, 34), 12, Method.Auto, Twist.Obstacles, Twist.Links),
        ["hierarchy-bounds"] = it => it.Prepared().Routes(
            new(Shape.Uniform, 2, 6000, 36), 12, Method.Auto, Twist.AvoidedIds, Twist.Veto),
        ["hierarchy-batches"] = it => it.Matrix(new(Shape.Uniform, 2, 6000, 32), 12, side: 200),
        ["landmarks-ties"] = it => it.Routes(new(Shape.Lattice, 2, 4000, 12), 9, Method.Auto, Twist.Prepared),
        ["listed-hops"] = it => it.Routes(new(Shape.Uniform, 6, 2000, 11), 30, Method.Auto, Twist.Prepared),
        ["listed-route"] = it => it.Routes(new(Shape.Uniform, 20, 500, 11), 30),
        ["wang-xue"] = it => it.Routes(new(Shape.Uniform, 2, 4000, 12), 40, Method.WangXue),
        ["paper"] = it => it.Routes(new(Shape.Uniform, 3, 3000, 13), 40, Method.Paper),
        ["fewest-hops"] = it => it.Routes(new(Shape.Uniform, 2, 4000, 14), 20, Method.Auto, Twist.FewestHops),
        ["costs-and-ranges"] = it => it.Routes(
            new(Shape.Walled, 2, 4000, 15), 20, Method.Auto, Twist.HopCost, Twist.StopCosts, Twist.Ranges),
        ["keep-out"] = it => it.Routes(
            new(Shape.Uniform, 2, 4000, 16), 20, Method.Auto, Twist.Clearance, Twist.AvoidedIds, Twist.FreeEnd),
        ["veto"] = it => it.Routes(new(Shape.Uniform, 2, 4000, 17), 30, Method.Auto, Twist.Veto, Twist.FreeStart),
        ["paused"] = it => it.Routes(
            new(Shape.Uniform, 2, 4000, 18), 14, Method.Auto, Twist.Budget, Twist.Waypoints, Twist.Veto),
        ["partial"] = it => it.Routes(new(Shape.Clustered, 2, 4000, 19), 5, Method.Auto, Twist.Partial, Twist.Limit),
        ["tolerance"] = it => it.Routes(new(Shape.Walled, 3, 6000, 20), 14, Method.Auto, Twist.Tolerance),
        ["one-source"] = it => it.OneSource(new(Shape.Walled, 2, 6000, 21), 12),
        ["shells"] = it => it.OneSource(new(Shape.Uniform, 2, 20_000, 22), 900),
        ["batches"] = it => it.Matrix(new(Shape.Clustered, 2, 4000, 23), 30, side: 12),
        ["shared-matrix"] = it => it.Matrix(new(Shape.Uniform, 3, 600, 24), 14, side: 400),
        ["connectivity"] = it => it.Connectivity(new(Shape.Clustered, 2, 20_000, 25), 4),
    };

    private static IEnumerable<string> Names => Scenes.Keys;

    [TestCaseSource(nameof(Names))]
    public void The_answers_and_the_work_are_as_recorded(string name)
    {
        var record = new Record();
        Scenes[name](record);
        string[] pinned = File.ReadAllLines(Repository.PathOf("tests/FastOracle.Tests/pinned-work.txt"));
        string line = $"{name}: {record}";
        Assert.That(pinned.Contains(line), $"It is now\n{line}");
    }

    private sealed class Record
    {
        private readonly XxHash3 _answers = new();
        private readonly SortedSet<Method> _methods = [];
        private readonly long[] _work = new long[4];
        private Searches _searches;
        private bool _prepares;

        public Record Prepared()
        {
            _prepares = true;
            return this;
        }

        public void Routes(Scene scene, int neighbours, Method method = Method.Auto, params Twist[] twists)
        {
            using var world = new World(scene);
            Question question = Question.Draw(world, Radius(world, neighbours), twists) with { Method = method };
            if (_prepares)
            {
                world.Oracle.Prepare(question.Radius);
            }
            for (int round = 0; round < 12; round++)
            {
                question = question with { From = world.AnyId(), To = world.AnyId() };
                Route route = world.Searcher.Route(question.Source, question.Target, question.Radius, question.Options);
                for (int slice = 0; route.Status == RouteStatus.Paused; slice++)
                {
                    if (slice == 3)
                    {
                        world.Move(world.SomeIds(20), _ => world.AnyPlace());
                    }

                    route = world.Searcher.Resume(question.Budget);
                }

                Add(world, route.Ids, [route.Cost, route.LowerBound]);
            }
        }

        public void OneSource(Scene scene, int neighbours)
        {
            using var world = new World(scene);
            double[] distances = new double[scene.Count];
            long[] before = new long[scene.Count];
            world.Searcher.DistancesFrom(0, Radius(world, neighbours), distances, default, before);
            Add(world, before, distances);
        }

        public void Matrix(Scene scene, int neighbours, int side)
        {
            using var world = new World(scene);
            double radius = Radius(world, neighbours);
            long[] ids = world.SomeIds(side).AsLongs();
            double[] distances = new double[side * side];
            world.Searcher.Matrix(ids, ids, radius, distances);
            Add(world, [], distances);
            world.Searcher.Distances(ids, radius, distances);
            Add(world, [], distances);
            Add(world, world.Searcher.RouteNearest(ids.AsSpan(..3), ids.AsSpan(3..6), radius).Ids, []);
            Add(world, world.Searcher.Reach(ids.AsSpan(..3), radius, new() { Limit = 4 * radius }).Ids, []);
        }

        public void Connectivity(Scene scene, int neighbours)
        {
            using var world = new World(scene);
            double radius = Radius(world, neighbours);
            long[] pieces = new long[scene.Count];
            world.Searcher.Pieces(radius, pieces);
            Add(world, pieces, []);
            for (int id = 0; id < 8; id += 2)
            {
                Gap gap = world.Searcher.ConnectingRadius(id, id + 1);
                Add(world, [gap.From, gap.To], [gap.Radius]);
                Add(world, [], [world.Searcher.Distance(id, id + 1, 0.99 * gap.Radius, new() { HopCost = 1 })]);
            }
        }

        public override string ToString() =>
            $"answers {Convert.ToHexString(_answers.GetCurrentHash())}, by {string.Join('+', _methods)}, "
            + $"passes {_work[0]}, reported {_work[1]}, scanned {_work[2]}, tested {_work[3]}, "
            + $"ran {_searches.ToString().Replace(", ", "+", StringComparison.Ordinal)}";

        // The largest distance to that neighbour among a few points, as the library measures it.
        private static double Radius(World world, int neighbours) =>
            world.Scene.Points[..3].Max(point => world.Searcher.Nearest(point, neighbours).Distances[^1]);

        private void Add(World world, ReadOnlySpan<long> ids, ReadOnlySpan<double> numbers)
        {
            _answers.Append(MemoryMarshal.AsBytes(ids));
            _answers.Append(MemoryMarshal.AsBytes(numbers));
            QueryStatistics work = world.Searcher.Statistics;
            _methods.Add(work.Method);
            _searches |= work.Searches;
            _work[0] += work.Passes;
            _work[1] += work.PointsReported;
            _work[2] += work.PointsScanned;
            _work[3] += work.HopsTested;
        }
    }
}
