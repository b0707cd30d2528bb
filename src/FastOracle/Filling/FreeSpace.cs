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
    private readonly MapView _view;
    private readonly WorkCounters _counters;
    private readonly NativeList<nint> _obstacles;
    private readonly Shape* _onlyGrid; // null unless the obstacles are one occupancy grid

    public FreeSpace(PointSet set, Map map, uint ignoredLayers, Arena arena, WorkCounters counters)
    {
        (_set, _counters) = (set, counters);
        _view = new(set, map);
        _view.Start(new(set, arena, new() { IgnoreLayers = ignoredLayers }), arena);
        _obstacles = new(arena);
        foreach (ItemTable.Listed listed in map.Items.InOrder(arena))
        {
            if (listed.Item->Kind == MapItemKind.Obstacle && listed.Item->Counts(ignoredLayers))
            {
                _obstacles.Add((nint)listed.Item);
            }
        }

        _onlyGrid = Obstacles is [nint only] && ((Shape*)only)->Kind == ShapeKind.Grid ? (Shape*)only : null;
    }

    /// <summary>The address of each obstacle's <see cref="Shape"/>, in the order of their adding.</summary>
    public ReadOnlySpan<nint> Obstacles => _obstacles.Span;

    /// <summary>No gap is narrower. That is known only of a map which is one occupancy grid; otherwise 0.</summary>
    public double NarrowestGap => _onlyGrid == null ? 0 : CellSizeOf(_onlyGrid);

    public static double CellSizeOf(Shape* grid) => grid->Numbers[grid->Numbers.Length / 2];

    /// <summary>An obstacle within a distance of a hop, or null.</summary>
    [MethodImpl(AggressiveInlining)]
    public Shape* FindBlocker(Vector3d from, Vector3d to, double distance) =>
        _onlyGrid != null && _onlyGrid->Grid->IsNear((from + to) * 0.5, (to - from).Squared, distance) is bool isNear
            ? Settled(isNear)
            : AskMap(from, to, distance);

    /// <summary>The same for a place.</summary>
    [MethodImpl(AggressiveInlining)]
    public Shape* FindBlocker(Vector3d place, double distance) =>
        _onlyGrid != null && _onlyGrid->Grid->IsNear(place, 0, distance) is bool isNear
            ? Settled(isNear)
            : AskMap(place, place, distance);

    public bool IsClear(Vector3d place, double distance) => FindBlocker(place, distance) == null;

    public bool Holds(Shape* grid, Vector3d place)
    {
        _counters.PollAfter(WorkOfTest);
        return grid->Grid->IsNear(place, 0, 0) ?? grid->Grid->Touches(new((double*)&place), new((double*)&place), 0);
    }

    /// <summary>Whether an obstacle surely holds all that is within a distance of a place.</summary>
    public bool HoldsAllAround(Shape* obstacle, Vector3d place, double distance) =>
        obstacle->Kind != ShapeKind.Grid
        && obstacle->Around(_set.Metric, new((double*)&place), distance) == Overlap.Inside;

    [MethodImpl(AggressiveInlining)]
    private Shape* Settled(bool isNear)
    {
        _counters.PollAfter(WorkOfTest);
        return isNear ? _onlyGrid : null;
    }

    [MethodImpl(NoInlining)]
    private Shape* AskMap(Vector3d from, Vector3d to, double distance)
    {
        _counters.PollAfter(WorkOfTest);
        _view.Clearance = distance;
        return _view.FindBlocker(new((double*)&from), new((double*)&to));
    }
}
