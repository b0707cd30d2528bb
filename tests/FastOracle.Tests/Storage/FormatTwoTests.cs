using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Storage;

/// <summary>
/// Files of format 2, which every later release must open. They are never written again. Between them they use every
/// section, and every part of a prepared radius.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class FormatTwoTests
{
    [Test]
    public void It_opens_with_its_points_and_gives_exact_routes([Values("map", "kept", "wrapped", "wide")] string name)
    {
        Question question = Make(name);
        using World world = question.World;
        (long[] items, PreparedInfo prepared) = (world.Oracle.GetMapIds(), world.Oracle.GetPrepared(question.Radius));
        world.Load(File.ReadAllBytes(PathOf(name)));
        Indexing.TreeChecks.CheckTree(world);
        PreparedInfo loaded = world.Oracle.GetPrepared(question.Radius);
        Assert.That((loaded.State, loaded.Pieces), Is.EqualTo((PreparedState.Current, prepared.Pieces)));
        Assert.That(name is "map" or "kept" ? loaded.Landmarks : loaded.Edges, Is.Positive);
        Assert.That(world.Oracle.GetMapIds(), Is.EqualTo(items));
        for (int round = 0; round < 20; round++)
        {
            (question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
        }
    }

    [Test]
    public void A_hierarchy_opens_and_goes_on_following_changes([Values("hierarchy", "graph")] string name)
    {
        Question question = Make(name) with { Forced = Searches.Hierarchy };
        using World world = question.World;
        world.Load(File.ReadAllBytes(PathOf(name)));
        Assert.That(world.Oracle.GetPrepared(question.Radius).Separators, Is.Positive);
        Searches ran = Searches.None;
        for (int round = 0; round < 20; round++)
        {
            (question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
            ran |= world.Searcher.Statistics.Searches;
            world.Remove(world.SomeIds(1));
        }

        Assert.That(ran, Is.EqualTo(Searches.Hierarchy));
    }

    [Test]
    public void A_cost_grid_opens_with_its_factors()
    {
        using Oracle oracle = Oracle.Load(new MemoryStream(File.ReadAllBytes(PathOf("costs"))));
        using Searcher searcher = oracle.CreateSearcher();
        MapItem zone = oracle.GetMapItem(oracle.GetMapIds()[0]);
        Assert.That((zone.Kind, zone.Shape, zone.Layer), Is.EqualTo((MapItemKind.Zone, ShapeKind.Grid, 2)));
        Assert.That(zone.Numbers.ToArray(), Is.EqualTo(new[] { -0.5, -0.5, 1, 3, 2 }));
        Assert.That(zone.Factors.ToArray(), Is.EqualTo(new[] { 1, 2.5, 3, 4, 1e15, 6 }));
        Assert.That(searcher.Distance(0, 2, 1), Is.EqualTo(4.5));
    }

    private static string PathOf(string name) =>
        Repository.PathOf($"tests/FastOracle.Tests/Storage/format-2/{name}.oracle");

    // What each file holds.
    private static Question Make(string name)
    {
        var world = new World(name switch
        {
            "wrapped" => new(Shape.Uniform, 3, 40, 1) { Periods = [0, 0.75, 1], Weights = [1, 2, 0.5] },
            "wide" => new(Shape.Uniform, 17, 30, 1),
            _ => new(Shape.Uniform, 2, 140, 1),
        });
        var question = new Question(world, name == "wide" ? 1.4 : name == "wrapped" ? 0.5 : 0.2, 0, 1)
        {
            Neighbors = name == "wrapped" ? 4 : -1,
            HopCost = name == "graph" ? 0.01 : 0,
            Clearance = name == "graph" ? 0.005 : 0,
        };
        foreach (MapItemKind kind in name is "map" or "graph" ? Enum.GetValues<MapItemKind>() : [])
        {
            world.Map.AddSome(kind, 5, question.Radius / 4, () => 0.1);
        }

        world.SetCosts(name == "hierarchy" ? [] : [3], () => name == "map" ? 0 : 0.25);
        bool keep = name is "kept" or "hierarchy";
        int leafSize = name is "hierarchy" or "graph" ? 8 : 0;
        world.Oracle.Prepare(question.Radius, question.GraphOptions with { Keep = keep, LeafSize = leafSize });
        world.Move(keep ? [5] : [], _ => [0.5, 0.5]);
        return question;
    }
}
