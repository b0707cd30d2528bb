using System;
using System.Collections.Generic;
using System.Linq;
using FastOracle.Games;
using Godot;

namespace GodotSample;

/// <summary>
/// Godot's AStar3D in which any two points within <see cref="Radius"/> are connected already, so a point can be
/// added or moved with no connections to repair. As there, the ids are yours, and a missing path is an empty array.
/// </summary>
public sealed class RadiusAStar3D : IDisposable
{
    private const uint Disabled = 1;

    private readonly Oracle _oracle = new(ReadOnlySpan<double>.Empty, dimension: 3);
    private readonly Searcher _searcher;
    private readonly QueryOptions _options = new() { AvoidCategories = Disabled };
    private readonly AllowHopCallback _askCanConnect;

    // The oracle chooses its own ids for points.
    private readonly Dictionary<long, long> _oracleIds = new();
    private readonly Dictionary<long, long> _ownIds = new();
    private readonly HashSet<long> _disabled = new();
    private long _firstUnusedId;

    public RadiusAStar3D(double radius)
    {
        Radius = radius;
        _searcher = _oracle.CreateSearcher();
        _askCanConnect = (_, _, from, to) => CanConnect!(ToVector(from), ToVector(to));
    }

    /// <summary>The longest hop. It may change between any two queries.</summary>
    public double Radius { get; set; }

    /// <summary>An optional test of a hop, such as a ray cast. It is asked only about hops that matter.</summary>
    public Func<Vector3, Vector3, bool>? CanConnect { get; set; }

    public long GetPointCount() => _oracleIds.Count;

    public long[] GetPointIds() => _oracleIds.Keys.ToArray();

    public bool HasPoint(long id) => _oracleIds.ContainsKey(id);

    public long GetAvailablePointId()
    {
        while (HasPoint(_firstUnusedId))
        {
            _firstUnusedId++;
        }

        return _firstUnusedId;
    }

    /// <summary>Adds a point, or moves the one that has this id.</summary>
    public void AddPoint(long id, Vector3 position)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(id);
        if (HasPoint(id))
        {
            SetPointPosition(id, position);
            return;
        }

        long oracleId = _oracle.Insert([position.X, position.Y, position.Z]);
        _oracleIds[id] = oracleId;
        _ownIds[oracleId] = id;
    }

    public void RemovePoint(long id)
    {
        long oracleId = _oracleIds[id];
        _oracle.Remove(oracleId);
        _oracleIds.Remove(id);
        _ownIds.Remove(oracleId);
        _disabled.Remove(id);
        _firstUnusedId = Math.Min(_firstUnusedId, id);
    }

    public Vector3 GetPointPosition(long id)
    {
        Span<double> point = stackalloc double[3];
        _oracle.GetPoint(_oracleIds[id], point);
        return ToVector(point);
    }

    public void SetPointPosition(long id, Vector3 position) =>
        _oracle.Move(_oracleIds[id], [position.X, position.Y, position.Z]);

    public bool IsPointDisabled(long id) => _disabled.Contains(id);

    public void SetPointDisabled(long id, bool disabled = true)
    {
        _oracle.SetCategories([_oracleIds[id]], [disabled ? Disabled : 0]);
        _ = disabled ? _disabled.Add(id) : _disabled.Remove(id);
    }

    /// <summary>In place of AStar3D's weight scale: a length that is added for passing through the point.</summary>
    public void SetPointCost(long id, double cost) => _oracle.SetCosts([_oracleIds[id]], [cost]);

    /// <summary>Connects points however far apart, as a teleporter does, until one of them is removed.</summary>
    public void ConnectPoints(long id, long toId, bool bidirectional = true, double cost = 0)
    {
        _oracle.AddLink(_oracleIds[id], _oracleIds[toId], cost);
        if (bidirectional)
        {
            _oracle.AddLink(_oracleIds[toId], _oracleIds[id], cost);
        }
    }

    /// <summary>Adds a wall or a door, which no hop may touch, and returns its id.</summary>
    public long AddObstacle(Aabb box) => _oracle.AddObstacle(
        ShapeKind.Box, [box.Position.X, box.Position.Y, box.Position.Z, box.End.X, box.End.Y, box.End.Z]);

    public void SetObstacleDisabled(long obstacleId, bool disabled = true) =>
        _oracle.SwitchObstacle(obstacleId, !disabled);

    /// <summary>The id of the point nearest a position, the lowest of several, or -1 if there is none.</summary>
    public long GetClosestPoint(Vector3 toPosition, bool includeDisabled = false)
    {
        double[] place = [toPosition.X, toPosition.Y, toPosition.Z];
        bool Counts(long id) => includeDisabled || !IsPointDisabled(id);

        PointList nearest = _searcher.Nearest(place, includeDisabled ? 1 : _disabled.Count + 1);
        int first = Array.FindIndex(OwnIds(nearest.Ids), Counts);
        if (first < 0)
        {
            return -1;
        }

        // Godot measures in floats, in which points tie that differ in doubles.
        const double FloatRounding = 1e-6;
        return OwnIds(_searcher.Within(place, nearest.Distances[first] * (1 + FloatRounding)).Ids)
            .Where(Counts)
            .MinBy(id => (toPosition.DistanceSquaredTo(GetPointPosition(id)), id));
    }

    /// <summary>The shortest path, both ends included. A partial one ends at the point nearest the target.</summary>
    public long[] GetIdPath(long fromId, long toId, bool allowPartialPath = false)
    {
        _options.Partial = allowPartialPath;
        _options.AllowHop = CanConnect is null ? null : _askCanConnect;
        return OwnIds(_searcher.Route(_oracleIds[fromId], _oracleIds[toId], Radius, _options).Ids);
    }

    public Vector3[] GetPointPath(long fromId, long toId, bool allowPartialPath = false) =>
        Array.ConvertAll(GetIdPath(fromId, toId, allowPartialPath), GetPointPosition);

    public void Dispose()
    {
        _searcher.Dispose();
        _oracle.Dispose();
    }

    private long[] OwnIds(ReadOnlySpan<long> oracleIds) => Array.ConvertAll(oracleIds.ToArray(), id => _ownIds[id]);

    private static Vector3 ToVector(ReadOnlySpan<double> point) =>
        new((float)point[0], (float)point[1], (float)point[2]);
}
