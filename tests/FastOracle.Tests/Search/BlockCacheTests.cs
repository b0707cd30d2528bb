using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>What a searcher remembers from one query must not reach another that differs.</summary>
public class BlockCacheTests
{
    [Test]
    public void Each_query_sees_its_own_radius_options_points_and_map([Range(1, 3)] int seed)
    {
        using var world = new World(new(Shape.Uniform, 2, 250, seed));
        Question.Draw(world, 0.11, Twist.Obstacles, Twist.Zones);
        Question First() => new(world, 0.11, 0, 0) { Method = Method.AStar };
        Func<Question>[] others =
        [
            () => First() with { Radius = 0.15 },
            () => First() with { Clearance = 0.05 },
            () => First() with { IgnoreLayers = 3 },
            () => First() with { LayerWeights = [0, 3, 3] },
            () => First() with { Spheres = [([0.5, 0.5], 0.2)] },
            () =>
            {
                world.Map.AddSome(MapItemKind.Obstacle, 5, 0.2, () => 1);
                return First();
            },
            () =>
            {
                world.Move(world.SomeIds(40), _ => world.AnyPlace());
                return First();
            },
        ];
        foreach (Func<Question> other in others)
        {
            foreach (Func<Question> next in new[] { First, other })
            {
                Question question = next();
                for (int round = 0; round < 4; round++)
                {
                    (question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
                    (question with { From = world.AnyId() }).CheckDistancesFrom();
                }
            }
        }
    }

    [Test]
    public void A_field_is_the_same_whatever_was_asked_before([Values(3000, 40_000)] int count)
    {
        var random = new Random(count);
        double radius = Layouts.Radius(count, 12);
        using var it = new Subject(Layouts.Square(count));
        for (int i = 0; i < count / 100; i++)
        {
            (double x, double y) = (random.NextDouble(), random.NextDouble());
            it.Oracle.AddObstacle(ShapeKind.Polygon, [x, y, x + (4 * radius), y + radius, x, y + (0.2 * radius)]);
        }

        long[] FieldTo(int goal)
        {
            (double[] costs, long[] next) = (new double[count], new long[count]);
            it.Searcher.DistancesTo(goal, radius, costs, default, next);
            Assert.That(costs.Count(double.IsFinite), Is.GreaterThan(count / 2));
            return [.. costs.Select(BitConverter.DoubleToInt64Bits), .. next, it.Searcher.Statistics.HopsTested];
        }

        long[] first = FieldTo(1);
        FieldTo(2);
        Assert.That(FieldTo(1).AsSpan().SequenceEqual(first));
    }
}
