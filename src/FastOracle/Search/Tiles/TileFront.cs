using FastOracle.Graphs;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Search.Tiles;

/// <summary>Why a <see cref="TileFront"/> has stopped.</summary>
internal enum Halt
{
    /// <summary>No key is under the cutoff.</summary>
    Spent,
    Paused,

    /// <summary>It has some <see cref="TileFront.Arrivals"/>.</summary>
    AtGoal,

    /// <summary>A tile stands for one of its points, and it has met one whose other points matter.</summary>
    AtCopies,
}

/// <summary>
/// Spreads labels over the tiles by jumps or by steps, as A* does or, with no aim, Dijkstra's search. A tile that
/// improves is opened again, so the queue's rough order is exact.
/// </summary>
internal sealed unsafe class TileFront(SearchContext context)
{
    /// <summary>
    /// In steps, the width of a bucket where it jumps and keys rise slowly. With no aim they rise by a step or more, so
    /// in buckets that wide no tile improves another.
    /// </summary>
    private const double JumpingWidth = 0.25;

    private readonly HopGraph _graph = context.Graph;
    private readonly WorkCounters _counters = context.Counters;
    private readonly Jumper _jumper = new(context);
    private readonly Stepper _stepper = new(context);
    private readonly TileBound _bound = new(context);
    private TileMap _map = null!;
    private TileFrame _frame;
    private TileQueue _queue;
    private TileRange _goals;
    private NativeList<Way> _arrivals;
    private bool _isAimed;
    private bool _jumps;

    /// <summary>The least key that is of no use.</summary>
    public double Cutoff { get; set; }

    /// <summary>The ways to goals that it scanned just before it stopped.</summary>
    public ReadOnlySpan<Way> Arrivals => _arrivals.Span;

    /// <summary>Starts a search of all the tiles, or for a target that is reached from some of them.</summary>
    public void Begin(TileMap map, double cutoff, Stop? target, TileRange goals)
    {
        // Each tile along a zone's edge would start runs across the same ground, which takes longer than stepping.
        (_isAimed, _jumps) = (target is not null, target is not null && !_graph.HasZones);
        (_map, _frame, _goals, Cutoff) = (map, map.Key.Frame, goals, cutoff);
        _queue = new(context.Scratch, _frame.Step * (_jumps ? JumpingWidth : 1));
        _arrivals = new(context.Scratch);
        if (target is Stop aim)
        {
            _bound.AimAt(_frame, aim);
        }

        if (_jumps)
        {
            _jumper.Begin(map, goals);
        }
        else
        {
            _stepper.Begin(map);
        }
    }

    /// <summary>Whether the points that a tile's chunk does not stand for may be wanted, or have links.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool NeedsCopies(Tile tile) => (_graph.HasLinks || !_isAimed) && _map.ChunkAt(tile)->HasCopies;

    public void AddSource(Tile tile, double cost) => Offer(tile, cost, default, LabelPage.FromSource);

    public Halt Run(long untilTested)
    {
        for (_arrivals.Clear(); _arrivals.Count == 0;)
        {
            if (_counters.HopsTested >= untilTested)
            {
                return Halt.Paused;
            }

            Way* ways = _queue.Pop(Cutoff, out int count);
            if (ways == null)
            {
                return _isAimed || !HasLabelledCopies() ? Halt.Spent : Halt.AtCopies;
            }

            count = KeepUseful(ways, count);
            if (_isAimed && !TryLookAt(new(ways, count)))
            {
                return Halt.AtCopies;
            }

            if (_jumps)
            {
                Jump(new(ways, count));
            }
            else
            {
                Open(_stepper.Extend(ways, count));
            }

            if (_graph.HasLinks)
            {
                FollowLinks(new(ways, count));
            }

            _counters.PointsScanned += count;
            _counters.HopsTested += count * Compass.Count;
            _counters.Poll();
        }

        return Halt.AtGoal;
    }

    /// <summary>The last move into a tile that has a label, and where that started unless it was at a source.</summary>
    public (int Direction, Tile Parent) WayTo(Tile tile)
    {
        LabelPage* page = _map.PageAt(tile);
        int last = page->Directions[LabelPage.IndexOf(tile)];
        bool hasParent = last == LabelPage.ByLink || (_jumps && last < Compass.Count);
        return (last, hasParent ? Tile.Unpack(page->Parents[LabelPage.IndexOf(tile)]) : tile.Moved(last, -1));
    }

    [MethodImpl(AggressiveInlining)]
    private double KeyOf(Tile tile, double cost) => _isAimed ? cost + _bound.From(tile) : cost;

    // Moves the ways that are neither stale nor cut off to the front, and returns how many they are.
    [MethodImpl(NoInlining)]
    private int KeepUseful(Way* ways, int count)
    {
        ulong useful = 0;
        for (int i = 0; i < count; i++)
        {
            var tile = Tile.Unpack(ways[i].Tile);
            if (Cutoff == double.PositiveInfinity || KeyOf(tile, ways[i].Cost) < Cutoff)
            {
                useful |= (ulong)Unsafe.BitCast<bool, byte>(*_map.CostAt(tile) >= ways[i].Cost) << i;
            }
        }

        for (count = 0; useful != 0; useful &= useful - 1)
        {
            ways[count++] = ways[BitOperations.TrailingZeroCount(useful)];
        }

        return count;
    }

    private bool HasLabelledCopies()
    {
        LabelPage* page = _map.LastPage;
        while (page != null && !_map.ChunkAt(page->Corner)->HasCopies)
        {
            page = page->Earlier;
        }

        return page != null;
    }

    // Notes the ways that have come to a goal. It fails at copies.
    [MethodImpl(NoInlining)]
    private bool TryLookAt(Span<Way> ways)
    {
        foreach (ref Way way in ways)
        {
            if (NeedsCopies(Tile.Unpack(way.Tile)))
            {
                return false;
            }

            if (_goals.Holds(Tile.Unpack(way.Tile)))
            {
                _arrivals.Add(way);
            }
        }

        return true;
    }

    // Queues steps whose costs are in the labels already.
    [MethodImpl(NoInlining)]
    private void Open(Span<Way> ways)
    {
        foreach (ref Way way in ways)
        {
            _queue.Push(KeyOf(Tile.Unpack(way.Tile), way.Cost), way);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Offer(Tile tile, double cost, int parent, int direction)
    {
        LabelPage* page = _map.PageAt(tile);
        int index = LabelPage.IndexOf(tile);
        if (cost < page->Costs[index])
        {
            page->Costs[index] = cost;
            page->Directions[index] = (byte)direction;
            page->Parents[index] = parent;
            _queue.Push(KeyOf(tile, cost), new(cost, tile.Packed, direction));
        }
    }

    [MethodImpl(NoInlining)]
    private void Jump(Span<Way> ways)
    {
        foreach (ref Way way in ways)
        {
            var tile = Tile.Unpack(way.Tile);
            foreach ((Tile end, int last) in _jumper.From(tile, way.Direction, way.Cost / _frame.Step))
            {
                double length = _frame.Step * _frame.Moves.Length(end.X - tile.X, end.Y - tile.Y);
                Offer(end, way.Cost + length, way.Tile, last);
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void FollowLinks(Span<Way> ways)
    {
        foreach (ref Way way in ways)
        {
            foreach (LinkStep link in _graph.LinksFrom(_map.IdAt(Tile.Unpack(way.Tile))))
            {
                Offer(_frame.TileOf(context.Set.PointOf(link.To)), way.Cost + link.Cost, way.Tile, LabelPage.ByLink);
            }
        }
    }
}
