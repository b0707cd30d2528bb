using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class NearestVerb : Verb
{
    private readonly CentreOptions _centre;
    private readonly Option<string> _count;
    private readonly OutputOptions _output;
    private readonly PointOptions _points;

    public NearestVerb()
        : base("nearest", "List the points nearest to a place, in a straight line")
    {
        _centre = new CentreOptions(this);
        _count = this.Value("--count", "N", "How many [default: 1]");
        _output = new OutputOptions(this, ResultFormat.Table);
        _points = new PointOptions(this, values: []);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        int count = (int)(line.Whole(_count, 0, int.MaxValue) ?? 1);
        using Dataset data = _points.Open(line, terminal);
        (ResultFormat format, Unit unit) = (_output.Format(line, data), _output.Unit(line, data));
        double[] centre = _centre.Resolve(line, data);
        using Places? places = _centre.Places.Open(line, terminal, data, _points.ReadOptions(line));
        data.RemoveSwitchedOff();
        using Searcher searcher = data.Oracle.CreateSearcher();
        if (places is null)
        {
            PointListing.Write(data, format, terminal.Output, searcher.Nearest(centre, count), unit);
        }
        else
        {
            places.List(data, format, unit, (block, options) => searcher.NearestMany(block, count, options));
        }

        return ExitStatus.Done;
    }
}
