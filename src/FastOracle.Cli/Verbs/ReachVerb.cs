using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class ReachVerb : Verb
{
    private readonly Selection _from;
    private readonly Selection _to;
    private readonly Option<bool> _long;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public ReachVerb()
        : base("reach", "List every point that a start can reach, or that can reach a target, nearest first")
    {
        _from = new Selection(this, "--from", "--sources", "The start, or the nearest of several");
        _to = new Selection(this, "--to", "--targets", "In place of a start: the target, or the nearest of several");
        _long = this.Switch("--long", "Add each route's number of hops, and the source that it starts at");
        _search = new SearchOptions(this, hasTargets: false);
        _output = new OutputOptions(this, ResultFormat.Csv);
        _map = new MapFiles(this);
        _points = new PointOptions(this);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_from.Names, _from.File, _to.Names, _to.File);
        line.AtMostOne(_long, _to.Names, _to.File);
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data);
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        long[]? targets = _to.Resolve(line, terminal, data);
        IEnumerable<Reached> reached = targets is null
            ? From(_from.Resolve(line, terminal, data)!, searcher, query)
            : To(targets, searcher, query, data);
        query.Report(searcher.Statistics);
        string[] columns = ["distance", targets is null ? "predecessor" : "next_stop"];
        columns = line.GetValue(_long) ? [.. columns, "hops", "source"] : columns;
        Cell Label(long id) => format == ResultFormat.Ply ? id : data.Label(id); // PLY holds no text.
        using var listing = new PointListing(data, format, terminal.Output, columns);
        foreach (Reached point in reached)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            ReadOnlySpan<Cell> cells =
                [unit.For(format, point.Distance), Label(point.Neighbour), point.Hops, Label(point.Source)];
            listing.Write(point.Id, cells[..columns.Length]);
        }

        listing.Finish();
        return ExitStatus.Done;
    }

    private static Reached[] From(long[] sources, Searcher searcher, Query query)
    {
        PointList list = searcher.Reach(sources, query.Radius, query.Options());
        var reached = new Reached[list.Ids.Length];
        for (int i = 0; i < reached.Length; i++)
        {
            reached[i] = new(list.Ids[i], list.Distances[i], list.Predecessors[i], list.Hops[i], list.Sources[i]);
        }

        return reached;
    }

    private static IEnumerable<Reached> To(long[] targets, Searcher searcher, Query query, Dataset data)
    {
        (double[] distances, long[] next) = (new double[data.Rows], new long[data.Rows]);
        searcher.DistancesTo(targets, query.Radius, distances, query.Options(), next);
        return data.Ids.Where(id => double.IsFinite(distances[id])).OrderBy(id => distances[id])
            .Select(id => new Reached(id, distances[id], next[id]));
    }

    private readonly record struct Reached(
        long Id, double Distance, long Neighbour, long Hops = 0, long Source = Oracle.NoId);
}
