using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Preparation;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Planning;

/// <summary>
/// The route between one pair of points, by whichever method suits. What it finds, it adds to the trail backward.
/// </summary>
internal sealed unsafe class PairSearch(Planner planner)
{
    /// <summary>Hops tested by the search between turns of the flood from its target.</summary>
    private const long Turn = 1 << 16;

    /// <summary>What the flood gets at a generous rate: enough for an island of a few hundred points.</summary>
    private const long IslandWork = 24_000;

    /// <summary>
    /// Hops tested for each point scanned, beyond which the flood gets a large share: its own work does not grow with
    /// density, so it is then by far the cheaper way to "no route".
    /// </summary>
    private const long DearScan = 2000;

    private readonly Workspace _space = planner.Space;
    private readonly Metric _metric = planner.Space.Set.Metric;
    private Stop _from;
    private Stop _to;
    private double _limit;
    private bool _isReversed; // The search runs from the target.
    private int _trailStart;
    private long _firstWork;
    private long _firstScan;
    private long _nextTurn;
    private FloodState _flood;

    private enum FloodState
    {
        Unwanted,
        NotBegun,
        Running,
    }

    /// <summary>Whether the last route was found by a search that is allowed to overshoot.</summary>
    public bool WasLenient { get; private set; }

    /// <summary>Whether the corridor gave the last route.</summary>
    public bool UsedCorridor { get; private set; }

    /// <summary>The slots that the corridor searched, if it gave the last route.</summary>
    public ReadOnlySpan<int> SearchedSlots => UsedCorridor ? planner.Corridor.Searched : [];

    /// <summary>Whether the last pair got as far as the search over blocks.</summary>
    public bool UsedBlocks { get; private set; }

    public void Forget() => UsedCorridor = UsedBlocks = false;

    /// <summary>Answers at once where it can. Otherwise it returns Paused, and <see cref="Advance"/> goes on.</summary>
    public RouteStatus Start(Stop from, Stop to, double limit, bool isFirstLeg)
    {
        (Settings settings, Rules rules) = (planner.Settings, _space.Rules);
        (_from, _to, _limit, WasLenient, UsedCorridor, UsedBlocks) = (from, to, limit, false, false, false);
        (_isReversed, _trailStart) = (false, _space.Trail.Count);
        if (from.Id == to.Id)
        {
            _space.Trail.Add(from);
            return RouteStatus.Found;
        }

        double straight = _metric.Length(from.Point, to.Point);
        bool areStored = !from.IsFree && !to.IsFree;
        bool mayArrive = !rules.IsAvoided(to.Id) && straight <= limit * (1 + 1e-12);
        if (mayArrive && straight <= rules.Reach(from.Id, isFirstLeg) && straight + rules.HopCost <= limit
            && !rules.IsKeptOut(from.Point, to.Point) && rules.Passes(from, to))
        {
            _space.Trail.Add(to);
            _space.Trail.Add(from);
            return RouteStatus.Found;
        }

        if (!settings.Partial && (!mayArrive || (areStored && planner.AreApart(from.Id, to.Id))))
        {
            return RouteStatus.Unreachable;
        }

        PreparedRadius? prepared = _space.Prepared.Covering(rules.MaxReach);
        prepared = areStored && prepared?.Radius <= 2 * rules.MaxReach ? prepared : null;
        if (areStored && rules.IsPlain && !settings.IsSliced && !settings.Partial
            && TryPlain(straight, prepared) is RouteStatus status)
        {
            return status;
        }

        StartBlocks(prepared, isFirstLeg);
        return RouteStatus.Paused;
    }

    /// <summary>Searches on, until the meter has counted so many points scanned.</summary>
    public RouteStatus Advance(long untilScanned)
    {
        BlockSearch blocks = planner.Blocks;
        while (!blocks.Run(untilScanned, _flood == FloodState.Unwanted ? long.MaxValue : _nextTurn))
        {
            if (_space.Meter.PointsScanned >= untilScanned)
            {
                return RouteStatus.Paused;
            }

            if (TargetIsCutOff())
            {
                return RouteStatus.Unreachable;
            }
        }

        if (blocks.Best == Tile.NoParent)
        {
            return RouteStatus.Unreachable;
        }

        blocks.TraceBack(blocks.Best, _space.Trail);
        return Found();
    }

    public void Resume(bool pointsChanged)
    {
        planner.Blocks.Resume(pointsChanged);
        _flood = pointsChanged ? FloodState.Unwanted : _flood;
    }

    /// <summary>After a search that found nothing, the mark of the point that it reached nearest a place.</summary>
    public int NearestReached(Point place)
    {
        BlockSearch blocks = planner.Blocks;
        Tile* best = null;
        (int bestLane, double bestLength) = (0, double.PositiveInfinity);
        for (int index = 0; index < blocks.TileCount; index++)
        {
            Tile* tile = blocks.TileAt(index);
            for (uint lanes = tile->Scanned; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double length = _metric.Length((*tile->Block)[lane], place);
                bool isBetter = length == bestLength ? WinsTie(tile, lane, best, bestLane) : length < bestLength;
                if (isBetter && tile->CostAt(lane) <= _limit)
                {
                    best = tile;
                    (bestLane, bestLength) = (lane, length);
                }
            }
        }

        return best == null ? Tile.NoParent : best->MarkOf(bestLane);
    }

