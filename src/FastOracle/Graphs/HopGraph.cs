using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Graphs;

/// <summary>
/// One query's graph, as one thread sees it. It alone says whether a hop is allowed and what it costs, and it lists in
/// <see cref="Guarantees"/> what searches may assume beyond that. A new rule starts here: see docs/architecture.md.
/// </summary>
/// <remarks>
/// A hop is named as the search takes it. In a backward search that is against its true direction, and this type turns
/// it round.
/// </remarks>
internal sealed unsafe class HopGraph(PointSet set, Map map, WorkCounters counters)
{
    /// <summary>The most points of long range that a backward search holds against each block by themselves.</summary>
    private const int MostFarPoints = 256;

    private readonly Metric _metric = set.Metric;
    private readonly Veto _veto = new(set, counters);
    private readonly MapView _shapes = new(set, map);
    private readonly NeighbourRule _neighbours = new(set);
    private HopRules _rules;
    private NativeList<int> _farPoints;
    private Extent _freeEnds;
    private Guarantees _amongNeighbours;

    // The sum of the free ends' distances from a corner of the points' box.
    private double _freeEndDistance;

    public ref readonly HopRules Rules => ref _rules;

    public Guarantees Guarantees { get; private set; }

    public double Radius => _rules.Radius;

    public bool IsPlain => Guarantees == Guarantees.Plain;

    public bool IsBackward => _rules.Direction == Direction.Backward;

    public bool HasVeto => _veto.IsSet;

    /// <summary>The veto may allow a hop one way and not the other.</summary>
    public bool HasOneWayVeto => !_veto.IsSymmetric;

    /// <summary>The veto has answers from earlier calls.</summary>
    public bool HasEarlierVerdicts => _veto.HasEarlierVerdicts;

    /// <summary>
    /// Besides obstacles, only a veto forbids hops within reach, and it has no answers from earlier calls. So a search
    /// loses little if it takes each hop to be allowed until it asks.
    /// </summary>
    public bool HasOnlyFreshVeto => HasVeto && !HasEarlierVerdicts && !HasNeighbours && !(IsBackward && HasRanges)
        && (_rules.Withdrawn & Guarantees.OnlyObstaclesForbid) == 0;

    /// <summary>Hops must join nearest neighbours.</summary>
    public bool HasNeighbours => _neighbours.Stored is not null;

    /// <summary>The query has obstacles or zones, though perhaps none that a hop can meet.</summary>
    public bool DeclaresShapes => _shapes.HasObstacles || _shapes.HasZones;

    public bool HasObstacles { get; private set; }

    public bool HasZones { get; private set; }

    /// <summary>If the zones are just one cost grid, that; otherwise null.</summary>
    public Shape* OnlyCostGrid => HasZones ? map.Zones.OnlyGrid : null;

    /// <summary>If the stored obstacles are just one occupancy grid, and the query has none, that.</summary>
    public Shape* OnlyOccupancyGrid => HasObstacles && _rules.Map.OwnShapes == null ? map.Obstacles.OnlyGrid : null;

    /// <summary>
    /// After <see cref="TakeFreeEndsAnywhere"/>: the occupancy grid, if a hop between two places in the plane has no
    /// rule but that and the radius, and costs its length. Otherwise null.
    /// </summary>
    public CellGrid* SightGrid { get; private set; }

    public bool HasLinks { get; private set; }

    public bool HasRanges => _rules.FirstHopRange != 1 || _rules.Attributes.Ranges.InUse > 0;

    /// <summary>Some points are switched off, so that no route may arrive at them.</summary>
    public bool HasAvoided =>
        _rules.AvoidedIds.Count > 0 || (_rules.AvoidedCategories != 0 && _rules.Attributes.Categories.InUse > 0);

    /// <summary>No point's range is larger.</summary>
    public double MaxRange => _rules.Attributes.Ranges.Ceiling * Math.Max(1, _rules.FirstHopRange);

