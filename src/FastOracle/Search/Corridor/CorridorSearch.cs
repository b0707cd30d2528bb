using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Corridor;

/// <summary>
/// The paper's search, for a plain graph. A route of at most W stays inside an ellipsoid around its ends, so it takes
/// the points in that ellipsoid and searches those alone. A result of at most W is the true distance; otherwise it
/// raises W. It gives up, for a search of the whole graph, once that looks cheaper.
/// </summary>
internal sealed unsafe class CorridorSearch(SearchContext context) : ISearch
{
    /// <summary>With fewer neighbours than this, routes wander too far for a corridor.</summary>
    public const double FewestNeighbours = 16;

    // Far more points than expected are a cluster on the way, where a bound from the ends is much too loose.
    private const double MostOverExpected = 2;
    private const double SparePoints = 500;

    /// <summary>The hops that a pass may test for each point, over the points allowed for each radius.</summary>
    private const double WorkPerPoint = 1.5;

    // It tests no more than this for each point in any case, unless that comes to under a millisecond or two.
    private const double MostWorkPerPoint = 4200;
    private const double SpareWork = 4e6;

    private readonly Metric _metric = context.Set.Metric;
    private readonly CorridorPass _pass = CorridorPass.Create(context);
    private NativeList<int> _slots;

    public Searches Name => Searches.Corridor;

    public Coverage Coverage => new(Wanted.Route, Demands.Usual, Guarantees.PlainButForShapes);

    public Progress Begin(in Request request, in Plan plan)
    {
        int first = (_pass.Route = request.Route).Count;
        return PlainRoute.IsWorthTrying(context.Graph, request)
            && TryRoute(request.From.Only, request.To.Only, request.Straight, plan.Effort)
                ? PlainRoute.Judge(context.Graph, request.Route, first)
                : Progress.GaveUp;
    }

    public void ListReached(ref NativeList<long> ids) => PlainRoute.ListIds(context.Set.Tree, _slots.Span, ref ids);

    private bool TryRoute(Stop from, Stop to, double straight, in CorridorEffort effort)
    {
        if (!CanFrame(straight))
        {
            return false;
        }

        int dimension = _metric.GivenDimension;
        var width = new CorridorWidth(straight, context.Graph.Radius, effort.Neighbours, dimension);

        // Only where the index reports the ellipsoid itself, and not its box, does the count tell the density.
        bool canCalibrate = !_metric.IsSphere && dimension is 2 or 3 && context.Set.Index != IndexKind.Grid;
        while (CanFrame(straight + width.Slack) && width.Slack < CorridorWidth.MostSlack * straight)
        {
            if (!TryGather(from, to, straight, width, effort))
            {
                return false;
            }

            bool holdsEnough = !canCalibrate || width.Calibrate(_slots.Count);
            canCalibrate = false;
            if (!holdsEnough)
            {
                continue;
            }

            // Piles of points that all reach one another are far quicker for the block search, whoever insists.
            double mostWork = Math.Min(
                WorkPerPoint * effort.MostPerRadius, Math.Max(MostWorkPerPoint, SpareWork / _slots.Count));
            PassResult result = _pass.Run(_slots.Span, from, to, straight + width.Slack, mostWork);
            if (result != PassResult.Missed)
            {
                context.Counters.Method = Method.Corridor;
                return result == PassResult.Found;
            }

            if (width.WidenAfterMiss(_pass.Progress) && !effort.Insists)
            {
                return false;
            }
        }

        return false;
    }

    // On a sphere the frame needs short hops, and routes well short of half a turn.
    private bool CanFrame(double length) =>
        context.Graph.Radius > Math.Max(Metric.Smallest, Margins.FramableArc * _metric.SphereRadius)
        && _metric.IsShort(context.Graph.Radius)
        && !(_metric.IsSphere && length > 2 * _metric.SphereRadius);

    private bool TryGather(Stop from, Stop to, double straight, in CorridorWidth width, in CorridorEffort effort)
    {
        double most = Math.Min(effort.MostPerRadius * (width.Hops + 1), int.MaxValue / 2);
        if (!effort.Insists)
        {
            double expected = width.ExpectedPoints;
            most = Math.Min(most, (MostOverExpected * expected) + SparePoints);
            if (width.Neighbours < FewestNeighbours || expected > most)
            {
                return false;
            }
        }

        Arena arena = context.BeginPass();
        _slots = new(arena);
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(_metric, from.Point, to.Point, straight, width.Slack);
        box->IsRound = !_metric.IsSphere;

        // An index that reports the box has up to twice the ellipsoid's points.
        bool fits = context.Set.BoxIndex.Report(box, 2 * (int)most, arena, ref _slots);
        context.Counters.PointsReported += _slots.Count;
        return fits;
    }
}
