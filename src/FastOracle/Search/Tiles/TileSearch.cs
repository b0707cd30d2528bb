using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Harabor and Grastien's jump point search, for points on tiles whose hops reach just the tiles that touch. It goes by
/// the hops that the graph allows, so it serves any obstacles and clearance. It jumps across ground of any one cost,
/// and where costs change or a link starts it moves from tile to tile, as A* does.
/// </summary>
internal sealed unsafe class TileSearch(SearchContext context) : ISearch, IDisposable
{
    // A run is cut short once it is out of the way by so many steps, and this share of the route's least cost.
    private const double LeastDetour = 8;
    private const double DetourShare = 0.25;

    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly WorkCounters _counters = context.Counters;
    private readonly TileMaps _maps = new(context);
    private readonly Jumper _jumper = new(context);
    private readonly GoalBound _linkedBound = new(context);
    private TileMap _map = null!;
    private TileFrame _frame;
    private TileLabels _labels;
    private BinaryHeap<Keyed<Tile>> _queue;
    private End _source;
    private End _target;
    private (double X, double Y) _aim; // the target, in steps
    private LatticeBound _lattice;
    private Block* _bounded; // where there are links, holds a tile while its bound is found
    private double _cutoff; // the least key that is of no use: the limit, and then the best route's cost
    private Tile? _last; // the best route's last tile; null if it is one hop
    private bool _hasRoute;

    public Searches Name => Searches.Tiles;

    public Coverage Coverage => new(
        Wanted.Route,
        Demands.Usual | Demands.FreeEnd | Demands.Partial,
        Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid | Guarantees.CopiesAreAlike | Guarantees.NoTolls
            | Guarantees.CostAtLeastLength | Guarantees.CostByLength | Guarantees.PlainSpace);

    /// <summary>Whether a graph that its coverage admits is one of tiles, and is all that a tile map knows of.</summary>
    public static bool Serves(PointSet set, HopGraph graph) =>
        graph.Rules.Map.OwnShapes == null && graph.Rules.Map.AsOf == long.MaxValue && !graph.HasAvoided
        && !graph.IsBackward && TileFrame.Of(set, graph) is not null;

    public Progress Begin(in Request request, in Plan plan)
    {
        Arena arena = context.BeginPass();
        _counters.Method = Method.AStar;
        _frame = TileFrame.Of(context.Set, _graph)!.Value;
        _map = _maps.For(_frame);
        (_labels, _queue) = (new(_map, arena), new(arena));
        (Stop from, Stop to) = (request.From.Only, request.To.Only);
        if (HidesLinks(from) || HidesLinks(to))
        {
            return Progress.GaveUp;
        }

        (_source, _target) = (EndAt(from), EndAt(to));
        _jumper.Begin(_map, _target.Tiles);
        Aim(to, arena);
        (_cutoff, _hasRoute) = (Math.BitIncrement(Margins.Above(request.Limit, _metric)), false);
        if (!_source.IsOnTile && !_target.IsOnTile)
        {
            Arrive(null, _graph.TravelWithin(_graph.Radius, from, to, isFirstHop: true));
        }

        for (int y = _source.Tiles.Low.Y; y <= _source.Tiles.High.Y; y++)
        {
            for (int x = _source.Tiles.Low.X; x <= _source.Tiles.High.X; x++)
            {
                if (CostBetween(_source, from, new(x, y)) is double cost && cost < double.PositiveInfinity)
                {
                    Offer(new(x, y), cost, default, TileLabel.FromSource);
                }
            }
        }

        return Progress.Working;
    }

    public Progress Run(in Request request, long untilScanned, long untilTested)
    {
        while (_queue.TopKey < _cutoff)
        {
            if (_counters.HopsTested >= untilTested)
            {
                return Progress.Working;
            }

            (double key, Tile tile) = _queue.Pop();
            TileLabel* label = _labels.Touch(tile);
            if (label->IsScanned)
            {
                continue;
            }

            Chunk* chunk = _map.ChunkAt(tile);
            if (HidesLinks(chunk))
            {
                return Progress.GaveUp;
            }

            // A way that ties with this one must not open it again for its rounding.
            double cost = label->Cost;
            (label->Cost, label->IsScanned) = (cost * (1 - Margins.Frame), true);
            if (_target.Tiles.Holds(tile))
            {
                Arrive(tile, cost + CostBetween(_target, request.To.Only, tile));
            }

            if (chunk->EvenMoves[Chunk.IndexOf(tile)] == 0)
            {
                Step(chunk, tile, cost);
            }
            else if (key < _cutoff)
            {
                Jump(chunk, tile, cost, label->Direction, key);
            }

            _counters.PointsScanned++;
            _counters.HopsTested += Compass.Count;
            _counters.Poll();
        }

        if (!_hasRoute)
        {
            // The nearest point to the target need not be a jump point.
            return context.Settings.Partial ? Progress.GaveUp : Progress.Unreachable;
        }

        TraceBack(request);
        return Progress.Done;
    }

    public void ListReached(ref NativeList<long> ids) => _labels.List(ref ids);

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose() => _maps.Dispose();

    // A tile stands for one of its points, and the others may have links of their own.
    [MethodImpl(AggressiveInlining)]
    private bool HidesLinks(Chunk* chunk) => _graph.HasLinks && chunk->HasCopies;

    private bool HidesLinks(Stop end) => !end.IsFree && HidesLinks(_map.ChunkAt(_frame.TileOf(end.Point)));

