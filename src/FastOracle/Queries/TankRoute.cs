using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Guided;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>
/// A route that never runs dry. It tries the best route without a tank, then the <see cref="StationSearch"/>, and then
/// the <see cref="FuelSearch"/>. The stops end up in the runner's route buffer.
/// </summary>
internal sealed class TankRoute : IDisposable
{
    private readonly SearchContext _context;
    private readonly WaypointRoute _routes;
    private readonly Arena _arena; // for one route, through all of its searches
    private readonly Guide _guide;
    private readonly StationSearch _byStations;
    private readonly FuelSearch _byFuel;
    private NativeList<double> _fuel;

    public TankRoute(Worker worker, Runner runner)
    {
        (_context, _routes) = (worker.Context, runner.Routes);
        _arena = new(_context.Memory);
        _guide = new(_context, worker.Blocks, worker.Wave);
        _byStations = new(worker, runner, _guide, _arena);
        _byFuel = new(_context, _guide);
    }

    /// <summary>What is left on arrival at each stop of the last route.</summary>
    public ReadOnlySpan<double> Fuel => _fuel.Span;

    /// <summary>The tank alone is why the last query had no route.</summary>
    public bool RanDry { get; private set; }

    private double Tank => _context.Settings.Tank;

    public Outcome Find(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations)
    {
        _arena.Reset();
        (_fuel, RanDry) = (new(_arena), false);
        Outcome best = _routes.Find(from, via, to);
        if (best.Status != RouteStatus.Found || Gauge(stations))
        {
            return best;
        }

        _guide.Begin(from, to);
        var stops = new NativeList<Stop>(_arena);
        Progress progress = Progress.GaveUp;
        if (via.IsEmpty && _byStations.Serves(stations))
        {
            progress = _byStations.Find(from, to, stations, best.Cost, ref stops);
        }
        else if (via.IsEmpty)
        {
            _guide.Sharpen(best.Cost, Guide.NearlyRight, _arena);
        }

        if (progress == Progress.Done
            || (progress == Progress.GaveUp && _byFuel.TryRoute(from, via, to, stations, ref stops)))
        {
            Tidy(stops.Span, via, stations);
            Gauge(stations);
            (double length, double cost) = _routes.Finisher.Measure();
            if (cost <= _context.Settings.Limit)
            {
                return new(RouteStatus.Found, RouteProof.Proven, length, cost, cost);
            }
        }

        _routes.Route.Truncate(0);
        _fuel.Clear();
        RanDry = true;
        return Outcome.NoRoute(RouteProof.Proven, _context.Settings.Limit);
    }

    /// <summary>The least tank that gives a route; infinity if none does.</summary>
    public double LeastTank(Stop from, ReadOnlySpan<long> via, Stop to, in Stations stations)
    {
        _guide.Begin(from, to);
        return _routes.Find(from, via, to).Status == RouteStatus.Found
            ? _byFuel.LeastTank(from, via, to, stations)
            : double.PositiveInfinity;
    }

    /// <summary>Gives back its memory. It can still be used.</summary>
    public void Dispose() => _arena.Dispose();

    private bool Refills(Stop stop, in Stations stations) =>
        !stop.IsFree && stations.Has(_context.Set.Tree.SlotOf(stop.Id));

    // Every search adds these up in this order, so all agree on a hop that empties the tank exactly.
    private double BurntAfter(double burnt, int hop) =>
        burnt + _context.Graph.Rules.HopCost + _routes.Finisher.Travel(hop, hop + 1).Cost;

    // Lists the fuel at each stop, and says whether it lasts. Dropping a needless stop may cost a rounding more.
    private bool Gauge(in Stations stations)
    {
        _fuel.Clear();
        _fuel.Add(Tank);
        (double burnt, bool lasts) = (0, true);
        for (int hop = 0; hop + 1 < _routes.Route.Count; hop++)
        {
            burnt = BurntAfter(Refills(_routes.Route[hop], stations) ? 0 : burnt, hop);
            lasts &= burnt <= Tank;
            _fuel.Add(Math.Max(Tank - burnt, 0));
        }

        return lasts;
    }

    // Drops the needless stops, but keeps the waypoints and the refills that the route cannot do without.
    private void Tidy(Span<Stop> stops, ReadOnlySpan<long> via, in Stations stations)
    {
        _routes.Route.Truncate(0);
        foreach (Stop stop in stops)
        {
            _routes.Route.Add(stop);
        }

        var kept = new NativeList<int>(_arena);
        (int station, double sinceStation, double sinceKept) = (0, 0, 0);
        for (int i = 0; i < stops.Length; i++)
        {
            if (i > 0)
            {
                (sinceStation, sinceKept) = (BurntAfter(sinceStation, i - 1), BurntAfter(sinceKept, i - 1));
            }

            if (sinceKept > Tank)
            {
                kept.Add(station);
                sinceKept = sinceStation;
            }

            (station, sinceStation) = Refills(stops[i], stations) ? (i, 0) : (station, sinceStation);
            for (; !via.IsEmpty && via[0] == stops[i].Id; via = via[1..])
            {
                kept.Add(i);
            }
        }

        kept.Span.SortAscending();
        _routes.Finisher.Take(stops, kept.Span);
    }
}
