namespace FastOracle.Formats.Input;

/// <summary>Looks among the columns beside coordinates that were found by name, for more of the same point.</summary>
internal static class LeftOutColumns
{
    private static readonly string[] Heights =
        ["height", "hgt", "h", "elevation", "elev", "ele", "altitude", "alt", "depth", "up", "down"];

    private static readonly string[] AngleParts =
    [
        "d", "min", "mins", "minute", "minutes", "s", "sec", "secs", "second", "seconds", "dir", "direction", "hem",
        "hemisphere", "ns", "ew",
    ];

    /// <summary>Notes a further coordinate that is not used, and refuses angles that span several columns.</summary>
    public static void Check(IReadOnlyList<string> names, Axes axes, int[] claimed, List<string> notes)
    {
        string[] unused =
            [.. Enumerable.Range(0, names.Count).Except(axes.Fields).Except(claimed).Select(field => names[field])];
        if (axes.OnEarth)
        {
            RefuseAngleParts(unused);
        }
        else if (axes.Fields.Length == 2 && Array.Find(unused, name => IsHeight(name, unused)) is string height)
        {
            notes.Add($"Left out {Text.Quote(height)}. To route in three dimensions, name it in --columns.");
        }
        else if (axes.Fields.Length == 3 && Array.Find(unused, name => name is "w" or "W") is string w)
        {
            notes.Add($"Left out {Text.Quote(w)}. To route in four dimensions, name it in --columns.");
        }
    }

    // normal_z beside normal_x belongs to another vector.
    private static bool IsHeight(string name, string[] unused) => AxisNames.RoleOf(name) is (AxisRole.Z, string rest)
        ? !unused.Any(other => AxisNames.RoleOf(other) == (AxisRole.X, rest))
        : AxisNames.Split(name).Any(Heights.Contains);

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