    /// <summary>No point's reach is longer.</summary>
    public double MaxReach { get; private set; }

    /// <summary>
    /// After <see cref="FindFarPoints"/>, no point's reach is longer but a first hop's and those of <see
    /// cref="FarPoints"/>.
    /// </summary>
    public double UsualReach { get; private set; }

    /// <summary>The few points whose ranges are far above all the others'. After a pause some may be gone.</summary>
    public ReadOnlySpan<int> FarPoints => _farPoints.Span;

    /// <summary>No hop within reach is longer. Unlike the reach, this is finite.</summary>
    public double LongestHop => Math.Min(MaxReach, 2 * (set.Tree.Diagonal() + _freeEndDistance));

    /// <summary>No hop costs more, with the stop before it.</summary>
    public double DearestHop => Math.Max(CostOf(LongestHop) * _shapes.FactorCeiling, HasLinks ? map.CostCeiling : 0)
        + _rules.HopCost + _rules.Attributes.Costs.Ceiling;

    /// <summary>About what a hop of the radius costs to travel, for searches that step by cost.</summary>
    public double CostScale =>
        _rules.Power == 1 ? Math.Min(Radius, Metric.Largest) : CostOf(Math.Min(Radius, LongestHop));

    /// <summary>Under <see cref="Guarantees.CostByLength"/>, the power of its length that a hop costs.</summary>
    public int WholePower => (int)_rules.Power;

    /// <summary>A radius times a factor, where 0 times infinity is 0.</summary>
    public static double Scaled(double radius, double factor) => factor == 0 ? 0 : radius * factor;

    /// <summary>Becomes the graph of some rules, and of a veto if there is one.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="arena">Memory that lasts for the call.</param>
    /// <param name="veto">The caller's veto.</param>
    /// <param name="canPause">Points may change before the call ends.</param>
    public void Start(in HopRules rules, Arena arena, in VetoTests veto = default, bool canPause = false)
    {
        _rules = rules;
        _freeEndDistance = 0;
        _farPoints = new(arena);
        _veto.Start(arena, veto, canPause);
        _neighbours.Start(rules.Neighbourhoods);
        _shapes.Start(rules.Map, arena);
        Refresh();
        CheckCosts();
        if (IsBackward)
        {
            FindFarPoints();
        }
    }

    /// <summary>Adds the rule of nearest neighbours, before any free end.</summary>
    public void Limit(Neighbourhoods neighbourhoods)
    {
        _rules = _rules with { Neighbourhoods = neighbourhoods };
        _neighbours.Start(neighbourhoods);
        Refresh();
    }

    /// <summary>Takes another radius, in a forward search.</summary>
    public void Resize(double radius)
    {
        Debug.Assert(!IsBackward);
        _rules = _rules with { Radius = radius };
        Refresh();
    }

    /// <summary>
    /// Takes hops another way from now on. A backward search cannot tell which hop is a route's first.
    /// </summary>
    public void Turn(Direction direction)
    {
        Debug.Assert(direction != Direction.Backward || _rules.FirstHopRange == 1);
        _rules = _rules with { Direction = direction };
        Refresh();
        if (IsBackward)
        {
            FindFarPoints();
        }
    }

    /// <summary>
    /// Whoever looks for the hops into a point must look as far as any point reaches. So a few that reach much farther
    /// than the rest are set apart.
    /// </summary>
    public void FindFarPoints()
    {
        Column<double> ranges = _rules.Attributes.Ranges;
        for (double usual = 1; 2 * usual <= ranges.Ceiling; usual *= 2)
        {
            _farPoints.Clear();
            if (ranges.TryListAbove(usual, MostFarPoints, ref _farPoints))
            {
                UsualReach = Scaled(Radius, usual);
                return;
            }
        }

        _farPoints.Clear();
        UsualReach = Scaled(Radius, ranges.Ceiling);
    }

