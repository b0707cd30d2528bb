using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>The methods that serve plain queries on flat points in 2 to 4 dimensions alone.</summary>
internal sealed class PaperMethods(Planner planner)
{
    /// <summary>Adds the route, backward, to the trail. Null leaves the pair to the search over blocks.</summary>
    public RouteStatus? TryRoute(Stop from, Stop to, double straight) =>
        throw new NotSupportedException($"The method {planner.Settings.Method} is not built yet.");

    /// <summary>Fills in every id's distance, and predecessor if asked. False leaves that to the search over blocks.</summary>
    public bool TryToAll(Stop from, Span<double> distances, Span<long> predecessors) =>
        planner.Settings.Method is Method.WangXue or Method.Paper
        && TryRoute(from, from, 0) is not null;
}
