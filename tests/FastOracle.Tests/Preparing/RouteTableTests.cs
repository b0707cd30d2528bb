using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Preparing;

/// <summary>
/// A small world that is prepared answers from a table, for as long as the table's route is the best.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class RouteTableTests
{
    [Test]
    public void Every_route_comes_with_no_search(
        [Values(Shape.Walled, Shape.Lattice, Shape.Duplicated)] Shape shape, [Values] bool onSphere)
    {
        using var world = new World(new(shape, 2, 150, 1, onSphere));
        Graph graph = world.Plain(world.AnyRadius(14, 15));
        world.Oracle.Prepare(graph.Radius);
        world.Reload();
        foreach (int from in world.SomeIds(5))
        {
            double[] truth = graph.Distances(from);
            foreach (int to in world.Ids)
            {
                graph.IsBest(world.Searcher.Route(from, to, graph.Radius), from, to, truth[to], world.Scene);
                Assert.That(world.Searcher.Statistics.PointsScanned, Is.Zero);
            }
        }
    }

    [Test]
    public void A_route_of_the_table_that_is_no_longer_the_best_is_not_given(
        [Values("door", "zone", "removal", "avoided", "radius", "clearance", "link")] string change)
    {
        using var world = new World(new(Shape.Uniform, 2, 200, 1));
        var plain = new Question(world, 0.15, 0, 0);
        world.Map.AddSome(MapItemKind.Obstacle, 8, 0.1, () => 1);
        world.Map.AddSome(MapItemKind.Link, 6, 0.1, () => 0.1);
        world.Oracle.Prepare(plain.Radius);
        world.Map.AddSome(change == "door" ? MapItemKind.Obstacle : MapItemKind.Zone,
            change is "door" or "zone" ? 12 : 0, 0.1, () => 1);
        world.Remove(world.SomeIds(change == "removal" ? 40 : 0));
        foreach ((long id, Item item) in world.Map.Items.ToArray())
        {
            if (change == "link" && item.Kind == MapItemKind.Link)
            {
                world.Oracle.SwitchLink(id, false);
                world.Map.Items[id] = item with { IsOn = false };
            }
        }

        Question question = plain with
        {
            Avoid = world.SomeIds(change == "avoided" ? 40 : 0),
            Radius = change == "radius" ? 0.13 : plain.Radius,
            Clearance = change == "clearance" ? 0.03 : 0,
        };
        for (int round = 0; round < 25; round++)
        {
            (question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
        }
    }
}
