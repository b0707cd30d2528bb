using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Planning;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Connectivity;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>
/// The one loop that answers a request. It runs the search that the <see cref="Planner"/> picks, asks again if that
/// gives up, shares the work with the island check, and pauses when a budget is spent.
/// </summary>
internal sealed unsafe class Runner : IDriver
{
    private readonly Worker _worker;
    private readonly SearchContext _context;
    private readonly LabelStore _labels;
    private readonly BlockSearch _blocks;
    private TankRoute? _tanks;
    private Request _request;
    private Choice _choice;
    private State _state;
    private bool _isReversed;
    private int _routeStart;
    private long _version;

    private Runner(Worker worker)
    {
        (_worker, _context) = (worker, worker.Context);
        _blocks = worker.Blocks;
        _labels = _blocks.Labels;
        Planner = new(worker);
        Island = new(_context, worker.Flood);
        Listing = new(worker);
        Field = new(_context.Memory);
        Routes = new(_context, this);
        Fields = new(_context, this);
        _request.Route = Routes.Route;
    }

    private enum State
    {
        /// <summary>No search has the request.</summary>
        Idle,

        /// <summary>One is chosen, and waits for its part to catch up.</summary>
        Chosen,

        /// <summary>One has begun, and may have ended.</summary>
        Begun,
    }

    public Planner Planner { get; }

    public IslandCheck Island { get; }

    public HopListing Listing { get; }

    public Field Field { get; }

    public WaypointRoute Routes { get; }

    public FieldQuery Fields { get; }

    public TankRoute Tanks => _tanks ??= new(_worker, this);

    /// <summary>Whether the search is allowed to overshoot.</summary>
    public bool IsApproximate => _choice.Plan.IsAimed && _context.Settings.Tolerance > 0;

    /// <inheritdoc cref="ISearch.Cost"/>
    public double Cost => _request.OnlyCosts ? _choice.Search.Cost : double.NaN;

    /// <summary>While the search is paused, no route costs less.</summary>
    public double LowerBound => HasLabels ? _blocks.LowerBound : 0;

    // Only the block search can tell how far it has come.
    private bool HasLabels => _state == State.Begun && _choice.Search == Planner.Blocks;

    /// <summary>A worker's own runner.</summary>
    public static Runner Of(Worker worker) => (Runner)(worker.Driver ??= new Runner(worker));

