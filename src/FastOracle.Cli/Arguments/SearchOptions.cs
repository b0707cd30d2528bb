using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that every searching verb shares.</summary>
internal sealed class SearchOptions(Command command)
{
    public const string RadiusHelp = "The longest hop. On the Earth it is in km, or has a unit: 500m, 300nmi";
    public const string ThreadsHelp = "How many threads to use [default: one for each core]";

    private readonly Option<string> _radius = command.Value("--radius", "LENGTH", RadiusHelp, required: true);

    private readonly Option<string> _limit =
        command.Value("--max-length", "LENGTH", "Accept no route that is longer than this, its costs included");

    private readonly Option<bool> _fewestHops = command.Switch("--fewest-hops", "The fewest hops; length breaks ties");
    private readonly Option<string> _hopCost = command.Value("--hop-cost", "LENGTH", "A fixed cost for each hop");

    private readonly Option<string> _firstHopRange =
        command.Value("--first-hop-range", "FACTOR", "A factor on the radius of the first hop");

    private readonly Option<string[]> _avoid =
        command.Values("--avoid", "POINT", "Switch a point off; may be repeated");

    private readonly Option<string> _avoidMask =
        command.Value("--avoid-mask", "BITS", "Switch off the points whose mask has any of these bits");

    private readonly Option<string[]> _spheres =
        command.Values("--keep-out-sphere", "X,Y,...,R", "A centre and radius that no hop may cross; may be repeated");

    private readonly Option<string[]> _boxes =
        command.Values(
            "--keep-out-box", "MIN...,MAX...", "The corners of a box that no hop may cross; may be repeated");

    private readonly Option<string> _clearance =
        command.Value("--clearance", "LENGTH", "How far hops stay from the spheres and boxes");

    private readonly Option<string> _tolerance =
        command.Value("--tolerance", "FRACTION", "Accept a route this much longer than the shortest: 0.01 or 1%");

    private readonly Option<string> _method = command.Value(
        "--method", "auto|corridor|astar|dijkstra|wang-xue|paper", "The search; it never changes a distance");

    private readonly Option<string> _threads = command.Value("--threads", "N", ThreadsHelp);
    private readonly Option<bool> _statistics = command.Switch("--stats", "Report the work done, on standard error");

    public static string Name(Method method) => method == Method.WangXue ? "wang-xue" : $"{method}".ToLowerInvariant();

    public Query Resolve(ParseResult line, Terminal terminal, Dataset data)
    {
        double Length(string? text, Option option, double usual = 0) =>
            text is null ? usual : Unit.Parse(text, option, data.OnEarth).Length;
        IEnumerable<double> Sphere(string[] items) =>
            [.. items[..^1].Select(item => Flags.Number(item, _spheres)), Length(items[^1], _spheres)];
        (double radius, Unit unit) = Unit.Parse(line.GetRequiredValue(_radius), _radius, data.OnEarth);
        return new Query(terminal, radius, unit)
        {
            Method = line.Choice(_method, Enum.GetValues<Method>()) ?? Method.Auto,
            Tolerance = line.GetValue(_tolerance) is [.. string percent, '%']
                ? Flags.NotNegative(percent, _tolerance) / 100
                : line.NotNegative(_tolerance) ?? 0,
            Limit = Length(line.GetValue(_limit), _limit, double.PositiveInfinity),
            FewestHops = line.GetValue(_fewestHops),
            HopCost = Length(line.GetValue(_hopCost), _hopCost),
            FirstHopRange = line.NotNegative(_firstHopRange) ?? 1,
            Avoid = data.FindAll(line, _avoid),
            AvoidCategories = (uint)(line.Whole(_avoidMask, 0, uint.MaxValue) ?? 0),
            Spheres =
                [.. line.GetValue(_spheres)!.SelectMany(s => Sphere(Flags.Split(s, data.Dimension + 1, _spheres)))],
            Boxes = [.. line.GetValue(_boxes)!.SelectMany(box => Flags.NumberList(box, 2 * data.Dimension, _boxes))],
            Clearance = Length(line.GetValue(_clearance), _clearance),
            Threads = (int)(line.Whole(_threads, 0, 4096) ?? 0),
            ReportsWork = line.GetValue(_statistics),
        };
    }
}
