using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Filling;

/// <summary>The obstacles that count for a fill, and what they leave free. Places here are in stored form.</summary>
internal sealed unsafe class FreeSpace
{
    /// <summary>Testing a place takes about as long as a search takes for so many hops.</summary>
    private const int WorkOfTest = 64;

    private readonly PointSet _set;
    private readonly Arena _arena;
    private readonly MapView _view;
    private readonly uint _ignoredLayers;
    private readonly WorkCounters _counters;
    private readonly NativeList<nint> _obstacles;
    private double _viewClearance = double.NaN;

    public FreeSpace(PointSet set, Map map, uint ignoredLayers, Arena arena, WorkCounters counters)
    {
        (_set, _arena, _ignoredLayers, _counters) = (set, arena, ignoredLayers, counters);
        _view = new(set, map);
        _obstacles = new(arena);
        foreach (ItemTable.Listed listed in map.Items.InOrder(arena))
        {
            if (listed.Item->Kind == MapItemKind.Obstacle && listed.Item->Counts(ignoredLayers))
            {
                _obstacles.Add((nint)listed.Item);
            }
        }
    }

    /// <summary>The address of each obstacle's <see cref="Shape"/>, in the order of their adding.</summary>
    public ReadOnlySpan<nint> Obstacles => _obstacles.Span;

    /// <summary>No gap is narrower. That is known only of a map which is one occupancy grid; otherwise 0.</summary>
    public double NarrowestGap =>
        Obstacles is [nint only] && ((Shape*)only)->Kind == ShapeKind.Grid ? CellSizeOf((Shape*)only) : 0;

    public static double CellSizeOf(Shape* grid) => grid->Numbers[grid->Numbers.Length / 2];

    /// <summary>An obstacle within a distance of a hop, or null.</summary>
    public Shape* FindBlocker(Vector3d from, Vector3d to, double distance)
    {
        if (distance != _viewClearance)
        {
            _viewClearance = distance;
            _view.Start(new(_set, _arena, new() { Clearance = distance, IgnoreLayers = _ignoredLayers }), _arena);
        }

        _counters.PollAfter(WorkOfTest);
        return _view.FindBlocker(new((double*)&from), new((double*)&to));
    }

    public bool IsClear(Vector3d place, double distance) => FindBlocker(place, place, distance) == null;

    public bool Holds(Shape* obstacle, Vector3d place)
    {
        _counters.PollAfter(WorkOfTest);
        return obstacle->Touches(_set.Metric, new((double*)&place), new((double*)&place), 0);
    }

    /// <summary>Whether an obstacle surely holds all that is within a distance of a place.</summary>
    public bool HoldsAllAround(Shape* obstacle, Vector3d place, double distance) =>
        obstacle->Kind != ShapeKind.Grid
        && obstacle->Around(_set.Metric, new((double*)&place), distance) == Overlap.Inside;
}
