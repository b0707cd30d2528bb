using System.Globalization;

namespace FastOracle.Formats.Input;

/// <summary>The fields that hold the coordinates. On the Earth they are latitude, then longitude.</summary>
internal sealed record Axes(int[] Fields, bool OnEarth)
{
    public static Axes First(int count) => new([.. Enumerable.Range(0, count)], false);

    /// <summary>The axes that the options name, or else the usual ones, put on the Earth or off it as asked.</summary>
    public static Axes Choose(IReadOnlyList<string> fields, ReadOptions options, Func<Axes> usual)
    {
        Axes axes = options.Columns is null ? usual() : Named(fields, options.Columns);
        if (axes.Fields.Length is < 1 or > Oracle.MaxWideDimension)
        {
            throw new PointFileException(
                $"A point has 1 to {Oracle.MaxWideDimension} coordinates, not {axes.Fields.Length}. " +
                "Choose them with --columns.");
        }

        if (options.OnEarth is not bool onEarth || onEarth == axes.OnEarth)
        {
            return axes;
        }

        if (!onEarth)
        {
            return new Axes(
                options.Columns is null
                    ? [axes.Fields[1], axes.Fields[0]]
                    : ColumnRanges.Expand(fields, options.Columns),
                false);
        }

        if (axes.Fields is not [int first, int second])
        {
            throw new PointFileException(
                $"--earth needs two columns, not {axes.Fields.Length}. Give --columns LATITUDE,LONGITUDE.");
        }

        // Columns that are given by number are taken in the order given, whatever they are called.
        bool startsWithX = AxisNames.RoleOf(fields[first]).Role is AxisRole.X or AxisRole.Longitude
            && options.Columns?.All(name => ColumnRanges.Names(fields, name)) != false;
        return new Axes(startsWithX ? [second, first] : [first, second], true);
    }

    /// <summary>The field with this name, in any case, or this number from 1.</summary>
    public static int Find(IReadOnlyList<string> fields, string name)
    {
        int[] matches = Matches(fields, name);
        if (matches.Length > 1)
        {
            throw new PointFileException(
                $"Columns {Text.List(matches.Select(i => $"{i + 1}"))} are all named {Text.Quote(name)}. " +
                "Give the one you mean by its number.");
        }

        if (matches.Length == 1)
        {
            return matches[0];
        }

        return int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= fields.Count
            ? number - 1
            : throw new PointFileException($"There is no column {Text.Quote(name)}. {Describe(fields)}");
    }

    /// <summary>Finds the first field with a name, if there is one, and remembers it.</summary>
    public static Func<string, int?> Finder(IReadOnlyList<string> fields)
    {
        var known = new Dictionary<string, int?>();
        return name => known.TryGetValue(name, out int? field)
            ? field
            : known[name] = Matches(fields, name) is [int first, ..] ? first : null;
    }

    /// <summary>The fields that the options ask for as names or values.</summary>
    public static int[] Claimed(IReadOnlyList<string> fields, ReadOptions options) =>
        [.. options.ClaimedColumns.Select(name => Find(fields, name))];

    public static int[] Matches(IReadOnlyList<string> fields, string name)
    {
        // A number is always a position, even where a header holds numbers; only past the last is it a name.
        if (int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number <= fields.Count)
        {
            return [];
        }

        int[] exact = Where(StringComparison.Ordinal);
        return exact.Length > 0 ? exact : Where(StringComparison.OrdinalIgnoreCase);

        int[] Where(StringComparison comparison) =>
        [
            .. Enumerable.Range(0, fields.Count).Where(i =>
                name.Length > 0 && Accents.Compose(fields[i]).Equals(Accents.Compose(name.Trim()), comparison)),
        ];
    }

    /// <summary>Says which fields are the coordinates, where no name of an axis does.</summary>
    public static string Note(IReadOnlyList<string> fields, int[] coordinates) =>
        $"Took {Text.Columns(fields, coordinates)} for the coordinates. --columns chooses others.";

    public static string Describe(IReadOnlyList<string> fields) => fields.All(name => name.Length == 0)
        ? $"The columns have no names, and are numbered 1 to {fields.Count}."
        : $"The columns are {Text.List(fields.Select(name => Text.Quote(name)))}" +
            (fields.Count > Text.MostListed ? $", up to column {fields.Count}, {Text.Quote(fields[^1])}." : ".");

    private static Axes Named(IReadOnlyList<string> fields, IReadOnlyList<string> names)
    {
        int[] chosen = ColumnRanges.Expand(fields, names);
        if (chosen.Distinct().Count() < chosen.Length)
        {
            throw new PointFileException("--columns names one column twice.");
        }

        AxisRole[] roles = [.. chosen.Select(field => AxisNames.RoleOf(fields[field]).Role)];
        if (chosen is [int one, int other] && AxisNames.GluedRoleOf(fields[one]) is var (role, stem)
            && AxisNames.GluedRoleOf(fields[other]) is var (otherRole, otherStem) && stem.Length > 0
            && stem == otherStem)
        {
            roles = [role, otherRole];
        }

        return roles switch
        {
            [AxisRole.Latitude, AxisRole.Longitude] => new Axes(chosen, true),
            [AxisRole.Longitude, AxisRole.Latitude] => new Axes([chosen[1], chosen[0]], true),
            _ => new Axes(chosen, false),
        };
    }
}
