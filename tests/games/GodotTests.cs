using Godot;
using GodotSample;
using static FastOracle.Games.Tests.Harness;

namespace FastOracle.Games.Tests;

/// <summary>The Godot sample's logic, which needs none of Godot but its Vector3.</summary>
internal static class GodotTests
{
    private static readonly long[] s_shortWay = [10, 20, 30];
    private static readonly long[] s_longWay = [10, 70, 80, 90, 30];

    public static void The_Godot_sample_finds_paths_by_the_callers_ids()
    {
        using RadiusAStar3D graph = Fork();
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_shortWay) && graph.GetIdPath(10, 10).SequenceEqual([10]));
        Check(graph.GetPointPath(10, 30).SequenceEqual([Vector3.Zero, new(1, 0, -0.25f), new(2, 0, 0)]));
        Check(graph.GetIdPath(10, 0).Length == 0 && graph.GetIdPath(10, 0, true).SequenceEqual(s_shortWay));
        graph.Radius = 4;
        Check(graph.GetIdPath(10, 0).SequenceEqual([10, 30, 0]));
    }

    public static void The_Godot_sample_goes_round_what_is_disabled_costly_or_blocked()
    {
        using RadiusAStar3D graph = Fork();
        graph.SetPointDisabled(20);
        Check(graph.IsPointDisabled(20) && graph.GetIdPath(10, 30).SequenceEqual(s_longWay));
        Check(graph.GetClosestPoint(new(1, 0, 0.3f)) == 80 && graph.GetClosestPoint(new(1, 0, 0.3f), true) == 20);
        graph.SetPointDisabled(20, false);
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_shortWay));
        graph.CanConnect = (_, to) => to.Z >= 0;
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_longWay));
        graph.CanConnect = null;
        graph.SetPointCost(20, 5);
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_longWay));
    }

    public static void The_Godot_sample_takes_the_lowest_id_of_the_closest_points()
    {
        Vector3[] round = [Vector3.Up, Vector3.Down, Vector3.Left, Vector3.Right, new(0.6f, 0.8f, 0), Vector3.Back];
        for (int turn = 0; turn < round.Length; turn++)
        {
            using var graph = new RadiusAStar3D(radius: 1);
            graph.AddPoint(0, new(2, 0, 0));
            for (int i = 0; i < round.Length; i++)
            {
                graph.AddPoint(1 + ((i + turn) % round.Length), round[i]);
            }

            Check(graph.GetClosestPoint(Vector3.Zero) == 1);
            graph.SetPointDisabled(1);
            Check(graph.GetClosestPoint(Vector3.Zero) == 2 && graph.GetClosestPoint(Vector3.Zero, true) == 1);
        }
    }

    public static void The_Godot_sample_has_doors_and_teleporters()
    {
        using RadiusAStar3D graph = Fork();
        long door = graph.AddObstacle(new Aabb(new Vector3(0.4f, -1, -1), new Vector3(0.2f, 2, 1.5f)));
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_longWay));
        graph.SetObstacleDisabled(door);
        Check(graph.GetIdPath(10, 30).SequenceEqual(s_shortWay));
        graph.ConnectPoints(70, 0, bidirectional: false);
        Check(graph.GetIdPath(10, 0).SequenceEqual([10, 70, 0]) && graph.GetIdPath(0, 10).Length == 0);
        graph.ConnectPoints(20, 0, cost: 5);
        Check(graph.GetIdPath(0, 10).SequenceEqual([0, 20, 10]));
    }

    public static void The_Godot_sample_adds_moves_and_removes_points()
    {
        using RadiusAStar3D graph = Fork();
        graph.AddPoint(20, new(1, 9, 0));
        Check(graph.GetPointCount() == 7 && graph.GetIdPath(10, 30).SequenceEqual(s_longWay));
        graph.SetPointDisabled(20);
        graph.RemovePoint(20);
        Check(!graph.HasPoint(20) && graph.GetAvailablePointId() == 1);
        graph.AddPoint(1, new(1, 0, 0));
        Check(graph.GetIdPath(10, 30).SequenceEqual([10, 1, 30]));
        Throws<KeyNotFoundException>("20", () => graph.GetIdPath(10, 20));
        Array.ForEach(graph.GetPointIds(), graph.RemovePoint);
        Check(graph.GetClosestPoint(Vector3.Zero) == -1 && graph.GetAvailablePointId() == 0);
    }

    private static RadiusAStar3D Fork()
    {
        var graph = new RadiusAStar3D(radius: 1.1);
        (long Id, float X, float Z)[] points =
            [(10, 0, 0), (20, 1, -0.25f), (30, 2, 0), (70, 0, 1), (80, 1, 1), (90, 2, 1), (0, 6, 0)];
        Array.ForEach(points, point => graph.AddPoint(point.Id, new(point.X, 0, point.Z)));
        return graph;
    }
}
