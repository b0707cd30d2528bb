using static FastOracle.Games.Errors;
using Call = FastOracle.Games.SearcherHandle.Call;

namespace FastOracle.Games;

public sealed unsafe partial class Searcher
{
    /// <summary>
    /// What a route of just this hop costs, or infinity if the hop is not allowed. With an infinite radius that is a
    /// line of sight. Between two ids a link counts as a hop.
    /// </summary>
    public double HopCost(in Place from, in Place to, double radius, QueryOptions? options = null)
    {
        if (options is not null || from.IsFree != to.IsFree)
        {
            return HopCostWithOptions(from, to, radius, options);
        }

        // A line of sight is so short that setting up options would show.
        using Call call = _handle.Claim();
        double cost;
        if (!from.IsFree)
        {
            _handle.Finish(fo_hop_cost(Token, from.Id, to.Id, radius, null, &cost));
            return cost;
        }

        RequireLength(from.Coordinates.Length, _handle.Dimension, nameof(from));
        RequireLength(to.Coordinates.Length, _handle.Dimension, nameof(to));
        fixed (double* start = &from.Coordinates.First(), end = &to.Coordinates.First())
        {
            _handle.Finish(fo_hop_cost_at(Token, start, end, radius, null, &cost));
        }

        return cost;
    }

    /// <summary>Writes what <see cref="HopCost"/> gives for each of many hops.</summary>
    /// <param name="sources">Where each hop starts, or one place where all do.</param>
    /// <param name="targets">Where each hop ends, or one place where all do.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="costs">Room for a value for each hop.</param>
    /// <param name="options">The options.</param>
    public void HopCosts(
        Places sources, Places targets, double radius, Span<double> costs, QueryOptions? options = null)
    {
        int starts = sources.Count(_handle.Dimension, nameof(sources));
        int ends = targets.Count(_handle.Dimension, nameof(targets));
        RequireLength(costs.Length, starts == 1 ? ends : starts, nameof(costs));
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        fixed (long* fromIds = &sources.Ids.First(), toIds = &targets.Ids.First())
        fixed (double* fromRows = &sources.Coordinates.First(), toRows = &targets.Coordinates.First(), first = costs)
        {
            _handle.Finish(fo_hop_costs(Token, fromIds, fromRows, starts, toIds, toRows, ends, radius, Options, first));
        }
    }

    private double HopCostWithOptions(in Place from, in Place to, double radius, QueryOptions? options)
    {
        using Call call = _handle.Claim();
        double cost;
        _handle.SetQuery(options, from, to);
        _handle.Finish(fo_hop_cost(Token, from.Id, to.Id, radius, Options, &cost));
        return cost;
    }
}
