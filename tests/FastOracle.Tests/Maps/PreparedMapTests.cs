using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>A change that can only make routes dearer keeps a prepared radius. Any other drops it.</summary>
[Parallelizable(ParallelScope.All)]
public class PreparedMapTests
{
    private static readonly Dictionary<string, (bool Keeps, Action<Level> Make)> Changes = new()
    {
        ["shut a door"] = (true, it => it.Oracle.SwitchObstacle(it.OpenDoor, true)),
        ["shut a door and open it again"] = (true, ShutAndOpen),
        ["shut a door that is shut"] = (true, it => it.Oracle.SwitchObstacle(it.ShutDoor, true)),
        ["remove an open door"] = (true, it => it.Oracle.RemoveObstacle(it.OpenDoor)),
        ["add an obstacle"] = (true, it => it.Oracle.AddObstacle(ShapeKind.Ball, [10, 20, 1])),
        ["add one and remove it"] =
            (true, it => it.Oracle.RemoveObstacle(it.Oracle.AddObstacle(ShapeKind.Ball, [10, 20, 1]))),
        ["add a zone"] = (true, it => it.Oracle.AddZone(ShapeKind.Ball, [10, 2, 3], 5)),
        ["add a zone and remove it"] =
            (true, it => it.Oracle.RemoveZone(it.Oracle.AddZone(ShapeKind.Ball, [10, 2, 3], 5))),
        ["stop a lift"] = (true, it => it.Oracle.SwitchLink(it.Lift, false)),
        ["stop a lift and start it again"] = (true, StopAndStart),
        ["remove a lift"] = (true, it => it.Oracle.RemoveLink(it.Lift)),
        ["open a door"] = (false, it => it.Oracle.SwitchObstacle(it.ShutDoor, false)),
        ["remove a shut door"] = (false, it => it.Oracle.RemoveObstacle(it.ShutDoor)),
        ["remove a zone"] = (false, it => it.Oracle.RemoveZone(it.Swamp)),
        ["start a lift"] = (false, it => it.Oracle.SwitchLink(it.BrokenLift, true)),
        ["add a link"] = (false, it => it.Oracle.AddLink(0, Level.Goal, 0)),
    };

    private static IEnumerable<string> Names => Changes.Keys;

    [TestCaseSource(nameof(Names))]
    public void A_change_keeps_or_drops_it_and_routes_follow(string name)
    {
        using Level prepared = new(), plain = new();
        prepared.Oracle.Prepare(Level.Radius);
        Changes[name].Make(prepared);
        Changes[name].Make(plain);
        Assert.That(
            StateOf(prepared.Oracle), Is.EqualTo(Changes[name].Keeps ? PreparedState.Current : PreparedState.Dropped));
        Assert.That(Level.CostsToGoal(prepared.Searcher), Is.EqualTo(Level.CostsToGoal(plain.Searcher)).Within(1e-11));
    }

    [Test]
    public void Each_radius_goes_by_the_doors_of_its_own_time([Values] bool isLoaded)
    {
        using Level it = new();
        it.Oracle.Prepare(Level.Radius);
        it.Oracle.SwitchObstacle(it.OpenDoor, true);
        it.Oracle.Prepare(2);
        using Oracle loaded = Oracle.Load(new MemoryStream(it.Oracle.Saved()));
        Oracle oracle = isLoaded ? loaded : it.Oracle;
        oracle.SwitchObstacle(it.OpenDoor, false);
        Assert.That((StateOf(oracle), StateOf(oracle, 2)), Is.EqualTo((PreparedState.Current, PreparedState.Dropped)));
    }

    [TestCase(1u << 0, 1)]
    [TestCase(1u << 1, 1)]
    [TestCase(1u << 2, 1)]
    [TestCase(0u, 0)]
    [TestCase(0u, 0.3)]
    [TestCase(0u, 20)]
    public void A_query_with_layers_of_its_own_is_not_misled(uint ignored, double swampWeight)
    {
        using Level it = new();
        QueryOptions options = new() { IgnoreLayers = ignored, LayerWeights = [1, 1, swampWeight] };
        double[] truth = Level.CostsToGoal(it.Searcher, options);
        Assert.That(truth, Is.Not.EqualTo(Level.CostsToGoal(it.Searcher)));
        it.Oracle.Prepare(Level.Radius);
        Assert.That(Level.CostsToGoal(it.Searcher, options), Is.EqualTo(truth).Within(1e-11));
    }

    private static PreparedState StateOf(Oracle oracle, double radius = Level.Radius) =>
        oracle.GetPrepared(radius).State;

    private static void ShutAndOpen(Level it)
    {
        it.Oracle.SwitchObstacle(it.OpenDoor, true);
        Level.CostsToGoal(it.Searcher);
        it.Oracle.SwitchObstacle(it.OpenDoor, false);
    }

    private static void StopAndStart(Level it)
    {
        it.Oracle.SwitchLink(it.Lift, false);
        Level.CostsToGoal(it.Searcher);
        it.Oracle.SwitchLink(it.Lift, true);
    }
}
