using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that ask for several routes between the same ends.</summary>
internal sealed class SeveralOptions(Command command)
{
    private readonly Option<string> _alternatives =
        command.Value("--alternatives", "N", "Up to so many routes that go different ways, the best first");

    private readonly Option<string> _apart = command.Value(
        "--apart", "LENGTH", "How far each alternative strays from those before [default: a tenth of the best]");

    private readonly Option<string> _disjoint =
        command.Value("--disjoint", "N|all", "Up to so many routes that share no stop but their ends");

    public Option[] All => [_alternatives, _apart, _disjoint];

    public Query AddTo(Query query, ParseResult line, Dataset data)
    {
        line.AtMostOne(_alternatives, _disjoint);
        if (line.Has(_apart) && !line.Has(_alternatives))
        {
            throw new UsageException($"{_apart.Name} needs {_alternatives.Name}.");
        }

        return query with
        {
            Alternatives = (int?)line.Whole(_alternatives, 1, int.MaxValue),
            Apart = line.GetValue(_apart) is string apart ? Unit.Parse(apart, _apart, data.OnEarth).Length : null,
            Disjoint = line.GetValue(_disjoint) == "all" ? int.MaxValue : (int?)line.Whole(_disjoint, 1, int.MaxValue),
        };
    }
}
