using System.CommandLine;

namespace FastOracle.Cli.Arguments;

/// <summary>--threads, for the verbs that run a batch or prepare a radius.</summary>
internal sealed class ThreadsOption(Command command)
{
    private readonly Option<string> _threads =
        command.Value("--threads", "N", "How many threads to use [default: one for each core]");

    public int Resolve(ParseResult line) => (int)(line.Whole(_threads, 0, 4096) ?? 0);
}
