using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Verbs;

/// <summary>A verb declares its options as it is made, in the order that its help lists them.</summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    /// <summary>Does the work, and returns the exit status.</summary>
    public abstract int Run(ParseResult line, Terminal terminal);
}
