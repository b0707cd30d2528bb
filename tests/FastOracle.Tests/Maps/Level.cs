using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>
/// A square of tiles with one of everything: a wall down the middle with a shut door and an open one, a swamp, a pond,
/// rubble, and a lift that works and one that does not. Routes from <see cref="Start"/> to <see cref="Goal"/> cross it.
/// </summary>
public sealed class Level : IDisposable
{
    public const int Side = 21;
    public const int Count = Side * Side;
    public const int Start = 10 * Side;
    public const int Goal = Start + Side - 1;
    public const double Radius = 1.5;

    private readonly Subject _subject;

    public Level(OracleOptions options = default)
    {
        _subject = new(Layouts.Lattice(Side), 2, options);
        Oracle.AddObstacle(ShapeKind.Box, [10, -1, 10, 1]);
        Oracle.AddObstacle(ShapeKind.Box, [10, 3, 10, 9]);
        Oracle.AddObstacle(ShapeKind.Box, [10, 11, 10, 19]);
        ShutDoor = Oracle.AddObstacle(ShapeKind.Box, [10, 9, 10, 11], new() { Layer = 1 });
        OpenDoor = Oracle.AddObstacle(ShapeKind.Box, [10, 1, 10, 3], new() { Layer = 1 });
        Oracle.SwitchObstacle(OpenDoor, false);
        Swamp = Oracle.AddZone(ShapeKind.Polygon, [1, -1, 8, -1, 8, 14, 1, 14], 1.5, new() { Layer = 2 });
        Oracle.AddObstacle(ShapeKind.Polygon, [13, 13, 17, 14, 15, 17]);
        Oracle.AddOccupancyGrid([13.5, 4.5], 1, [3, 2], [1, 0, 1, 0, 0, 1]);
        Lift = Oracle.AddLink(Goal - 2, Goal, 0.25);
        BrokenLift = Oracle.AddLink(Start + 1, Goal - 3, 1);
        Oracle.SwitchLink(BrokenLift, false);
    }

    public Oracle Oracle => _subject.Oracle;

    public Searcher Searcher => _subject.Searcher;

    public long ShutDoor { get; }

    public long OpenDoor { get; }

    public long Swamp { get; }

    public long Lift { get; }

    public long BrokenLift { get; }

    /// <summary>The costs from a few points to the goal, each by a route of its own.</summary>
    public static double[] CostsToGoal(Searcher searcher, QueryOptions options = default)
    {
        var costs = new List<double>();
        for (int from = Start % 7; from < Count; from += 7)
        {
            costs.Add(searcher.Distance(from, Goal, Radius, options));
        }

        return [.. costs];
    }

    public void Dispose() => _subject.Dispose();
}