    /// <summary>Has the veto asked again about each hop that it has judged.</summary>
    public void ForgetVerdicts() => _veto.Forget();

    /// <summary>For a search that never comes back to a refused hop: the veto need not remember them all.</summary>
    public void BoundVerdicts() => _veto.IsBounded = true;

    /// <summary>Takes note that the map, or what is stored with the points, may have changed in a pause.</summary>
    public void Resume()
    {
        Guarantees before = Guarantees;
        Refresh();
        Guarantees &= before;
    }

    /// <summary>Takes note of a free end.</summary>
    /// <param name="end">The end.</param>
    /// <param name="given">How the caller gave it, to show it so to the veto.</param>
    /// <param name="neighbourRadius">Under a rule of nearest neighbours, the distance to the last of its own.</param>
    public void AddFreeEnd(Stop end, ReadOnlySpan<double> given, double neighbourRadius)
    {
        _neighbours.AddFreeEnd(end, neighbourRadius);
        double* corners = stackalloc double[2 * _metric.Dimension];
        set.Tree.GetBounds(corners, corners + _metric.Dimension);
        if (_freeEndDistance == 0)
        {
            _freeEnds = Extent.Empty;
        }

        _freeEnds.Include(new(end.Point, end.Point, _metric.Dimension));
        _freeEndDistance +=
            Math.Max(set.Count == 0 ? 0 : Math.Sqrt(_metric.Squared(end.Point, new(corners))), double.Epsilon);
        _veto.NoteFreeEnd(end.Id, given);
        Refresh();
        CheckCosts();
    }

    /// <summary>
    /// For a call that judges single hops and makes no search: free ends may be anywhere, and need not be added.
    /// </summary>
    public void TakeFreeEndsAnywhere()
    {
        (HasObstacles, HasZones) = (_shapes.HasObstacles, _shapes.HasZones);
        _veto.HasMovingEnds = true;

        const Guarantees ByLengthAlone =
            Guarantees.PlainButForShapes & ~(Guarantees.Symmetric | Guarantees.WithinReach);
        bool isAlone = OnlyOccupancyGrid != null && !HasZones && Has(ByLengthAlone);
        SightGrid = isAlone && _metric.Dimension == 2 ? OnlyOccupancyGrid->Grid : null;
    }

    /// <summary>In such a call, tells the veto and the rule of nearest neighbours where a free end is now.</summary>
    public void MoveFreeEnd(Stop end, ReadOnlySpan<double> given, double neighbourRadius)
    {
        _neighbours.AddFreeEnd(end, neighbourRadius);
        _veto.NoteFreeEnd(end.Id, given);
    }

    [MethodImpl(AggressiveInlining)]
    public bool Has(Guarantees needed) => (Guarantees & needed) == needed;

    /// <summary>
    /// The same for a search that is given only the hops which the rule of nearest neighbours allows.
    /// </summary>
    public bool HasOnListedHops(Guarantees needed) => (_amongNeighbours & needed) == needed;

    /// <summary>Whatever the radius, no hop at a point is longer.</summary>
    public double NeighbourReach(int id) => _neighbours.ReachOf(id);

    /// <summary>What the radius is multiplied by for hops that leave a point.</summary>
    public double Range(int id, bool isFirstHop) =>
        _rules.Attributes.Ranges[id] * (isFirstHop ? _rules.FirstHopRange : 1);

    /// <summary>
    /// The longest hop that a search may take from a point; negative if it may take none, nor a link. Backward,
    /// the hops to <see cref="FarPoints"/> are not counted.
    /// </summary>
    public double Reach(int id, bool isFirstHop)
    {
        if (!IsBackward)
        {
            return double.MinNative(Scaled(Radius, Range(id, isFirstHop)), _neighbours.ReachOf(id));
        }

        return IsAvoided(id) ? -1 : double.MinNative(UsualReach, _neighbours.ReachOf(id));
    }

