using FastOracle.Queries;
using FastOracle.Search;

namespace FastOracle;

public sealed partial class Searcher
{
    private HopCostBatch? _hopCosts;

    /// <summary>
    /// What a route of just this hop costs, or infinity if the hop is not allowed. With an infinite radius that is a
    /// line of sight. Between two ids a link counts as a hop.
    /// </summary>
    public double HopCost(Place from, Place to, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartHopCosts(radius, options);
        return HopCostBatch.CostOf(_worker.Context, from, to);
    }

    /// <summary>What <see cref="HopCost"/> gives for each of many hops, on several threads.</summary>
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

    private void StartHopCosts(double radius, in QueryOptions options)
    {
        const string What = "the costs of single hops";
        QueryChecks.NoRouteOptions(options, What);
        QueryChecks.NoSnap(options, What);
        Start(radius, options, staysInRadius: false);
        _worker.Context.Graph.TakeFreeEndsAnywhere();
    }
}
