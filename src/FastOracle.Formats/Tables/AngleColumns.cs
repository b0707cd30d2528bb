using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>A latitude or longitude that spans several of a table's columns.</summary>
/// <param name="IsLatitude">Which of the two it is.</param>
/// <param name="Parts">The columns of its degrees, and of its minutes and seconds if it has them.</param>
/// <param name="Side">The column of its hemisphere, if it has one.</param>
internal sealed record AngleColumns(bool IsLatitude, int[] Parts, int? Side)
{
    private static readonly string[] MinuteWords = ["m", "min", "mins", "minute", "minutes"];
    private static readonly string[] SecondWords = ["s", "sec", "secs", "second", "seconds"];
    private static readonly string[] SideWords = ["ns", "ew", "we", "hem", "hemi", "hemisphere"];

    public int[] All => Side is int side ? [.. Parts, side] : Parts;

    /// <summary>Whether a column beside the coordinates could belong to them, to judge by its name.</summary>
    public static bool MayBePart(string name) =>
        AxisNames.RoleOf(name).Role is AxisRole.Latitude or AxisRole.Longitude || NamesSide(name)
        || MinuteWords.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The columns of minutes and seconds that follow a column of whole degrees.</summary>
    public static int[] Subdivisions(string[] names, SampleRow[] rows, int degrees)
    {
        bool IsAt(int step, string[] words) => degrees + step < names.Length
            && AxisNames.Split(names[degrees + step]).Exists(words.Contains)
            && AxisNames.RoleOf(names[degrees + step]).Role is var role
            && (role == AxisNames.RoleOf(names[degrees]).Role || (role == AxisRole.None && IsBare(degrees + step)));

        // "Min" is minutes, and so is the "Min.1" that pandas makes of a second one, but "min_temp" is not.
        bool IsBare(int column) => AxisNames.Split(names[column]).Count(word => !char.IsDigit(word[0])) == 1;
        bool hasMinutes = AxisNames.RoleOf(names[degrees]).Role is AxisRole.Latitude or AxisRole.Longitude
            && IsAt(1, MinuteWords) && !names.Any(name => AxisNames.RoleOf(name) is (not AxisRole.None, "max"))
            && rows.All(row => !row.Cell(degrees).TrimEnd('0').TrimEnd('.').AsSpan().ContainsAny('.', ','));
        return !hasMinutes ? [] : IsAt(2, SecondWords) ? [degrees + 1, degrees + 2] : [degrees + 1];
    }

    /// <summary>All the columns of the latitude, and of the longitude.</summary>
    /// <param name="names">The table's columns.</param>
    /// <param name="rows">Its first rows.</param>
    /// <param name="degrees">The columns of the latitude and the longitude themselves.</param>
    /// <param name="withMinutes">Whether to look for minutes and seconds.</param>
    public static AngleColumns[] Find(string[] names, SampleRow[] rows, int[] degrees, bool withMinutes)
    {
        int[][] parts = [.. degrees.Select(column => (int[])[column, .. Subdivisions(names, rows, column)])];
        parts = withMinutes && parts.All(each => each.Length > 1) ? parts : [[degrees[0]], [degrees[1]]];

        // A lone column of N and S may be a heading or a region. It takes a name, or a partner, to be a hemisphere.
        int[][] sides = [.. Enumerable.Range(0, 2).Select(axis => Sides(names.Length, rows, axis == 0))];
        int[] after = [parts[0][^1] + 1, parts[1][^1] + 1];
        int[] before = [degrees[0] - 1, degrees[1] - 1];
        int[]? paired = Array.Find([after, before], pair => sides[0].Contains(pair[0]) && sides[1].Contains(pair[1]));
        int? Named(int axis) => sides[axis]
            .Where(column => NamesSide(names[column]) || Qualifies(names[column], names[degrees[axis]]))
            .OrderBy(column => Math.Abs(column - after[axis])).Cast<int?>().FirstOrDefault();
        return [.. parts.Select((each, axis) => new AngleColumns(axis == 0, each, paired?[axis] ?? Named(axis)))];
    }

    /// <summary>The columns that hold mostly the sides of an axis.</summary>
    public static int[] Sides(int columns, SampleRow[] rows, bool isLatitude)
    {
        // O is east in German and west in Spanish, so it marks such a column but is never read.
        bool IsSide(string cell) => cell is [>= 'A', ..] && (Angles.Side(cell, isLatitude) is not null || cell == "O");
        return [.. Enumerable.Range(0, columns).Where(column =>
            2 * rows.Count(row => IsSide(row.Cell(column))) > rows.Count(row => row.Cell(column).Length > 0))];
    }

    /// <summary>Reads the angle from a row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="plain">What its column of degrees holds, if that is a number.</param>
    /// <param name="degrees">The angle.</param>
    public bool TryParse(RowSplitter row, double? plain, out double degrees)
    {
        string[] cells = [.. Parts.Select(column => TextBytes.Decode(row[column]))];
        string number = string.Join(' ', cells).TrimEnd();
        string side = Side is int column ? TextBytes.Decode(row[column]) : "";
        degrees = 0;
        if (cells.SkipLast(1).Contains("") && cells[^1].Length > 0)
        {
            return false;
        }

        if (Angles.TryParse($"{number} {side}".TrimEnd(), IsLatitude, out degrees))
        {
            return true;
        }

        // The angle may have a sign of its own, which its hemisphere must not contradict.
        bool parsed = Angles.TryParse(number, IsLatitude, out degrees) || (number == cells[0] && plain is not null);
        degrees = number == cells[0] ? plain ?? degrees : degrees;
        int? sign = side.Length == 0 ? degrees < 0 ? -1 : 1 : Angles.Side(side, IsLatitude);
        bool agrees = sign == -1 || (sign == 1 && degrees >= 0);
        degrees = Math.Abs(degrees) * (sign ?? 0);
        return parsed && agrees;
    }

    private static bool NamesSide(string name) => AxisNames.Split(name) is var words
        && (words.Exists(SideWords.Contains) || string.Concat(words) is "ns" or "ew" or "northsouth" or "eastwest");

    // GPSLatitudeRef goes with GPSLatitude, but dropoff_lat_ref does not go with pickup_lat.
    private static bool Qualifies(string name, string angle) =>
        AxisNames.RoleOf(name) is (not AxisRole.None and AxisRole role, string words)
        && AxisNames.RoleOf(angle) is (AxisRole own, string ownWords) && role == own
        && (ownWords == "d" || words.Contains(ownWords, StringComparison.Ordinal));
}
