using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class SampleVerb : Verb
{
    private readonly Option<string> _count;
    private readonly Option<string> _from;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public SampleVerb()
        : base("sample", "Pick points that are spread out: each is the farthest along routes from those before it")
    {
        _count = this.Value("--count", "N", "How many to pick", required: true);
        _from = this.Value("--from", "POINT", "The first to pick [default: the first that is switched on]");
        _search = new SearchOptions(this, hasTargets: false, hasStart: false);
        _output = new OutputOptions(this, ResultFormat.Csv);
        _map = new MapFiles(this);
        _points = new PointOptions(this);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        int count = (int)line.Whole(_count, 0, int.MaxValue)!.Value;
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data);
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        long first = line.GetValue(_from) is string name ? data.Find(name, () => _from.Name)
            : data.Ids.Except(query.SwitchedOff(data)).Cast<long?>().FirstOrDefault()
                ?? throw new UsageException("There is no point to pick: the file has none that is switched on.");
        using Searcher searcher = data.Oracle.CreateSearcher();
        PointList picked = searcher.FarthestPoints(first, count, query.Radius, query.Options());
        query.Report(searcher.Statistics);
        PointListing.Write(data, format, terminal.Output, picked, unit);
        return ExitStatus.Done;
    }
}
