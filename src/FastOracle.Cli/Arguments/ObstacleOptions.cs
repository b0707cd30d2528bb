using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that switch points off, and that keep hops out of shapes.</summary>
internal sealed class ObstacleOptions(Command command)
{
    private readonly Option<string[]> _avoid =
        command.Values("--avoid", "POINT", "Switch a point off; may be repeated");

    private readonly Option<string> _avoidCategories =
        command.Value("--avoid-categories", "BITS", "Switch off the points in any of these categories");

    private readonly Option<string[]> _spheres =
        command.Values("--keep-out-sphere", "X,Y,...,R", "A centre and radius that no hop may cross; may be repeated");

    private readonly Option<string[]> _boxes =
        command.Values(
            "--keep-out-box", "MIN...,MAX...", "The corners of a box that no hop may cross; may be repeated");

    private readonly PassageOptions _passage = new(command);

    public Query AddTo(Query query, ParseResult line, Dataset data)
    {
        if (new[] { _spheres, _boxes }.FirstOrDefault(line.Has) is Option shapes)
        {
            data.CheckTakesShapes(shapes.Name);
        }

        if (line.Has(_avoidCategories) && !data.HasCategories)
        {
            throw new UsageException(
                $"{_avoidCategories.Name} avoids nothing: no point has a category. Give --category-column.");
        }

        double Length(string text) => Unit.Parse(text, _spheres, data.OnEarth).Length;
        IEnumerable<double> Sphere(string[] items) =>
            [.. items[..^1].Select(item => Flags.Number(item, _spheres)), Length(items[^1])];
        return _passage.AddTo(query, line, data) with
        {
            Avoid = [.. data.FindAll(line, _avoid), .. data.SwitchedOff],
            AvoidCategories = (uint)(line.Whole(_avoidCategories, 0, uint.MaxValue) ?? 0),
            Spheres =
                [.. line.GetValue(_spheres)!.SelectMany(s => Sphere(Flags.Split(s, data.Dimension + 1, _spheres)))],
            Boxes = [.. line.GetValue(_boxes)!.SelectMany(box => Flags.NumberList(box, 2 * data.Dimension, _boxes))],
        };
    }
}
