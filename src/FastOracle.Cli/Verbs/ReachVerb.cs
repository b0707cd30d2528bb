using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class ReachVerb : Verb
{
    private readonly Selection _from;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly PointOptions _points;

    public ReachVerb()
        : base("reach", "List every point that can be reached, or reached within --limit, nearest first")
    {
        _from = new Selection(this, "--from", "--sources", "The start, or the nearest of several");
        _search = new SearchOptions(this, hasTargets: false);
        _output = new OutputOptions(this, ResultFormat.Csv);
        _points = new PointOptions(this);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_from.Names, _from.File);
        using Dataset data = _points.Open(line, terminal);
        Query query = _search.Resolve(line, terminal, data);
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        PointList reached = searcher.Reach(_from.Resolve(line, terminal, data), query.Radius, query.Options());
        query.Report(searcher.Statistics);
        using var listing = new PointListing(data, format, terminal.Output, "distance", "predecessor");
        for (int i = 0; i < reached.Ids.Length; i++)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            long before = reached.Predecessors[i];
            Cell predecessor = format == ResultFormat.Ply ? before : data.Label(before); // PLY holds no text.
            listing.Write(reached.Ids[i], unit.For(format, reached.Distances[i]), predecessor);
        }

        listing.Finish();
        return ExitStatus.Done;
    }
}