    /// <summary>The longest hop that a route may take from a point, if that hop is not its first.</summary>
    public double ForwardReach(int id) =>
        double.MinNative(Scaled(Radius, Range(id, isFirstHop: false)), _neighbours.ReachOf(id));

    /// <summary>Whether a hop within that reach is still too long: backward, its far end's range counts.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsTooLongFor(Stop to, double length) => IsBackward && length > ForwardReach(to.Id);

    /// <summary>Whether a point is switched off.</summary>
    public bool IsAvoided(int id) =>
        id >= 0 && (_rules.AvoidedIds[id] != 0 || (_rules.Attributes.Categories[id] & _rules.AvoidedCategories) != 0);

    /// <summary>The lanes of a block that hold a point at which a search may arrive.</summary>
    public uint OpenLanes(Block* block)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (block->Ids[lane] != Block.NoId && (IsBackward || !IsAvoided(block->Ids[lane])))
            {
                lanes |= 1u << lane;
            }
        }

        return lanes;
    }

    /// <summary>Looks up the shapes within a reach of a block, which makes judging its hops quicker.</summary>
    public Surroundings Survey(Block* block, double reach, bool withZones, Arena arena) =>
        HasObstacles || (withZones && HasZones)
            ? new Surveyor(set, _shapes).Survey(block, reach, withZones, arena)
            : default;

    /// <summary>An obstacle that a hop touches, or null.</summary>
    [MethodImpl(AggressiveInlining)]
    public Shape* FindBlocker(Point from, Point to, Locale locale = default) =>
        HasObstacles ? _shapes.FindBlocker(from, to, locale) : null;

    /// <inheritdoc cref="MapView.IsHidden"/>
    public bool IsHidden(Point eye, Point to, TouchedEdge* edge) => _shapes.IsHidden(eye, to, edge);

    public bool Touches(Shape* obstacle, Point from, Point to) => _shapes.Touches(obstacle, from, to);

    /// <inheritdoc cref="MapView.Touches(NearShape*, int, Point, Point)"/>
    public bool Touches(NearShape* obstacle, int lane, Point from, Point to) =>
        _shapes.Touches(obstacle, lane, from, to);

    /// <summary>Whether one obstacle surely touches every hop between two boxes.</summary>
    public bool AreScreened(Box box, Box other) => HasObstacles && _shapes.AreScreened(box, other);

    /// <summary>Whether no radius gives a route, as one obstacle shuts an end in. In doubt, it says no.</summary>
    public bool AreSeparated(Point from, Point to) => HasObstacles && !HasLinks && _shapes.AreSeparated(from, to);

    /// <summary>Whether a straight way meets no obstacle, and costs no more for a zone.</summary>
    public bool IsClearOfShapes(Point from, Point to) =>
        FindBlocker(from, to) == null && (!HasZones || _shapes.FactorOf(from, to) == 1);

    /// <summary>
    /// Whether a hop that is within reach is allowed, without asking the veto anything new: the verdict is unknown if
    /// it rests on that. Points that are switched off are the caller's to leave out.
    /// </summary>
    public Verdict Judge(Stop from, Stop to, Locale locale = default)
    {
        if (IsForbidden(from, to, locale))
        {
            return Verdict.Refused;
        }

        return IsBackward ? _veto.Known(to.Id, from.Id) : _veto.Known(from.Id, to.Id);
    }

    /// <summary>Asks for the memory that judging a stored point's hops will need.</summary>
    public void Prefetch(int id) => _veto.Prefetch(id);

    /// <summary>The same for one hop, under a veto.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch(Stop from, Stop to) =>
        _veto.Prefetch(IsBackward ? to.Id : from.Id, IsBackward ? from.Id : to.Id);

    /// <summary>Settles a verdict that was unknown. The caller's veto is asked once at most about each hop.</summary>
    public bool AskVeto(Stop from, Stop to) => IsBackward ? _veto.Passes(to, from) : _veto.Passes(from, to);

    /// <summary>Whether a hop that is within reach is allowed. This asks the veto if need be.</summary>
    public bool IsOpen(Stop from, Stop to, Locale locale = default) =>
        !IsForbidden(from, to, locale) && AskVeto(from, to);

    /// <summary>Whether the veto lets any hop start or end at a point. It is asked if need be.</summary>
    public bool AskVeto(Stop point) => _veto.PassesPoint(point);

    /// <summary>Whether a hop that is within reach is forbidden both ways, whatever the veto says.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsForbidden(Stop from, Stop to, Locale locale = default) =>
        !_neighbours.Allows(from, to) || FindBlocker(from.Point, to.Point, locale) != null;

    /// <summary>Whether a hop is allowed without a link, as far as can be told without asking the veto.</summary>
    public bool IsKnownAllowed(Stop from, Stop to, bool isFirstHop) =>
        _metric.Length(from.Point, to.Point) <= Reach(from.Id, isFirstHop) && Judge(from, to) == Verdict.Allowed;

    /// <summary>The links that a search can take from a point.</summary>
    [MethodImpl(AggressiveInlining)]
    public LinkWalk LinksFrom(int id) => Links(id, _rules.Direction);

    /// <summary>The links by which a search can come to a point.</summary>
    public LinkWalk LinksInto(int id) =>
        Links(id, _rules.Direction == Direction.BothWays ? Direction.BothWays : _rules.Direction ^ Direction.BothWays);

    /// <summary>The cheapest link that a search can take between two points, if there is one.</summary>
    public LinkStep? CheapestLink(int from, int to)
    {
        LinkStep? best = null;
        foreach (LinkStep link in LinksFrom(from))
        {
            if (link.To == to && !(link.Cost > best?.Cost))
            {
                best = link;
            }
        }

        return best;
    }

    /// <summary>What a hop from a point costs besides its travel. Stopping is paid for on leaving.</summary>
    public double Toll(int id, bool isStart) => _rules.HopCost + (isStart ? 0 : _rules.Attributes.Costs[id]);

    /// <summary>What it costs to travel a hop of a known length that is no link.</summary>
    [MethodImpl(AggressiveInlining)]
    public double TravelCost(Point from, Point to, double length, Locale locale = default) =>
        HasZones ? CostOf(length) * _shapes.FactorOf(from, to, locale) : CostOf(length);

    /// <summary>Writes what the zones multiply the costs of the hops to some lanes of a block's columns by.</summary>
    public void FindFactors(Point from, double* ends, uint lanes, Locale locale, double* factors) =>
        _shapes.FindFactors(from, ends, lanes, locale, factors);

    /// <summary>A lower bound on that cost.</summary>
    public double TravelWithoutZones(double length) => CostOf(length);

    /// <summary>
    /// What it costs to travel a hop that is no link, were the radius another; infinity if it is not allowed. This asks
    /// the veto if need be. Points that are switched off are the caller's to leave out.
    /// </summary>
    public double TravelWithin(double radius, Stop from, Stop to, bool isFirstHop)
    {
        Debug.Assert(!IsBackward);
        double length = _metric.Length(from.Point, to.Point);
        if (length > Scaled(radius, Range(from.Id, isFirstHop)) || !IsOpen(from, to))
        {
            return double.PositiveInfinity;
        }

        CheckCost(length);
        return TravelCost(from.Point, to.Point, length);
    }

    /// <summary>A lower bound on that cost for vector code, where <see cref="Guarantees"/> give no better.</summary>
    public CostFloor TravelFloor()
    {
        // A share of the longest hop is at most 1, so raising it to a higher power than the cost's only lowers it.
        double longest = LongestHop;
        int squarings = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(_rules.Power / 2)));
        return longest < Metric.Smallest
            ? default
            : new(CostOf(longest) * (1 - Margins.WithinFrame), 1 / (longest * longest), squarings);
    }

    [MethodImpl(AggressiveInlining)]
    private LinkWalk Links(int id, Direction direction) =>
        HasLinks ? new(map.Links, id, direction, _rules.Map.IgnoredLayers) : default;

    [MethodImpl(AggressiveInlining)]
    private double CostOf(double length) => _rules.Power == 1 ? length : Powers.Raise(length, _rules.Power);

    private void CheckCosts() => CheckCost(_rules.Power == 1 ? 0 : LongestHop);

    // A cost that overflowed would make an allowed hop look forbidden.
    private void CheckCost(double length)
    {
        if (_rules.Power != 1 && CostOf(length) > Metric.Largest)
        {
            throw new NotSupportedException(
                $"To the power {_rules.Power}, a hop of up to {length:G3} would cost over 1e150. "
                + "Use a larger unit of length, a smaller radius or a lower power.");
        }
    }

    private void Refresh()
    {
        bool meetsShapes = DeclaresShapes && CanMeetShapes();
        HasObstacles = meetsShapes && _shapes.HasObstacles;
        HasZones = meetsShapes && _shapes.HasZones;
        HasLinks = (map.Links.Layers.InUse & ~_rules.Map.IgnoredLayers) != 0;
        MaxReach = double.MinNative(Scaled(Radius, MaxRange), _neighbours.Longest);
        Guarantees = _amongNeighbours = FindGuarantees() & ~_rules.Withdrawn;
        if (HasNeighbours)
        {
            // A free end that lies on a stored point has other neighbours than that point has.
            Guarantees &= ~(Guarantees.EqualReach | Guarantees.OnlyObstaclesForbid | Guarantees.Unobstructed
                | (_freeEndDistance > 0 ? Guarantees.CopiesAreAlike : Guarantees.None));
        }
    }

    // Straight hops stay in the box around their ends. Arcs need not.
    private bool CanMeetShapes()
    {
        Extent ends = set.Tree.GetExtent();
        if (_freeEndDistance > 0)
        {
            ends.Include(_freeEnds);
        }

        return _metric.IsSphere || _shapes.HasShapesIn(ends);
    }

    // Each line says when one guarantee holds. A new rule must be added to every line that it breaks.
    private Guarantees FindGuarantees()
    {
        bool hasRanges = HasRanges;
        bool hasAvoided = HasAvoided;
        bool hasTolls = _rules.HopCost != 0 || _rules.Attributes.Costs.InUse > 0;
        bool onlyObstaclesForbid = !HasVeto && !(IsBackward && hasRanges);
        bool travelIsLength = _rules.Power == 1 && !HasZones && !HasLinks;
        return If(!hasRanges && !hasAvoided && _veto.IsSymmetric && !HasLinks, Guarantees.Symmetric)
            | If(!HasLinks, Guarantees.WithinReach)
            | If(!hasRanges && !(IsBackward && hasAvoided), Guarantees.EqualReach)
            | If(onlyObstaclesForbid, Guarantees.OnlyObstaclesForbid)
            | If(onlyObstaclesForbid && !HasObstacles, Guarantees.Unobstructed)
            | If(!HasVeto, Guarantees.CopiesAreAlike)
            | If(_rules.Power == 1, Guarantees.CostAtLeastLength)
            | If(_rules.Power == WholePower && !_rules.FewestHops, Guarantees.CostByLength)
            | If(!hasTolls, Guarantees.NoTolls)
            | If(travelIsLength, Guarantees.DirectHopIsBest)
            | If(travelIsLength && !hasTolls, Guarantees.CostIsLength)
            | If(_metric.Space.IsPlain, Guarantees.PlainSpace);

        static Guarantees If(bool holds, Guarantees guarantee) => holds ? guarantee : Guarantees.None;
    }
}
