using System.CommandLine;

namespace FastOracle.Cli.Arguments;

/// <summary>--neighbors, for the verbs that search or prepare.</summary>
internal sealed class NeighborsOption(Command command, string help)
{
    private readonly Option<string> _neighbors = command.Value("--neighbors", "K", help);

    public long? Resolve(ParseResult line) => line.Whole(_neighbors, 1, int.MaxValue);
}
