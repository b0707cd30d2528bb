using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class HopsVerb : Verb
{
    private readonly SearchOptions _search;
    private readonly ThreadsOption _threads;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public HopsVerb()
        : base("hops", "Write the graph as an edge list of from, to and cost, for other tools")
    {
        _search = new SearchOptions(this, hasTargets: false, hasStart: false);
        _threads = new ThreadsOption(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _map = new MapFiles(this);
        _points = new PointOptions(this, values: [ValueRole.Range, ValueRole.Categories]);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data) with { Threads = _threads.Resolve(line) };
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        PointLists hops = searcher.Hops(query.Radius, query.Options());
        query.Report(searcher.Statistics);

        Func<long, Cell> label = data.DistinctLabels(terminal);
        bool[] isListed = new bool[data.Rows];
        using var rows = RowWriter.Create(format, terminal.Output, ["from", "to", "cost"]);

        // A route may leave a point that is switched off. To another tool, such a hop would switch it on again.
        long[] points = [.. data.Ids.Except(query.SwitchedOff(data))];
        foreach (long from in points)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            Range range = (int)hops.Starts[(int)from]..(int)hops.Starts[(int)from + 1];
            (long[] targets, double[] costs) = (hops.Ids[range].ToArray(), hops.Distances[range].ToArray());
            Array.Sort(targets, costs);
            for (int i = 0; i < targets.Length; i++)
            {
                isListed[from] = isListed[targets[i]] = true;
                rows.Write(label(from), label(targets[i]), unit.For(format, costs[i]));
            }
        }

        rows.Finish();
        if (points.Count(id => !isListed[id]) is > 0 and int alone)
        {
            terminal.Say($"The list leaves out {Text.Counted(alone, "point")} with no hop.");
        }

        return ExitStatus.Done;
    }
}
