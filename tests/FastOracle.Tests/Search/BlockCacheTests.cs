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
                }
            }
        }
    }
}
