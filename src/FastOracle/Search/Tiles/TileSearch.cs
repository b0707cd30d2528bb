using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Routes and fields for points on tiles, whose hops reach just the tiles that touch. It is Harabor and Grastien's jump
/// point search, but goes by the hops that the graph allows, so it serves any obstacles, clearance, zones and links.
/// </summary>
internal sealed unsafe class TileSearch(SearchContext context) : ISearch, IDisposable
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly TileMaps _maps = new(context);
    private readonly TileFront _front = new(context);
    private TileMap _map = null!;
    private TileFrame _frame;
    private End _source;
    private End _target;
    private bool _hasRoute;
    private Tile? _last; // the best route's last tile; null if it is one hop
    private LabelPage* _unlisted; // the next page of a field

    public Searches Name => Searches.Tiles;

    public Coverage Coverage => new(
        Wanted.Route | Wanted.Field,
        Demands.Usual | Demands.FreeEnd | Demands.ManyEnds | Demands.Partial,
        Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid | Guarantees.CopiesAreAlike | Guarantees.NoTolls
            | Guarantees.CostAtLeastLength | Guarantees.CostByLength | Guarantees.PlainSpace);

    public bool FindsStops => _graph.Has(Guarantees.PlainButForShapes) && !_graph.HasZones && IsOnTiles;

    // The points are on tiles, under no rule that a tile map lacks.
    private bool IsOnTiles => _graph.Rules.Map.OwnShapes == null && _graph.Rules.Map.AsOf == long.MaxValue
        && !_graph.HasAvoided && TileFrame.Of(context.Set, _graph) is not null;

    /// <summary>Whether it can answer a request that its coverage admits.</summary>
    public bool Serves(in Request request) => (request.IsPair || request.Wanted == Wanted.Field) && IsOnTiles;

    /// <summary>
    /// Writes the predecessors of a field from its costs, if it <see cref="FindsStops"/>. It may fail.
    /// </summary>
    public bool TryFindStops(in FieldColumns field)
    {
        context.FreshScratch();
        context.Counters.Searches |= Name;
        _map = _maps.For(TileFrame.Of(context.Set, _graph)!.Value);
        return TileStops.TryFind(context, _map, field.Costs, field.Predecessors);
    }

    public Progress Begin(in Request request, in Plan plan)
    {
        context.BeginPass();
        context.Counters.Method = request.IsPair ? Method.AStar : Method.Dijkstra;
        _frame = TileFrame.Of(context.Set, _graph)!.Value;
        _map = _maps.For(_frame);
        (_target, _hasRoute) = (request.IsPair ? EndAt(request.To.Only) : new(TileRange.None, false), false);
        double cutoff = Math.BitIncrement(Margins.Above(request.Limit, _metric));
        _front.Begin(_map, cutoff, request.IsPair ? request.To.Only : null, _target.Tiles);
        for (int i = 0; i < request.From.Count; i++)
        {
            if (!TryAddSource(request.From.StopAt(i, context)))
            {
                return Progress.GaveUp;
            }
        }

        if (request.IsPair && !_source.IsOnTile && !_target.IsOnTile)
        {
            Arrive(null, CostBetween(request.From.Only, request.To.Only));
        }

        return Progress.Working;
    }

    public Progress Run(in Request request, long untilScanned, long untilTested)
    {
        Halt halt;
        while ((halt = _front.Run(untilTested)) == Halt.AtGoal)
        {
            foreach (Way way in _front.Arrivals)
            {
                var goal = Tile.Unpack(way.Tile);
                Arrive(goal, way.Cost + CostBetween(_target, request.To.Only, goal));
            }
        }

        if (halt != Halt.Spent)
        {
            return halt == Halt.Paused ? Progress.Working : Progress.GaveUp;
        }

        _unlisted = _map.LastPage;
        if (_hasRoute)
        {
            TraceBack(request);
        }

        // The nearest point to a target that is cut off need not be a jump point.
        return _hasRoute || !request.IsPair ? Progress.Done
            : context.Settings.Partial ? Progress.GaveUp
            : Progress.Unreachable;
    }

    public bool ListMore(in Request request, Field field)
    {
        if (_unlisted != null)
        {
            _unlisted->List(_map, request.Limit, ref field.Arrivals);
            _unlisted = _unlisted->Earlier;
        }

        return _unlisted != null;
    }

    public void ListReached(ref NativeList<long> ids)
    {
        for (LabelPage* page = _map.LastPage; page != null; page = page->Earlier)
        {
            page->ListIds(_map, ref ids);
        }
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose() => _maps.Dispose();

    private End EndAt(Stop stop) => !stop.IsFree && _frame.TileOf(stop.Point) is var tile && _map.IdAt(tile) == stop.Id
        ? new(new(tile, tile), IsOnTile: true)
        : new(_frame.TilesIn(new Extent(stop.Point, stop.Point, 2).Grown(_graph.Radius)), IsOnTile: false);

    private bool TryAddSource(Stop source)
    {
        _source = EndAt(source);
        if (!source.IsFree && _front.NeedsCopies(_frame.TileOf(source.Point)))
        {
            return false;
        }

        for (int y = _source.Tiles.Low.Y; y <= _source.Tiles.High.Y; y++)
        {
            for (int x = _source.Tiles.Low.X; x <= _source.Tiles.High.X; x++)
            {
                if (CostBetween(_source, source, new(x, y)) is double cost && cost < double.PositiveInfinity)
                {
                    _front.AddSource(new(x, y), cost);
                }
            }
        }

        return true;
    }

    // These are infinity where there is no hop. A hop is the same both ways.
    private double CostBetween(in End end, Stop stop, Tile tile) =>
        end.IsOnTile ? 0
        : _map.IdAt(tile) is >= 0 and int id ? CostBetween(stop, context.StopAt(id))
        : double.PositiveInfinity;

    private double CostBetween(Stop from, Stop to) =>
        _metric.Length(from.Point, to.Point) is double length && length <= _graph.Radius && _graph.IsOpen(from, to)
            ? _graph.TravelCost(from.Point, to.Point, length)
            : double.PositiveInfinity;

    private void Arrive(Tile? last, double cost)
    {
        if (cost < _front.Cutoff)
        {
            (_front.Cutoff, _last, _hasRoute) = (cost, last, true);
        }
    }

    private void TraceBack(in Request request)
    {
        RouteBuffer route = request.Route;
        if (!_target.IsOnTile)
        {
            route.Add(request.To.Only);
        }

        for (Tile? next = _last; next is Tile tile;)
        {
            (int direction, Tile parent) = _front.WayTo(tile);
            do
            {
                Vector3d point = _frame.PointOf(tile);
                route.Add(new(_map.IdAt(tile), new((double*)&point)));
                tile = _frame.Moves.Before(tile, parent);
            }
            while (direction < Compass.Count && tile != parent);
            next = direction == LabelPage.FromSource ? null : parent;
        }

        if (!_source.IsOnTile)
        {
            route.Add(request.From.Only);
        }
    }

    /// <summary>An end is the point that a tile stands for, or else is a hop away from some tiles.</summary>
    private readonly record struct End(TileRange Tiles, bool IsOnTile);
}