    // The better route wins, and then the lower id.
    private static bool WinsTie(Tile* tile, int lane, Tile* other, int otherLane) =>
        tile->Beats(lane, other, otherLane)
        || (!other->Beats(otherLane, tile, lane) && tile->Block->Ids[lane] < other->Block->Ids[otherLane]);

    private RouteStatus Found()
    {
        if (_isReversed)
        {
            _space.Trail.ReverseFrom(_trailStart);
        }

        return RouteStatus.Found;
    }

    // The methods that serve plain queries alone. Null leaves the pair to the search over blocks.
    private RouteStatus? TryPlain(double straight, PreparedRadius? prepared)
    {
        Settings settings = planner.Settings;
        if (settings.Method is Method.WangXue or Method.Paper)
        {
            return planner.Paper.TryRoute(_from, _to, straight);
        }

        (int source, int target) = (_space.Set.Tree.SlotOf(_from.Id), _space.Set.Tree.SlotOf(_to.Id));
        if (settings.Method is Method.Auto or Method.AStar && prepared?.Edges is EdgeList edges
            && double.IsPositiveInfinity(_limit))
        {
            WasLenient = settings.Tolerance > 0;
            double greed = WasLenient ? 1 + settings.Tolerance : BlockSearch.TieBreak;
            _isReversed = edges.WaysFrom(target) < edges.WaysFrom(source);
            bool found = planner.Edges.Route(
                edges, _isReversed ? target : source, _isReversed ? source : target, greed);
            return found ? Found() : RouteStatus.Unreachable;
        }

        double doubt = Math.Max(_space.Set.DoubtNear(_from.Id), _space.Set.DoubtNear(_to.Id));
        double atSource = _space.Set.NeighboursNear(_from.Id, _space.Rules.Radius);
        double atTarget = _space.Set.NeighboursNear(_to.Id, _space.Rules.Radius);
        double contrast = Math.Max(atSource, atTarget) / Math.Min(atSource, atTarget);
        bool areAlike = contrast < doubt;

        // Whatever the bounds miss near the end of a search widens it all the way there. So it runs toward the end
        // where points are denser or, between like ends, toward the one that has the better landmark beyond it.
        _isReversed = areAlike && prepared?.Landmarks is Landmarks landmarks
            ? landmarks.BoundFromBeyond(target, source) > landmarks.BoundFromBeyond(source, target)
            : atTarget < atSource;
        (_from, _to) = _isReversed ? (_to, _from) : (_from, _to);

        // The corridor is worth less against a search that has help, and where the points may be uneven.
        bool isHelped = settings.Tolerance > 0 || prepared?.Landmarks is not null;
        double patience = settings.Method == Method.Corridor ? 16 : isHelped ? 0.12 : contrast < 0.6 * doubt ? 1 : 0.6;
        UsedCorridor = (settings.Method == Method.Corridor || (settings.Method == Method.Auto && areAlike))
            && planner.Corridor.TryRoute(_from, _to, straight, 2 / ((1 / atSource) + (1 / atTarget)), patience);
        return UsedCorridor ? Found() : null;
    }

    private void StartBlocks(PreparedRadius? prepared, bool isFirstLeg)
    {
        (Settings settings, BlockSearch blocks, Tree tree) = (planner.Settings, planner.Blocks, _space.Set.Tree);
        UsedBlocks = true;
        blocks.Begin(_limit, isFirstLeg, settings.IsSliced);

        // A partial route may end anywhere within the limit, so then no point may be passed over for lying out of the
        // way.
        if (settings.Method != Method.Dijkstra && (!settings.Partial || double.IsPositiveInfinity(_limit)))
        {
            blocks.AimAt(_to.Point, settings.Tolerance);
            WasLenient = settings.Tolerance > 0;
            if (prepared is not null)
            {
                blocks.GuideBy(prepared, tree.SlotOf(_from.Id), tree.SlotOf(_to.Id));
            }
        }

        blocks.AddGoal(_to);
        blocks.AddSource(_from);
        bool knowsPieces = prepared is { State: PreparedState.Current } && prepared.Radius == _space.Rules.MaxReach;
        _flood = settings.Partial || knowsPieces ? FloodState.Unwanted : FloodState.NotBegun;
        (_firstWork, _firstScan) = (_space.Meter.HopsTested, _space.Meter.PointsScanned);
        _nextTurn = _firstWork + Turn;
    }

    // Gives a small share of the work to a flood from the target. If that dries up before it finds the source, there is
    // no route, and the cost has followed the target's piece. It floods at the longest reach, whatever else is
    // forbidden.
    private bool TargetIsCutOff()
    {
        (Flood flood, Meter meter) = (planner.Flood, _space.Meter);
        if (_flood == FloodState.NotBegun)
        {
            _flood = FloodState.Running;
            flood.Begin(_space.Rules.MaxReach, obeysRules: false, _from);
            flood.AddSource(_to);
        }

        long work = meter.HopsTested - _firstWork - flood.Work;
        long scanned = meter.PointsScanned;
        long dearWork = Math.Max(work - (DearScan * (scanned - _firstScan)), 0);
        bool isDone = flood.Run(Math.Min(work / 8, IslandWork) + (work / 64) + (dearWork / 4));
        meter.PointsScanned = scanned;
        _nextTurn = meter.HopsTested + Turn;
        _flood = isDone ? FloodState.Unwanted : _flood;
        return isDone && !flood.HasArrived;
    }
}
