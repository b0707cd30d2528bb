using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>What became of a search for a route, whose stops are in the route buffer.</summary>
internal readonly record struct Outcome(
    RouteStatus Status, RouteProof Proof, double Length, double Cost, double LowerBound)
{
    public static Outcome NoRoute(RouteProof proof, double lowerBound) =>
        new(RouteStatus.Unreachable, proof, double.PositiveInfinity, double.PositiveInfinity, lowerBound);
}

/// <summary>
/// One route: leg by leg through its waypoints, or between the nearest of several ends. It can pause, and go on after
/// points change.
/// </summary>
internal sealed unsafe class WaypointRoute
{
    private readonly SearchContext _context;
    private readonly Runner _runner;
    private readonly RouteBuffer _route;
    private readonly RouteFinisher _finisher;
    private readonly Trail _trail;
    private readonly Smoother _smoother;

    // The source, the waypoints and the target, and how often each one's id had been given out again at the start.
    private readonly RouteBuffer _ends;
    private NativeList<uint> _reuses;
    private (Ends From, Ends To) _several; // where there are no such ends
    private long _version;
    private long _removals; // the calls that had removed points when its ends were last looked at
    private int _leg;
    private int _settled; // stops of finished legs, with the start of this one
    private double _settledCost;
    private bool _isLegOpen;
    private bool _isApproximate;
    private bool _hasVetoChanged;
    private bool _onlyCost;
    private bool _isSmoothed;

    public WaypointRoute(SearchContext context, Runner runner)
    {
        (_context, _runner) = (context, runner);
        _route = new(context.Set.Metric.Dimension);
        _ends = new(context.Set.Metric.Dimension);
        _finisher = new(context, _route);
        _trail = new(context, _route, _finisher);
        _smoother = new(context, _route);
        Abandon();
    }

    /// <summary>The stops of the last route.</summary>
    public RouteBuffer Route => _route;

    public RouteFinisher Finisher => _finisher;

    public bool IsPaused { get; private set; }

    /// <summary>For a route between one source and one target: their ids, which are negative if free.</summary>
    public (int From, int To) EndIds => (_ends[0].Id, _ends[_ends.Count - 1].Id);

    private bool HaveChanged => _version != _context.Set.Version || _hasVetoChanged;

    private Ends LegStart => _ends.Count == 0 ? _several.From : new(End(_leg));

    private Ends LegEnd => _ends.Count == 0 ? _several.To : new(End(_leg + 1));

    private double Limit => _context.Settings.Limit;

    // Generous by the rounding of the legs so far: the whole route is held against the limit at the end.
    private double LimitLeft => Math.Max(0, Limit - (_settledCost * (1 - Margins.Frame)));

    /// <summary>Forgets the last route, whose memory has been taken back.</summary>
    public void Abandon()
    {
        IsPaused = false;
        _route.Start(_context.CallMemory);
        _ends.Start(_context.CallMemory);
        _reuses = new(_context.CallMemory);
        _finisher.Start();
    }

    /// <summary>Takes note that the veto of a paused search may no longer say what it did.</summary>
    public void ForgetVerdicts()
    {
        if (IsPaused && _context.Graph.HasVeto)
        {
            _context.Graph.ForgetVerdicts();
            _route.DoubtFrom(0);
            _hasVetoChanged = true;
        }
    }

    /// <summary>Starts the best of the routes from any source to any target.</summary>
    public void Start(in Ends from, in Ends to)
    {
        _several = (from, to);
        _trail.Start();
        StartAfresh(onlyCost: false);
    }

    /// <summary>Starts a route. If only its cost is wanted, a search may leave out the stops.</summary>
    public void Start(Stop from, ReadOnlySpan<long> via, Stop to, bool onlyCost)
    {
        _ends.Truncate(0);
        _ends.Add(from);
        foreach (long id in via)
        {
            _ends.Add(_context.StopAt((int)id));
        }

        _ends.Add(to);
        _reuses.Clear();
        _route.Truncate(0);
        _route.Add(from);
        if (_context.Settings.CanPause)
        {
            _trail.Start();
            _trail.NoteFrom(0);
            for (int i = 0; i < _ends.Count; i++)
            {
                _reuses.Add(_context.Set.Attributes.Reuses[_ends[i].Id]);
            }
        }

        StartAfresh(onlyCost && via.IsEmpty && !_context.Settings.LimitsHops && !_context.Settings.Smooth);
    }

