using FastOracle.Geometry;
using FastOracle.Graphs;

namespace FastOracle.Search;

/// <summary>Settles a pair from its ends alone: one hop is best, or an end is shut out or in another piece.</summary>
internal sealed class DirectHop(SearchContext context) : ISearch
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;

    public Searches Name => Searches.None;

    public Coverage Coverage => new(Wanted.Route, Demands.All & ~(Demands.ManyEnds | Demands.LimitOnHops));

    public Progress Begin(in Request request, in Plan plan)
    {
        (Stop from, Stop to) = (request.From.Only, request.To.Only);
        bool isTooFar =
            _graph.Has(Guarantees.StraightLineBounds) && request.Straight > Margins.Above(request.Limit, _metric);
        bool mayArrive = !isTooFar && NoRouteCause.AtEnds(_graph, from, to, 0).Reason == NoRouteReason.None
            && !(_graph.HasVeto && IsAnEndVetoed(from, to));
        if (mayArrive && _graph.Has(Guarantees.DirectHopIsBest) && CanHop(from, to, request))
        {
            request.Route.Add(to);
            request.Route.Add(from);
            return Progress.Done;
        }

        bool areApart = !mayArrive || (!from.IsFree && !to.IsFree && context.Prepared.AreApart(from.Id, to.Id));
        return areApart && !context.Settings.Partial ? Progress.Unreachable : Progress.GaveUp;
    }

    private bool CanHop(Stop from, Stop to, in Request request) =>
        request.Straight <= _graph.Reach(from.Id, !request.IsLaterLeg)
        && _graph.Toll(from.Id, isStart: true) + _graph.TravelCost(from.Point, to.Point, request.Straight)
            <= request.Limit
        && _graph.IsOpen(from, to);

    // Only a link leads to or from a point that the veto refuses.
    private bool IsAnEndVetoed(Stop from, Stop to) =>
        (!_graph.LinksInto(to.Id).MoveNext() && !_graph.AskVeto(to))
        || (!_graph.LinksFrom(from.Id).MoveNext() && !_graph.AskVeto(from));
}
