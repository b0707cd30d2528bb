using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>What became of a journey, whose stops are on the workspace's trail.</summary>
internal readonly record struct Outcome(
    RouteStatus Status, RouteProof Proof, double Length, double Cost, double LowerBound);

/// <summary>One route, leg by leg through its waypoints. It can pause, and go on after points change.</summary>
internal sealed unsafe class Journey(Planner planner)
{
    private readonly Workspace _space = planner.Space;
    private readonly Metric _metric = planner.Space.Set.Metric;

    // The source, the waypoints and the target, and how often each one's id had been removed at the start.
    private readonly Trail _ends = new(planner.Space.Set.Metric.Dimension);
    private NativeList<uint> _removals;
    private long _version;
    private int _leg;
    private int _settled; // stops of finished legs, with the start of this one
    private double _settledCost;
    private bool _isLegOpen;
    private bool _wasLenient;

    public bool IsPaused { get; private set; }

    private bool HaveChanged => _version != _space.Set.Version;

    // Generous by the rounding of the legs so far: the whole route is held against the limit at the end.
    private double LimitLeft => Math.Max(0, planner.Settings.Limit - (_settledCost * (1 - 1e-13)));

    /// <summary>Forgets the last journey, whose memory has been taken back.</summary>
    public void Abandon()
    {
        IsPaused = false;
        _ends.Start(_space.Session);
        _removals = new(_space.Session);
    }

    public void Start(Stop from, ReadOnlySpan<long> via, Stop to)
    {
        _ends.Truncate(0);
        _ends.Add(from);
        foreach (long id in via)
        {
            _ends.Add(_space.StopAt((int)id));
        }

        _ends.Add(to);
        _removals.Clear();
        for (int i = 0; planner.Settings.IsSliced && i < _ends.Count; i++)
        {
            _removals.Add(_space.Set.Attributes.Removals[_ends[i].Id]);
        }

        (_version, _leg, _settled, _settledCost, _isLegOpen, _wasLenient) = (_space.Set.Version, 0, 1, 0, false, false);
        _space.Trail.Add(from);
    }

    /// <summary>Goes on until so many more points are scanned, or to the end if that is 0.</summary>
    public Outcome Advance(long budget)
    {
        (Trail trail, PairSearch pair) = (_space.Trail, planner.Pair);
        long scanned = _space.Meter.PointsScanned;
        long until = budget == 0 || budget > long.MaxValue - scanned ? long.MaxValue : scanned + budget;
        IsPaused = false;
        if (HaveChanged && AnEndWasRemoved())
        {
            return NoRoute();
        }

        if (_isLegOpen)
        {
            pair.Resume(HaveChanged);
        }

        for (; _leg + 1 < _ends.Count; _leg++)
        {
            // Each search adds the leg's start again.
            trail.Truncate(_settled - 1);
            RouteStatus status = _isLegOpen
                ? RouteStatus.Paused
                : pair.Start(End(_leg), End(_leg + 1), LimitLeft, _settled == 1);
            status = status == RouteStatus.Paused ? pair.Advance(until) : status;
            IsPaused = _isLegOpen = status == RouteStatus.Paused;
            _wasLenient |= pair.WasLenient;
            if (status != RouteStatus.Found)
            {
                return Unfinished(status);
            }

            FinishLeg();
            _settled = trail.Count;
            bool goesOn = _settled > 1 && _leg + 2 < _ends.Count;
            _settledCost = goesOn ? Measure().Cost + _space.Set.Attributes.Costs[_ends[_leg + 1].Id] : 0;
        }

        return Conclude();
    }

    /// <summary>The outcome of a route that another search has added to the empty trail, backward.</summary>
    public Outcome Adopt(bool wasLenient)
    {
        (_version, _settled, _wasLenient) = (_space.Set.Version, 1, wasLenient);
        FinishLeg();
        return Conclude();
    }

    private Stop End(int index) => _ends[index].IsFree ? _ends[index] : _space.StopAt(_ends[index].Id);

    private bool AnEndWasRemoved()
    {
        for (int i = 0; i < _ends.Count; i++)
        {
            if (_removals[i] != _space.Set.Attributes.Removals[_ends[i].Id])
            {
                return true;
            }
        }

        return false;
    }