    public void Forget()
    {
        _state = State.Idle;
        Routes.Abandon();
        Fields.Abandon();
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose()
    {
        Listing.Dispose();
        Field.Dispose();
        _tanks?.Dispose();
    }

    /// <summary>Takes on a request for a route between two stops.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref Request Ask(Stop from, Stop to, bool onlyCosts)
    {
        _request.From.Become(from);
        _request.To.Become(to);
        return ref Ask(Wanted.Route, onlyCosts);
    }

    /// <summary>Takes on a request under the query's limits. The caller may add to it before it advances.</summary>
    public ref Request Ask(Wanted wanted, in Ends from, in Ends to, bool onlyCosts)
    {
        _request.From = from;
        _request.To = to;
        return ref Ask(wanted, onlyCosts);
    }

    /// <summary>Works until the request is answered, or is still working when so many points are scanned.</summary>
    public Progress Advance(long untilScanned = long.MaxValue)
    {
        while (true)
        {
            if (_state == State.Idle && !Planner.TryNext(_request, ref _choice))
            {
                return Progress.GaveUp;
            }

            _state = _state == State.Idle ? State.Chosen : _state;
            if (_state == State.Chosen && _choice.Plan.Part?.CatchUp(_context.Counters, untilScanned) == false)
            {
                return Progress.Working;
            }

            Progress progress = _state == State.Chosen ? Begin() : Progress.Working;
            progress = progress == Progress.Working ? Run(untilScanned) : progress;
            if (progress == Progress.Done && _isReversed)
            {
                _request.Route.ReverseFrom(_routeStart);
            }

            if (progress != Progress.GaveUp)
            {
                return progress;
            }

            _request.Route.Truncate(_routeStart);
            _state = State.Idle;
        }
    }

    /// <summary>Carries on after a pause, with the ends where they are now.</summary>
    public void Resume(in Ends from, in Ends to)
    {
        bool hasChanged = _version != _context.Set.Version;
        _version = _context.Set.Version;
        (_request.From, _request.To) = (from, to);
        if (_state != State.Begun || !_choice.Search.TryResume())
        {
            _request.Route.Truncate(_routeStart);
            Restart();
            _choice.AvoidsParts = hasChanged;
        }
        else if (hasChanged && _choice.ChecksIsland)
        {
            Island.Resume(from.Only, to.Only);
        }
    }

    /// <summary>After a field or a row is done: adds some more of it, and returns false at its end.</summary>
    public bool ListMore(Field field) => _choice.Search.ListMore(_request, field);

    /// <summary>Has the last leg of a trail lead as far toward the target as a paused search has come.</summary>
    public void LeadToClosest(Trail trail, int legStart)
    {
        if (HasLabels && !_blocks.Closest.IsNone)
        {
            trail.LeadTo(_labels, _blocks.Closest, legStart);
        }
    }

    /// <summary>
    /// After a search that found nothing: adds, backward, the way to the nearest point to the target.
    /// </summary>
    public bool TryTraceNearest()
    {
        LabelRef best = HasLabels && _blocks.Nearest.IsWatching ? _blocks.Nearest.Find() : LabelRef.None;
        _labels.TraceBack(best, _request.Route);
        return !best.IsNone;
    }

    /// <inheritdoc cref="ISearch.ListReached"/>
    public void ListReached(ref NativeList<long> ids) =>
        (_state == State.Begun ? _choice.Search : null)?.ListReached(ref ids);

    [MethodImpl(AggressiveInlining)]
    private ref Request Ask(Wanted wanted, bool onlyCosts)
    {
        (_request.Wanted, _request.OnlyCosts) = (wanted, onlyCosts);
        _request.Limit = _context.Settings.Limit;
        _request.LimitsHops = _context.Settings.LimitsHops;
        _request.IsLaterLeg = _request.CountsHops = false;
        _routeStart = _request.Route.Count;
        Restart();
        return ref _request;
    }

    [MethodImpl(AggressiveInlining)]
    private void Restart()
    {
        _choice = default;
        _state = State.Idle;
        _isReversed = false;
        _version = _context.Set.Version;
        _request.Straight =
            _request.IsPair ? _context.Set.Metric.Length(_request.From.Only.Point, _request.To.Only.Point) : 0;
    }

    private Progress Begin()
    {
        WorkCounters counters = _context.Counters;
        if (_choice.IsReversed != _isReversed)
        {
            Debug.Assert(_context.Graph.Has(Guarantees.Symmetric));
            (_request.From, _request.To, _isReversed) = (_request.To, _request.From, !_isReversed);
        }

        if (_choice.ChecksIsland && _choice.Plan.FromBothEnds)
        {
            Island.StartAtSource(_request.From.Only, _request.To.Only, _request.Straight);
        }
        else if (_choice.ChecksIsland)
        {
            Island.Start(_request.From.Only, _request.To.Only, !_request.IsLaterLeg);
        }

        int passes = counters.Passes;
        _state = State.Begun;
        Progress progress = _choice.Search.Begin(_request, _choice.Plan);
        if (progress != Progress.GaveUp || counters.Passes > passes)
        {
            counters.Searches |= _choice.Search.Name;
        }

        return progress;
    }

    private Progress Run(long untilScanned)
    {
        // A paused route has shown its way so far, which is no part of the result.
        int shown = _request.Route.Count;
        Progress progress;
        while ((progress = _choice.Search.Run(
            _request, untilScanned, _choice.ChecksIsland ? Island.NextTurn : long.MaxValue)) == Progress.Working)
        {
            if (_context.Settings.CanPause && _context.Counters.PointsScanned >= untilScanned)
            {
                return progress;
            }

            if (!Island.TakeTurn())
            {
                continue;
            }

            if (!_context.Settings.Partial)
            {
                return Progress.Unreachable;
            }

            if (!HasLabels)
            {
                return Progress.GaveUp;
            }

            Planner.Blocks.TurnToward(Island.FindNearestLeft(), _request, _choice.Plan);
        }

        _request.Route.Remove(_routeStart, shown);
        return progress;
    }
}