    /// <summary>Finds a whole route, with its stops.</summary>
    public Outcome Find(Stop from, ReadOnlySpan<long> via, Stop to)
    {
        Start(from, via, to, onlyCost: false);
        return Advance(0);
    }

    /// <summary>Goes on until so many more points are scanned, or to the end if that is 0.</summary>
    public Outcome Advance(long budget)
    {
        Outcome outcome = Search(budget);
        _isSmoothed = _context.Settings.Smooth && !IsPaused && _route.Count > 0 && outcome.Proof != RouteProof.Stale;
        if (!_isSmoothed)
        {
            return outcome;
        }

        // Rounding alone may have made it dearer.
        (double length, double cost) = _smoother.Smooth(_finisher, _ends);
        cost = Math.Min(cost, outcome.Cost);
        double bound = outcome.Status == RouteStatus.Found ? Math.Min(outcome.LowerBound, cost) : outcome.LowerBound;
        return outcome with { Length = length, Cost = cost, LowerBound = bound };
    }

    /// <summary>Why the last route, which is unreachable, is so.</summary>
    public NoRouteCause Explain()
    {
        if (_ends.Count == 0)
        {
            return NoRouteCause.Searched(_context.Settings, -1);
        }

        if (HaveChanged && AnEndWasRemoved())
        {
            return NoRouteCause.None;
        }

        // A route that was found, but is over the limit, has finished all of its legs.
        int leg = Math.Min(_leg, _ends.Count - 2);
        NoRouteCause cause =
            leg == _leg ? NoRouteCause.AtEnds(_context.Graph, End(leg), End(leg + 1), leg) : NoRouteCause.None;
        return cause != NoRouteCause.None ? cause : NoRouteCause.Searched(_context.Settings, leg + 1);
    }

    /// <summary>Writes, for each hop from one on, the id of the link that it takes, or -1.</summary>
    public void ListLinks(Span<long> links, int first)
    {
        if (!_isSmoothed)
        {
            _finisher.ListLinks(links, first);
            return;
        }

        for (int hop = first; hop < links.Length; hop++)
        {
            links[hop] = _smoother.LinkOf(hop);
        }
    }

    private void StartAfresh(bool onlyCost)
    {
        _version = _context.Set.Version;
        _removals = _context.Set.Changes.Removals;
        _leg = 0;
        _settled = 1;
        _settledCost = 0;
        _isLegOpen = _hasVetoChanged = _isApproximate = false;
        _onlyCost = onlyCost;
    }

    private Outcome Search(long budget)
    {
        long scanned = _context.Counters.PointsScanned;
        long until = budget == 0 || budget > long.MaxValue - scanned ? long.MaxValue : scanned + budget;
        IsPaused = false;
        if (HaveChanged)
        {
            if (_removals != _context.Set.Changes.Removals && AnEndWasRemoved())
            {
                return NoRoute();
            }

            _removals = _context.Set.Changes.Removals;
            _context.Graph.Resume();
            _trail.Resume();
        }

        if (_isLegOpen)
        {
            _runner.Resume(LegStart, LegEnd);
        }

        for (; _leg < Math.Max(_ends.Count - 1, 1); _leg++)
        {
            RouteStatus status = SearchLeg(until);
            IsPaused = _isLegOpen = status == RouteStatus.Paused;
            if (status != RouteStatus.Found)
            {
                return Unfinished(status);
            }

            if (_route.Count == 0)
            {
                return new(status, RouteProof.Proven, double.NaN, _runner.Cost, _runner.Cost);
            }

            _finisher.FinishLeg(_settled - 1, _settled - 1);
            if (_route.Count - 1 > _context.Settings.MaxHops && !TryWithFewerHops())
            {
                return NoRoute();
            }

            _trail.NoteFrom(_context.Settings.CanPause ? _settled - 1 : _route.Count);
            _settled = _route.Count;
            bool goesOn = _settled > 1 && _leg + 2 < _ends.Count;
            _settledCost = goesOn ? _finisher.Measure().Cost + _context.Set.Attributes.Costs[_ends[_leg + 1].Id] : 0;
        }

        return Conclude();
    }

