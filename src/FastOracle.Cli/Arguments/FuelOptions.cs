using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options of a tank, and of the points that fill it again.</summary>
internal sealed class FuelOptions(Command command)
{
    private readonly Option<string> _tank =
        command.Value("--tank", "LENGTH", "The most that a route may cost between refills");

    private readonly Option<string[]> _refill = command.Values(
        "--refill", "POINT|FILE", "Where the tank is filled again, or a file with a point a line; may be repeated");

    private readonly Option<string[]> _where =
        command.Values("--refill-where", "CONDITION", "Fill it at the points that meet this, as in 'charger = true'");

    public Option[] All => [_tank, _refill, _where];

    public Query AddTo(Query query, ParseResult line, Dataset data, PointOptions points)
    {
        if (line.GetValue(_tank) is not string tank)
        {
            return All.FirstOrDefault(line.Has) is Option idle
                ? throw new UsageException($"{idle.Name} needs {_tank.Name}.")
                : query;
        }

        IEnumerable<long> Named(string text) => !data.HasName(text) && (text == "-" || File.Exists(text))
            ? Selection.ReadList(text, _refill, data, query.Terminal)
            : data.FindAll(text, _refill);
        return query with
        {
            Tank = Unit.Parse(tank, _tank, data.OnEarth, query.Power).Length,
            Refill =
                [.. line.GetValue(_refill)!.SelectMany(Named), .. points.Meeting(_where, line, query.Terminal, data)],
        };
    }
}
