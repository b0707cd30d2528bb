using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that every searching verb shares.</summary>
/// <param name="command">Takes the options.</param>
/// <param name="hasTargets">Whether its searches aim at anything. If not, no method or tolerance shortens them.</param>
/// <param name="hasStart">Whether its routes have a start of their own, from which hops are counted.</param>
internal sealed class SearchOptions(Command command, bool hasTargets = true, bool hasStart = true)
{
    private readonly GraphOptions _graph = new(command);

    private readonly Option<string> _limit =
        command.Value("--limit", "LENGTH", "Accept no distance above this, costs included");

    private readonly Option<string>? _maxHops = !hasStart ? null
        : command.Value("--max-hops", "N", "Accept no route with more hops than this");

    private readonly Option<bool>? _fewestHops = !hasStart ? null
        : command.Switch("--fewest-hops", "The fewest hops; length breaks ties");

    private readonly CostOptions _costs = new(command);

    private readonly Option<string>? _firstHopRange = !hasStart ? null
        : command.Value("--first-hop-range", "FACTOR", "A factor on the radius of the first hop");

    private readonly ObstacleOptions _obstacles = new(command);

    private readonly Option<string>? _tolerance = !hasTargets ? null
        : command.Value("--tolerance", "FRACTION", "Accept a distance this much above the least: 0.01 or 1%");

    private readonly Option<string>? _method = !hasTargets ? null : command.Value(
        "--method", "auto|corridor|astar|dijkstra|wang-xue|paper", "The search; it never changes a distance");

    private readonly Option<bool> _statistics = command.Switch("--stats", "Report the work done, on standard error");

    /// <summary>The option of the longest hop.</summary>
    public Option Radius => _graph.Radius;

    public static string Name(Method method) => method == Method.WangXue ? "wang-xue" : $"{method}".ToLowerInvariant();

    /// <inheritdoc cref="GraphOptions.Check"/>
    public void Check(ParseResult line) => _graph.Check(line);

    public Query Resolve(ParseResult line, Terminal terminal, Dataset data)
    {
        Query query = _costs.AddTo(_graph.Resolve(line, terminal, data), line, data);
        query = query with
        {
            Method = _method is null ? Method.Auto : line.Choice(_method, Enum.GetValues<Method>()) ?? Method.Auto,
            Tolerance = _tolerance is null ? 0
                : line.GetValue(_tolerance) is [.. string percent, '%'] ? Flags.NotNegative(percent, _tolerance) / 100
                : line.NotNegative(_tolerance) ?? 0,
            Limit = Unit.Parse(line.GetValue(_limit) ?? "inf", _limit, data.OnEarth, query.Power).Length,
            MaxHops = _maxHops is null ? null : line.Whole(_maxHops, 0, int.MaxValue),
            FewestHops = _fewestHops is not null && line.GetValue(_fewestHops),
            FirstHopRange = _firstHopRange is null ? 1 : line.NotNegative(_firstHopRange) ?? 1,
            ReportsWork = line.GetValue(_statistics),
        };
        return _obstacles.AddTo(query, line, data);
    }
}