    private End EndAt(Stop stop) => !stop.IsFree && _frame.TileOf(stop.Point) is var tile && _map.IdAt(tile) == stop.Id
        ? new(new(tile, tile), IsOnTile: true)
        : new(_frame.TilesIn(new Extent(stop.Point, stop.Point, 2).Grown(_graph.Radius)), IsOnTile: false);

    // Infinity if no hop joins an end to one of its tiles.
    [MethodImpl(NoInlining)]
    private double CostBetween(in End end, Stop stop, Tile tile) =>
        end.IsOnTile ? 0
        : _map.IdAt(tile) is >= 0 and int id ? _graph.TravelWithin(_graph.Radius, stop, context.StopAt(id), false)
        : double.PositiveInfinity;

    private void Aim(Stop to, Arena arena)
    {
        _aim = _frame.PlaceOf(to.Point);
        _lattice = LatticeBound.For(context.Set, _graph.Radius).Toward(context.Set.Lattice, to.Point);
        if (_graph.HasLinks)
        {
            _bounded = context.BlockOf(to, arena);
            _linkedBound.Begin(hopWeight: 0);
            _linkedBound.AimAt(to.Point, Margins.TieBreak);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double BoundFrom(Tile tile) => _graph.HasLinks
        ? BoundByLinks(tile)
        : ((_frame.Moves.Length(_aim.X - tile.X, _aim.Y - tile.Y) * _frame.Step) - _lattice.Slack) * Margins.TieBreak;

    [MethodImpl(NoInlining)]
    private double BoundByLinks(Tile tile)
    {
        double* bounds = stackalloc double[Block.Size];
        (_bounded->Columns[0], _bounded->Columns[Block.Size], _) = _frame.PointOf(tile);
        _linkedBound.Fill<Lanes256, TwoAxes>(_bounded, number: -1, bounds);
        return bounds[0];
    }

    [MethodImpl(AggressiveInlining)]
    private void Offer(Tile tile, double cost, Tile parent, int direction) =>
        Offer(tile, _labels.Touch(tile), cost, parent, direction);

    [MethodImpl(AggressiveInlining)]
    private void Offer(Tile tile, TileLabel* label, double cost, Tile parent, int direction)
    {
        if (cost < label->Cost)
        {
            label->Become(cost, parent, direction);
            _queue.Push(new(cost + BoundFrom(tile), tile));
        }
    }

    private void Arrive(Tile? last, double cost)
    {
        if (cost < _cutoff)
        {
            (_cutoff, _last, _hasRoute) = (cost, last, true);
        }
    }

    [MethodImpl(NoInlining)]
    private void Jump(Chunk* chunk, Tile tile, double cost, int direction, double key)
    {
        uint moves = chunk->Moves[Chunk.IndexOf(tile)];
        double costOfStep =
            _graph.HasZones ? CostOf(tile, BitOperations.TrailingZeroCount(moves), _frame.Step) : _frame.Step;
        if (direction < Compass.Count)
        {
            moves = chunk->Successors(tile, direction, _frame.Moves);
        }

        foreach ((Tile end, int last) in _jumper.From(tile, moves, LeastDetour + (DetourShare * key / costOfStep)))
        {
            Offer(end, cost + (costOfStep * _frame.Moves.Length(end.X - tile.X, end.Y - tile.Y)), tile, last);
        }
    }

    // What some length costs at the rate of a move.
    [MethodImpl(NoInlining)]
    private double CostOf(Tile tile, int direction, double length)
    {
        (Vector3d from, Vector3d to) = (_frame.PointOf(tile), _frame.PointOf(tile.Moved(direction)));
        return _graph.TravelCost(new((double*)&from), new((double*)&to), length);
    }

    [MethodImpl(NoInlining)]
    private void Step(Chunk* chunk, Tile tile, double cost)
    {
        for (uint moves = chunk->Moves[Chunk.IndexOf(tile)]; moves != 0;)
        {
            int direction = Bits.Take(ref moves);
            Tile next = tile.Moved(direction);
            TileLabel* label = _labels.Touch(next);
            double length = _frame.Step * (1 + ((direction & 1) * (Math.Sqrt(2) - 1)));
            if (cost + length < label->Cost)
            {
                Offer(next, label, cost + CostOf(tile, direction, length), tile, direction);
            }
        }

        if (_graph.HasLinks)
        {
            FollowLinks(tile, cost, chunk->Ids[Chunk.IndexOf(tile)]);
        }
    }

    [MethodImpl(NoInlining)]
    private void FollowLinks(Tile tile, double cost, int id)
    {
        foreach (LinkStep link in _graph.LinksFrom(id))
        {
            Offer(_frame.TileOf(context.Set.PointOf(link.To)), cost + link.Cost, tile, TileLabel.ByLink);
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
            TileLabel label = *_labels.Touch(tile);
            do
            {
                Vector3d point = _frame.PointOf(tile);
                route.Add(new(_map.IdAt(tile), new((double*)&point)));
                tile = _frame.Moves.Before(tile, label.Parent);
            }
            while (label.Direction < Compass.Count && tile != label.Parent);
            next = label.Direction == TileLabel.FromSource ? null : label.Parent;
        }

        if (!_source.IsOnTile)
        {
            route.Add(request.From.Only);
        }
    }

    /// <summary>An end is the point that a tile stands for, or else is a hop away from some tiles.</summary>
    private readonly record struct End(TileRange Tiles, bool IsOnTile);
}
