using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>A latitude or longitude that spans several of a table's columns, or has its side in its heading.</summary>
/// <param name="IsLatitude">Which of the two it is.</param>
/// <param name="Parts">The columns of its degrees, and of its minutes and seconds if it has them.</param>
/// <param name="Side">The column of its hemisphere, if it has one.</param>
internal sealed record AngleColumns(bool IsLatitude, int[] Parts, int? Side)
{
    private static readonly string[] MinuteWords = ["m", "min", "mins", "minute", "minutes"];
    private static readonly string[] SecondWords = ["s", "sec", "secs", "second", "seconds"];
    private static readonly string[] SideWords = ["ns", "ew", "we", "hem", "hemi", "hemisphere"];

    public int[] All => Side is int side ? [.. Parts, side] : Parts;

    /// <summary>Whether the degrees are seen to have no sign, so that a row cannot do without its side.</summary>
    private bool NeedsSide { get; init; }

    /// <summary>
    /// Under a heading that says south or west, the sign that its numbers have: they all have a minus, or none has.
    /// It is 0 if the heading says that this side is the positive one, so that both signs are right.
    /// </summary>
    public int? HeadedSign { get; private init; }

    /// <summary>Whether its column of degrees is not enough to read it.</summary>
    public bool IsSpread => All.Length > 1 || HeadedSign is not null;

    /// <summary>Whether either heading of a pair of angles, in any order, may say south or west.</summary>
    public static bool MayCountBackwards(string one, string other) =>
        AxisNames.CountsBackwards(one, true, other) || AxisNames.CountsBackwards(one, false, other)
        || AxisNames.CountsBackwards(other, true, one) || AxisNames.CountsBackwards(other, false, one);

    /// <summary>Whether a column beside the coordinates could belong to them, to judge by its name.</summary>
    public static bool MayBePart(string name) =>
        AxisNames.RoleOf(name).Role is AxisRole.Latitude or AxisRole.Longitude || NamesSide(name)
        || MinuteWords.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The columns of minutes and seconds that follow a column of whole degrees.</summary>
    public static int[] Subdivisions(string[] names, SampleRow[] rows, int degrees)
    {
        bool IsAt(int step, string[] words) => degrees + step < names.Length
            && (IsUnheaded(degrees + step) || IsNamed(step, words));
        bool IsNamed(int step, string[] words) => AxisNames.Split(names[degrees + step]).Exists(words.Contains)
            && AxisNames.RoleOf(names[degrees + step]).Role is var role
            && (role == AxisNames.RoleOf(names[degrees]).Role || (role == AxisRole.None && IsBare(degrees + step)));

        // A spreadsheet merges one heading over an angle's columns, and leaves the others without.
        bool IsUnheaded(int column) => names[column].Length == 0 && rows.Length > 0
            && rows.All(row => row.HasNumber(column) && row.Cell(column)[0] != '-');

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
    /// <param name="headings">The names with their units, where those have a row of their own.</param>
    public static AngleColumns[] Find(
        string[] names, SampleRow[] rows, int[] degrees, bool withMinutes, string[]? headings = null)
    {
        headings ??= names;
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
        AngleColumns Of(int axis, int? side) => new(axis == 0, parts[axis], side)
        {
            NeedsSide = side is int column && rows.Any(row =>
                Angles.Side(row.Cell(column), axis == 0) < 0 && !row.Cell(degrees[axis]).StartsWith('-')),
            HeadedSign = side is not null
                || !AxisNames.CountsBackwards(headings[degrees[axis]], axis == 0, headings[degrees[1 - axis]]) ? null
                : headings[degrees[axis]].Contains('+') || AxisNames.Split(headings[degrees[axis]]).Contains("positive")
                    ? 0
                : rows.Any(row => row.Cell(degrees[axis]).StartsWith('-')) ? -1
                : 1,
        };
        return [Of(0, paired?[0] ?? Named(0)), Of(1, paired?[1] ?? Named(1))];
    }

    /// <summary>The columns that hold mostly the sides of an axis.</summary>
    public static int[] Sides(int columns, SampleRow[] rows, bool isLatitude)
    {
        // O is east in German and west in Spanish, so it marks such a column but is never read.
        bool IsSide(string cell) => cell is [>= 'A', ..] && (Angles.Side(cell, isLatitude) is not null || cell == "O");
        return [.. Enumerable.Range(0, columns).Where(column =>
            2 * rows.Count(row => IsSide(row.Cell(column))) > rows.Count(row => row.Cell(column).Length > 0))];
    }

    /// <summary>Whether a column's name promises the hemisphere of an angle, whatever it holds.</summary>
    public static bool NamesSideOf(string name, string angle) => NamesSide(name)
        || (Qualifies(name, angle) && AxisNames.Split(name).Exists(word => word is "ref" or "sign"));

    /// <summary>Reads the angle from a row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="plain">What its column of degrees holds, if that is a number.</param>
    /// <param name="degrees">The angle.</param>
    public bool TryParse(RowSplitter row, double? plain, out double degrees)
    {
        string[] cells = [.. Parts.Select(column => WithoutExponent(row[column]))];
        string number = string.Join(' ', cells);
        string side = Side is int column ? TextBytes.Decode(row[column]) : "";
        degrees = 0;
        if (cells.Contains("") || (side.Length == 0 && NeedsSide && plain > 0))
        {
            return false;
        }

        if (HeadedSign is int expected && !Angles.NamesSide(number))
        {
            bool isAngle = Angles.TryParse(number, IsLatitude, out degrees) || (Parts.Length == 1 && plain is not null);
            degrees = Parts.Length == 1 ? plain ?? degrees : degrees;
            isAngle &= degrees * expected >= 0;
            degrees = expected < 0 ? degrees : 0 - degrees;
            return isAngle;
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

    private static string WithoutExponent(ReadOnlySpan<byte> cell) =>
        cell.ContainsAny("eE"u8) && Numbers.TryParse(cell, out double value, cell.Contains((byte)',') ? ',' : '.')
            ? value.ToString("0.#################", CultureInfo.InvariantCulture)
            : TextBytes.Decode(cell);

    private static bool NamesSide(string name) => AxisNames.Split(name) is var words
        && (words.Exists(SideWords.Contains) || string.Concat(words) is "ns" or "ew" or "northsouth" or "eastwest");

    // GPSLatitudeRef goes with GPSLatitude, but dropoff_lat_ref does not go with pickup_lat.
    private static bool Qualifies(string name, string angle) =>
        AxisNames.RoleOf(name) is (not AxisRole.None and AxisRole role, string words)
        && AxisNames.RoleOf(angle) is (AxisRole own, string ownWords) && role == own
        && (ownWords == "d" || words.Contains(ownWords, StringComparison.Ordinal));
}
