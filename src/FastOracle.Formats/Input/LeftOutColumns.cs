namespace FastOracle.Formats.Input;

/// <summary>Looks among the columns beside coordinates that were found by name, for more of the same point.</summary>
internal static class LeftOutColumns
{
    private static readonly string[] Heights =
    [
        "height", "heights", "hgt", "ht", "elevation", "elev", "ele", "altitude", "alt", "depth", "up",
        "down", "rl", "vertical", "höhe", "hoehe", "hoogte", "hauteur", "altura", "altitud", "cota",
        "quota", "высота", "高程", "標高",
    ];

    // These mean a height only where they come first: not in time_h or battery_level.
    private static readonly string[] LeadingHeights = ["h", "el", "level", "floor"];

    private static readonly string[] AngleParts =
    [
        "d", "min", "mins", "minute", "minutes", "s", "sec", "secs", "second", "seconds", "dir", "direction", "hem",
        "hemisphere", "ns", "ew",
    ];

    /// <summary>Refuses a column that may be a further coordinate, or a part of an angle.</summary>
    /// <param name="names">The columns' names.</param>
    /// <param name="axes">The coordinates that were found.</param>
    /// <param name="others">The columns that hold no numbers, or have another use.</param>
    /// <param name="options">What the user said.</param>
    public static void Check(IReadOnlyList<string> names, Axes axes, IEnumerable<int> others, ReadOptions options)
    {
        int[] fields = [.. Enumerable.Range(0, names.Count).Except(axes.Fields).Except(others)];
        string[] unused = Array.ConvertAll(fields, field => names[field]);
        if (axes.OnEarth)
        {
            RefuseAngleParts(unused);
        }
        else if (options.OnEarth != true && Array.FindIndex(unused, name => axes.Fields.Length switch
        {
            1 or 2 => IsHeight(name, unused),
            3 => name is "w" or "W",
            _ => false,
        }) is >= 0 and int found)
        {
            throw new PointFileException($"Column {Text.Quote(unused[found])} may be a further coordinate. Give " +
                $"--columns {ColumnRanges.Spell(names, [.. axes.Fields, fields[found]])} to use it, or " +
                $"--columns {ColumnRanges.Spell(names, axes.Fields)} to leave it out.");
        }
    }

    /// <summary>Whether a column's name is that of a height.</summary>
    public static bool IsHeight(string name) => IsHeight(name, []);

    // normal_z beside normal_x belongs to another vector, and so does u beside v.
    private static bool IsHeight(string name, string[] unused) => AxisNames.RoleOf(name) is (AxisRole.Z, string rest)
        ? !unused.Any(other => AxisNames.RoleOf(other) == (AxisRole.X, rest))
        : AxisNames.Split(name) is [string first, ..] words && (words.Exists(Heights.Contains)
            || LeadingHeights.Contains(first) || (first == "u" && !unused.Any(other => other is ['v' or 'V', ..])));

    // lat_min beside lat_max is a bound, not minutes.
    private static void RefuseAngleParts(string[] unused)
    {
        static string? Part(string name) =>
            AxisNames.RoleOf(name) is (AxisRole.Latitude or AxisRole.Longitude, string rest) ? rest : null;
        bool hasBounds = unused.Any(name => Part(name) == "max");
        if (Array.Find(unused, name => Part(name) is string part && AngleParts.Contains(part)
            && !(hasBounds && part == "min")) is string found)
        {
            throw new PointFileException(
                $"Column {Text.Quote(found)} seems to hold part of an angle, but the parts are read only as whole " +
                "degrees, then minutes, then seconds, and N, S, E or W. Give --columns to leave it out.");
        }
    }
}