    private RouteStatus SearchLeg(long untilScanned)
    {
        if (!_isLegOpen)
        {
            // Each search adds the leg's start again.
            _route.Truncate(_settled - 1);
            ref Request request = ref _ends.Count == 0
                ? ref _runner.Ask(Wanted.Route, _several.From, _several.To, _onlyCost)
                : ref _runner.Ask(End(_leg), End(_leg + 1), _onlyCost);
            request.Limit = LimitLeft;
            request.IsLaterLeg = _settled > 1;
            request.LimitsHops &= !request.IsPair;
            if (request.IsPair && request.From.Only.Id == request.To.Only.Id)
            {
                _route.Add(request.From.Only);
                return RouteStatus.Found;
            }

            if (request.From.Count == 0 || request.To.Count == 0)
            {
                return RouteStatus.Unreachable;
            }
        }

        Progress progress = _runner.Advance(untilScanned);
        _isApproximate |= _runner.IsApproximate;
        return progress == Progress.Done ? RouteStatus.Found
            : progress == Progress.Working ? RouteStatus.Paused
            : RouteStatus.Unreachable;
    }

    // A limit on hops goes with no waypoint, so the leg is the whole route.
    private bool TryWithFewerHops()
    {
        _route.Truncate(0);
        _runner.Ask(Wanted.Route, LegStart, LegEnd, onlyCosts: false);
        if (_runner.Advance() != Progress.Done)
        {
            return false;
        }

        _finisher.FinishLeg(0, 0);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private Stop End(int index) => _ends[index].IsFree ? _ends[index] : _context.StopAt(_ends[index].Id);

    private bool AnEndWasRemoved()
    {
        for (int i = 0; i < _ends.Count; i++)
        {
            int id = _ends[i].Id;
            if (id >= 0 && (!_context.Set.Contains(id) || _reuses[i] != _context.Set.Attributes.Reuses[id]))
            {
                return true;
            }
        }

        return false;
    }

    private Outcome Conclude()
    {
        RouteProof proof = Verify();
        (double length, double cost) = _finisher.Measure();
        if (HaveChanged)
        {
            return new(RouteStatus.Found, cost <= Limit ? proof : RouteProof.Stale, length, cost, 0);
        }

        if (cost <= Limit)
        {
            double bound = _isApproximate ? cost / (1 + _context.Settings.Tolerance) : cost;
            return new(RouteStatus.Found, proof, length, cost, bound);
        }

        // It is over the limit by rounding, or was found by a method that does not heed the limit.
        if (!_context.Settings.Partial)
        {
            return NoRoute();
        }

        (length, cost) = CutToLimit();
        return new(RouteStatus.Unreachable, proof, length, cost, Limit);
    }

    // Drops a partial route's last stops until it is within the limit. Those of finished legs are needed to go on.
    private (double Length, double Cost) CutToLimit()
    {
        (double length, double cost) = _finisher.Measure();
        while (cost > Limit && _route.Count > (IsPaused ? _settled : 1))
        {
            _route.Truncate(_route.Count - 1);
            (length, cost) = _finisher.Measure();
        }

        return (length, cost);
    }

    private Outcome Unfinished(RouteStatus status)
    {
        if (!IsPaused && !_context.Settings.Partial)
        {
            return NoRoute();
        }

        if (_route.Count < _settled && (IsPaused || !_runner.TryTraceNearest()))
        {
            _route.Add(_ends.Count == 0 ? _several.From.StopAt(0, _context) : _ends[_leg]);
        }

        if (IsPaused)
        {
            _runner.LeadToClosest(_trail, _settled - 1);
        }
        else
        {
            _finisher.FinishLeg(_settled - 1, _settled - 1);
        }

        RouteProof proof = HaveChanged && !IsPaused ? RouteProof.Stale : Verify();
        (double length, double cost) = CutToLimit();
        return new(status, proof, length, cost, BoundSoFar());
    }

    private double BoundSoFar()
    {
        if (HaveChanged || (IsPaused && _context.Graph.Rules.FewestHops))
        {
            return 0;
        }

        return IsPaused ? (_settledCost / (1 + _context.Settings.Tolerance)) + _runner.LowerBound : Limit;
    }

    private Outcome NoRoute()
    {
        _route.Truncate(0);
        return HaveChanged ? Outcome.NoRoute(RouteProof.Stale, 0) : Outcome.NoRoute(RouteProof.Proven, Limit);
    }

    private RouteProof Verify()
    {
        if (!HaveChanged)
        {
            return RouteProof.Proven;
        }

        return _finisher.StillHolds(isFinal: !IsPaused) ? RouteProof.Valid : RouteProof.Stale;
    }
}
