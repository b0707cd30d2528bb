using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class PiecesVerb : Verb
{
    private readonly GraphOptions _graph;
    private readonly Option<bool> _sizes;
    private readonly ObstacleOptions _obstacles;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public PiecesVerb()
        : base("pieces", "Label each point with its connected piece at a radius")
    {
        _graph = new GraphOptions(this);
        _sizes = this.Switch("--sizes", "List only each piece's first point and size, largest first");
        _obstacles = new ObstacleOptions(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withUnit: false);
        _map = new MapFiles(this, withZones: false);
        _points = new PointOptions(this, values: [ValueRole.Categories]);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        _graph.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _obstacles.AddTo(_graph.Resolve(line, terminal, data), line, data);
        ResultFormat format = _output.Format(line, data);
        using Searcher searcher = data.Oracle.CreateSearcher();
        long[] labels = new long[data.Rows];
        long[] sizes = new long[searcher.Pieces(query.Radius, labels, query.Options())];
        var firsts = new List<long>();
        foreach (long id in data.Ids.Where(id => labels[id] >= 0 && sizes[labels[id]]++ == 0))
        {
            firsts.Add(id);
        }

        terminal.Say($"{Text.Counted(sizes.Length, "piece")}; the largest has " +
            $"{sizes.DefaultIfEmpty().Max():N0} of {Text.Counted(data.Count, "point")}.");
        using var listing = new PointListing(data, format, terminal.Output, "piece", "size");
        foreach (long id in line.GetValue(_sizes) ? firsts.OrderByDescending(id => sizes[labels[id]]) : data.Ids)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            bool isOff = labels[id] < 0;
            listing.Write(id, isOff ? default(Cell) : labels[id], isOff ? default(Cell) : sizes[labels[id]]);
        }

        listing.Finish();
        return ExitStatus.Done;
    }
}
