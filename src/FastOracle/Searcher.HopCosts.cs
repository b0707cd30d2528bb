using FastOracle.Queries;
using FastOracle.Search;

namespace FastOracle;

public sealed partial class Searcher
{
    private HopCostBatch? _hopCosts;

    // What the worker was last started with for a hop with no options, and which of its starts that was.
    private (double Radius, long Version, long Start) _plainHops = (double.NaN, 0, 0);

    /// <summary>
    /// What a route of just this hop costs, or infinity if the hop is not allowed. With an infinite radius that is a
    /// line of sight. Between two ids a link counts as a hop. The options that only shape a whole route have no effect:
    /// waypoints, smoothing, snapping, a partial route and a budget.
    /// </summary>
    public double HopCost(Place from, Place to, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartHopCosts(radius, options);
        return HopCostBatch.CostOf(_worker.Context, from, to);
    }

    /// <inheritdoc cref="HopCost(Place, Place, double, in QueryOptions)"/>
    public double HopCost(in Place from, in Place to, double radius)
    {
        // Starting a query takes several times as long as a line of sight, so a run of them starts once.
        using Call call = Enter();
        if (radius != _plainHops.Radius || _set.Version != _plainHops.Version || _worker.Starts != _plainHops.Start)
        {
            StartPlainHops(radius);
        }

        _worker.Context.Counters.HopsTested = 0;
        return HopCostBatch.CostOf(_worker.Context, from, to);
    }

    /// <summary>
    /// What <see cref="HopCost(Place, Place, double, in QueryOptions)"/> gives for each of many hops.
    /// </summary>
    /// <param name="sources">Where each hop starts, or one place where all do.</param>
    /// <param name="targets">Where each hop ends, or one place where all do.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="costs">Room for a value for each hop.</param>
    /// <param name="options">The options.</param>
    public void HopCosts(
        Places sources, Places targets, double radius, Span<double> costs, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartHopCosts(radius, options);
        (_hopCosts ??= new()).Run(_worker, sources, targets, costs);
    }

    [MethodImpl(NoInlining)]
    private void StartPlainHops(double radius)
    {
        StartHopCosts(radius, default);
        _plainHops = (radius, _set.Version, _worker.Starts);
    }

    private void StartHopCosts(double radius, in QueryOptions options)
    {
        if (options is { Via.IsEmpty: true, Partial: false, Budget: 0, HasTank: false })
        {
            Start(radius, options, staysInRadius: false);
        }
        else
        {
            StartWithRouteOptions(radius, options);
        }

        _worker.Context.Graph.TakeFreeEndsAnywhere();
    }

    // A route is checked with the options that found it. A hop alone starts with a full tank, and burns all its cost.
    [MethodImpl(NoInlining)]
    private void StartWithRouteOptions(double radius, in QueryOptions options)
    {
        QueryChecks.Options(_set, options);
        double limit = Math.Min(options.Limit, options.Tank);
        Start(
            radius,
            options with { Via = [], Partial = false, Budget = 0, Tank = double.PositiveInfinity, Limit = limit },
            staysInRadius: false);
    }
}