    // Turns the leg round, and drops each stop that the route can hop past: by the triangle inequality, and as no cost
    // is negative, that never costs more.
    private void FinishLeg()
    {
        Trail trail = _space.Trail;
        int start = _settled - 1;
        trail.ReverseFrom(start);
        int kept = start;
        for (int next = start + 1; next < trail.Count; next++)
        {
            while (kept > start && _space.Rules.IsKnownAllowed(trail[kept - 1], trail[next], kept == 1))
            {
                kept--;
            }

            if (++kept != next)
            {
                trail.Set(kept, trail[next]);
            }
        }

        trail.Truncate(kept + 1);
    }

    private Outcome Conclude()
    {
        RouteProof proof = Verify();
        (double length, double cost) = Measure();
        if (cost <= planner.Settings.Limit || HaveChanged)
        {
            double bound = HaveChanged ? 0 : _wasLenient ? cost / (1 + planner.Settings.Tolerance) : cost;
            proof = cost <= planner.Settings.Limit ? proof : RouteProof.Stale;
            return new(RouteStatus.Found, proof, length, cost, bound);
        }

        // Over the limit by rounding, or found by a method that does not heed it.
        if (!planner.Settings.Partial)
        {
            return NoRoute();
        }

        (length, cost) = CutToLimit();
        return new(RouteStatus.Unreachable, proof, length, cost, planner.Settings.Limit);
    }

    // Drops a partial route's last stops until it is within the limit. Those of finished legs are needed to go on.
    private (double Length, double Cost) CutToLimit()
    {
        (double length, double cost) = Measure();
        while (cost > planner.Settings.Limit && _space.Trail.Count > (IsPaused ? _settled : 1))
        {
            _space.Trail.Truncate(_space.Trail.Count - 1);
            (length, cost) = Measure();
        }

        return (length, cost);
    }

    private Outcome Unfinished(RouteStatus status)
    {
        BlockSearch blocks = planner.Blocks;
        int mark = status == RouteStatus.Paused ? blocks.Closest
            : planner.Settings.Partial ? planner.Pair.NearestReached(_ends[_leg + 1].Point)
            : Tile.NoParent;
        if (mark != Tile.NoParent)
        {
            blocks.TraceBack(mark, _space.Trail);
        }
        else if (status == RouteStatus.Paused || planner.Settings.Partial)
        {
            _space.Trail.Add(_ends[_leg]);
        }
        else
        {
            return NoRoute();
        }

        FinishLeg();
        RouteProof proof = HaveChanged && status == RouteStatus.Unreachable ? RouteProof.Stale : Verify();
        (double length, double cost) = CutToLimit();
        double bound = HaveChanged ? 0
            : status == RouteStatus.Unreachable ? planner.Settings.Limit
            : _space.Rules.FewestHops ? 0
            : (_settledCost / (1 + planner.Settings.Tolerance)) + blocks.LowerBound;
        return new(status, proof, length, cost, bound);
    }

    private Outcome NoRoute()
    {
        _space.Trail.Truncate(0);
        RouteProof proof = HaveChanged ? RouteProof.Stale : RouteProof.Proven;
        const double Infinity = double.PositiveInfinity;
        return new(RouteStatus.Unreachable, proof, Infinity, Infinity, HaveChanged ? 0 : planner.Settings.Limit);
    }

    private (double Length, double Cost) Measure()
    {
        Trail trail = _space.Trail;
        (double length, double cost) = (0, 0);
        bool isPlain = _space.Rules.IsPlain;
        for (int i = 1; i < trail.Count; i++)
        {
            double hop = _metric.Length(trail[i - 1].Point, trail[i].Point);
            length += hop;
            cost = (isPlain ? cost : cost + _space.Rules.Toll(trail[i - 1].Id, i == 1)) + hop;
        }

        return (length, cost);
    }

    // After a change, moves the trail to where its points are now, and checks each hop again.
    private RouteProof Verify()
    {
        if (!HaveChanged)
        {
            return RouteProof.Proven;
        }

        (Trail trail, PointSet set, Rules rules) = (_space.Trail, _space.Set, _space.Rules);
        bool holds = true;
        for (int i = 0; i < trail.Count; i++)
        {
            int id = trail[i].Id;
            if (id >= 0 && !set.Contains(id))
            {
                holds = false;
            }
            else if (id >= 0)
            {
                trail.Set(i, _space.StopAt(id));
            }

            holds &= i == 0 || (!rules.IsAvoided(id) && rules.IsKnownAllowed(trail[i - 1], trail[i], i == 1));
        }

        return holds ? RouteProof.Valid : RouteProof.Stale;
    }
}
