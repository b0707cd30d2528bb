using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class ReachVerb : Verb
{
    private readonly Selection _from;
    private readonly Selection _to;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public ReachVerb()
        : base("reach", "List every point that a start can reach, or that can reach a target, nearest first")
    {
        _from = new Selection(this, "--from", "--sources", "The start, or the nearest of several");
        _to = new Selection(this, "--to", "--targets", "In place of a start: the target, or the nearest of several");
        _search = new SearchOptions(this, hasTargets: false);
        _output = new OutputOptions(this, ResultFormat.Csv);
        _map = new MapFiles(this);
        _points = new PointOptions(this);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_from.Names, _from.File, _to.Names, _to.File);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data);
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        long[]? targets = _to.Resolve(line, terminal, data);
        IEnumerable<(long Id, double Distance, long Neighbour)> reached = targets is null
            ? From(_from.Resolve(line, terminal, data)!, searcher, query)
            : To(targets, searcher, query, data);
        query.Report(searcher.Statistics);
        using var listing =
            new PointListing(data, format, terminal.Output, "distance", targets is null ? "predecessor" : "next_stop");
        foreach ((long id, double distance, long neighbour) in reached)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            Cell label = format == ResultFormat.Ply ? neighbour : data.Label(neighbour); // PLY holds no text.
            listing.Write(id, unit.For(format, distance), label);
        }

        listing.Finish();
        return ExitStatus.Done;
    }

    private static IEnumerable<(long, double, long)> From(long[] sources, Searcher searcher, Query query)
    {
        PointList reached = searcher.Reach(sources, query.Radius, query.Options());
        return reached.Ids.ToArray().Zip(reached.Distances.ToArray(), reached.Predecessors.ToArray());
    }

    private static IEnumerable<(long, double, long)> To(long[] targets, Searcher searcher, Query query, Dataset data)
    {
        (double[] distances, long[] next) = (new double[data.Rows], new long[data.Rows]);
        searcher.DistancesTo(targets, query.Radius, distances, query.Options(), next);
        return data.Ids.Where(id => double.IsFinite(distances[id])).OrderBy(id => distances[id])
            .Select(id => (id, distances[id], next[id]));
    }
}
