using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>Where a file of links has each of its values. A column that it lacks is -1.</summary>
internal sealed class LinkColumns
{
    private const string Cure = "Name them with --link-columns FROM,TO,COST.";

    private static readonly string[] Starts = ["from", "source", "src", "start", "origin", "orig", "tail", "u", "f"];
    private static readonly string[] Ends =
        ["to", "target", "tgt", "dst", "dest", "destination", "end", "head", "v", "t"];

    // What may stand before or after those, as in from_node, SourceID and id_to.
    private static readonly string[] Nouns =
        ["node", "point", "vertex", "stop", "station", "site", "city", "id", "name", "code", "row", "index", "number"];

    private static readonly string[] Costs = ["cost", "weight", "length", "distance", "dist", "price", "fare"];
    private static readonly string[] Times =
        ["time", "duration", "s", "sec", "seconds", "min", "mins", "minutes", "h", "hours"];

    private static readonly string[] Reverses = ["reverse", "rev", "r", "back", "backward", "return"];
    private static readonly string[] Labels = ["line", "route", "type", "mode", "note", "fid", "gid", .. Nouns];

    private readonly Heading[] _header;
    private readonly string[] _names;

    /// <param name="header">The headings; all empty if the file has none.</param>
    /// <param name="chosen">The columns of from, to, cost and perhaps the reverse cost, if the user names them.</param>
    public LinkColumns(string[] header, string[]? chosen)
    {
        (_names, _header) = (header, [.. header.Select(name => new Heading(name))]);
        Layer = One("layers", Where(heading => heading.Key == "layer"));
        Unit = One("units", Where(heading => heading.Key is "unit" or "units" or "costunit" or "costunits"));
        if (chosen is not null)
        {
            int[] columns = [.. chosen.Select(name => Axes.Find(header, name)), -1];
            (From, To, Cost, ReverseCost) = (columns[0], columns[1], columns[2], columns[3]);
            Directions = [];
            return;
        }

        ReverseCost = One("reverse costs", Where(IsReverseCost));
        Directions = Where(heading => LinkDirections.IsHeading(heading.Key));
        (From, To) = (One("starts", EndColumns(Starts, "node1")), One("ends", EndColumns(Ends, "node2")));
        int[] rest = [.. Enumerable.Range(0, header.Length)
            .Where(column => header[column].Length > 0 || header.All(name => name.Length == 0))
            .Except([From, To, Layer, Unit, ReverseCost, .. Directions])];
        int[] plain = [.. rest.Where(column => _header[column].Key == "cost")];
        Cost = One("costs", plain.Length > 0 ? plain : [.. rest.Where(column => IsCost(_header[column]))]);

        // Headings that say nothing keep the usual order, if there is no other column to mistake for them.
        var unnamed = new Queue<int>(rest.Where(column => column != Cost));
        int missing = new[] { From, To, Cost }.Count(column => column < 0);
        if (missing > 0 && unnamed.Count != missing)
        {
            throw Unclear(Cost < 0 ? "costs" : "ends");
        }

        From = From < 0 ? unnamed.Dequeue() : From;
        To = To < 0 ? unnamed.Dequeue() : To;
        Cost = Cost >= 0 ? Cost
            : _header[unnamed.Peek()].Words is [.., var last] && Labels.Contains(last) ? throw Unclear("costs")
            : unnamed.Dequeue();
        Array.ForEach([Cost, ReverseCost], CheckUnit);
    }

    public int From { get; }

    public int To { get; }

    public int Cost { get; }

    /// <summary>The cost from the end back to the start, as pgRouting has it.</summary>
    public int ReverseCost { get; }

    public int Layer { get; }

    /// <summary>The unit of each row's costs.</summary>
    public int Unit { get; }

    /// <summary>Those that may say which way a link leads.</summary>
    public int[] Directions { get; }

    public Heading HeadingOf(int column) => _header[column];

    private static bool IsCost(Heading heading) => heading.Words is [] ? heading.Unit is not null
        : heading.Words.Intersect([.. Costs, .. Times]).Any();

    private static bool IsReverseCost(Heading heading) => Reverses.Any(reverse =>
        heading.Key == reverse + "cost" || (heading.Words.Contains(reverse) && IsCost(heading)));

    private int[] Where(Func<Heading, bool> fits) =>
        [.. Enumerable.Range(0, _header.Length).Where(column => fits(_header[column]))];

    // A plain "from" goes before from_name, and before a "source" that may credit the data.
    private int[] EndColumns(string[] roles, string numbered) =>
        Where(heading => heading.Key == roles[0]) is [_, ..] plain ? plain
        : Where(heading => heading.Key == numbered || roles.Contains(WithoutNouns(heading.Key)));

    private static string WithoutNouns(string key) =>
        Array.Find(Nouns, noun => key.EndsWith(noun, StringComparison.Ordinal)) is string last
            ? WithoutNouns(key[..^last.Length])
            : key[(Array.Find(Nouns, noun => key.StartsWith(noun, StringComparison.Ordinal))?.Length ?? 0)..];

    private int One(string what, int[] columns) => columns.Length <= 1 ? columns.FirstOrDefault(-1)
        : throw new PointFileException($"The links' {what} could be in {Text.Columns(_names, columns)}. {Cure}");

    private PointFileException Unclear(string what) =>
        new($"No column is plainly that of the links' {what}. {Axes.Describe(_names)} {Cure}");

    // A time is a cost like any other number. Something else in brackets may be a length that needs converting.
    private void CheckUnit(int column)
    {
        if (column >= 0 && _header[column] is { Unit: null, Text: [.., ')' or ']'], Words: [.., var last] }
            && !Times.Contains(last))
        {
            throw new PointFileException($"The unit of {Text.Quote(_names[column])} is not known. " +
                "To take its numbers as they are, name the columns with --link-columns FROM,TO,COST.");
        }
    }
}
