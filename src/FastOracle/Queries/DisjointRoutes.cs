using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Guided;
using FastOracle.Workers;

namespace FastOracle.Queries;

/// <summary>Routes that share no stop but their ends, and have the least total cost.</summary>
internal sealed class DisjointRoutes
{
    private readonly SearchContext _context;
    private readonly WaypointRoute _routes;
    private readonly Guide _guide;
    private readonly FlowSearch _flow;

    public DisjointRoutes(Worker worker)
    {
        (_context, _routes) = (worker.Context, Runner.Of(worker).Routes);
        _guide = new(_context, worker.Blocks, worker.Wave);
        _flow = new(_context, _guide);
    }

    public RouteSet Find(Stop from, Stop to, int count)
    {
        var found = new RouteSet(_context.CallMemory);
        Outcome best = _routes.Find(from, [], to);
        if (best.Status != RouteStatus.Found)
        {
            return found;
        }

        if (count == 1 || from.Id == to.Id)
        {
            found.Add(_routes);
            return found;
        }

        _guide.Begin(from, to);
        _guide.Sharpen(best.Cost, Guide.NearlyRight, _context.CallMemory);
        int routes = _flow.Find(from, to, count);
        var stops = new NativeList<Stop>(_context.CallMemory);
        bool isDirectTaken = _flow.HasDirectRoute;
        for (int route = 0; route < routes; route++)
        {
            stops.Clear();
            _flow.List(route, ref stops);
            _routes.Finisher.Take(stops.Span, []);

            // Only one route may be the direct hop, however needless the relay of another is.
            if (_routes.Route.Count == 2 && stops.Count > 2 && isDirectTaken)
            {
                _routes.Finisher.Take(stops.Span, [1]);
            }

            isDirectTaken |= _routes.Route.Count == 2;
            found.Add(_routes);
        }

        found.Routes.Span.SortAscending();
        return found;
    }
}
