using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class WithinVerb : Verb
{
    private readonly CentreOptions _centre;
    private readonly Option<string> _radius;
    private readonly Option<string> _box;
    private readonly Option<string> _angle;
    private readonly Option<string> _axes;
    private readonly OutputOptions _output;
    private readonly PointOptions _points;

    public WithinVerb()
        : base("within", "List the points within a radius of a place, or in a rotated box around it")
    {
        _centre = new CentreOptions(this);
        _radius = this.Value("--radius", "LENGTH", "The radius. On the Earth it is in km, or has a unit: 500m, 300nmi");
        _box = this.Value("--box", "HALF,HALF,...", "The box's half size along each of its axes");
        _angle = this.Value("--angle", "DEGREES", "Turn the box from x towards y");
        _axes = this.Value("--axes", "NUMBERS", "The box's axes, one orthonormal row after another");
        _output = new OutputOptions(this, ResultFormat.Table);
        _points = new PointOptions(this, values: []);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_radius, _box);
        line.AtMostOne(_radius, _angle, _axes);
        line.AtMostOne(_centre.Places.File, _box);
        using Dataset data = _points.Open(line, terminal);
        ResultFormat format = _output.Format(line, data);
        double[] centre = _centre.Resolve(line, data);
        using Places? places = _centre.Places.Open(line, terminal, data, _points.ReadOptions(line));
        data.RemoveSwitchedOff();
        using Searcher searcher = data.Oracle.CreateSearcher();
        if (line.GetValue(_radius) is string text)
        {
            (double radius, Unit unit) = Unit.Parse(text, _radius, data.OnEarth);
            unit = _output.Unit(line, data, unit);
            if (places is null)
            {
                PointListing.Write(data, format, terminal.Output, searcher.Within(centre, radius), unit);
            }
            else
            {
                places.List(data, format, unit, (block, options) => searcher.WithinMany(block, radius, options));
            }

            return ExitStatus.Done;
        }

        double[] halfSizes = Flags.NumberList(line.GetRequiredValue(_box), data.Dimension, _box);
        ReadOnlySpan<long> ids = searcher.InBox(centre, halfSizes, Axes(line, data.Dimension));
        using var listing = new PointListing(data, format, terminal.Output);
        foreach (long id in ids)
        {
            listing.Write(id);
        }

        listing.Finish();
        return ExitStatus.Done;
    }

    private double[] Axes(ParseResult line, int dimension)
    {
        if (line.GetValue(_angle) is not string angle)
        {
            return line.GetValue(_axes) is string text ? Flags.NumberList(text, dimension * dimension, _axes) : [];
        }

        if (dimension < 2)
        {
            throw new UsageException("--angle needs points with two coordinates or more.");
        }

        double[] axes =
            [.. Enumerable.Range(0, dimension * dimension).Select(at => at % (dimension + 1) == 0 ? 1.0 : 0)];
        (double sin, double cos) = double.SinCosPi(Flags.Number(angle, _angle) / 180);
        (axes[0], axes[1], axes[dimension], axes[dimension + 1]) = (cos, sin, -sin, cos);
        return axes;
    }
}
