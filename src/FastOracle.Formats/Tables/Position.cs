using System.Globalization;
using System.Text.RegularExpressions;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>How much the spelling of a position says of its axes.</summary>
internal enum PositionKind
{
    /// <summary>Bare numbers, as in "38.72, -9.14".</summary>
    Numbers,

    /// <summary>Angles with their hemispheres. They are given latitude first, whichever came first.</summary>
    Angles,

    /// <summary>Well-known text or binary, or GeoJSON, in which x comes first.</summary>
    Geometry,
}

/// <summary>A whole position in one cell.</summary>
/// <param name="Kind">Its spelling.</param>
/// <param name="Numbers">Two or three; none if it is empty, and null for a geometry that is not a point.</param>
/// <param name="System">The reference system that it names.</param>
internal sealed partial record Position(PositionKind Kind, double[]? Numbers, ReferenceSystem? System = null)
{
    private const int LongestPoint = 160;

    /// <summary>The position in a cell, or null if it holds none.</summary>
    public static Position? Parse(string cell)
    {
        if (WellKnownText().Match(cell) is { Success: true } text)
        {
            double[]? numbers = text.Groups["empty"].Success ? [] : Split(text.Groups["numbers"].Value, 4);
            int most = text.Groups["measure"].Success ? 2 : 3;
            return new Position(PositionKind.Geometry, numbers?.Take(most).ToArray(), Epsg(text.Groups["code"].Value));
        }

        if (cell.Length > LongestPoint || !cell.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        return GeoJsonPoint().Match(cell) is { Success: true } json
                ? new Position(PositionKind.Geometry, Split(json.Groups[1].Value, 3), ReferenceSystem.Wgs84)
            : HexPoint().IsMatch(cell) ? FromBinary(Convert.FromHexString(cell))
            : cell is ['c', '(', .. string vector, ')'] ? new Position(PositionKind.Geometry, Split(vector, 3))
            : Split(cell.Trim('(', ')', '[', ']', ' '), 3) is double[] bare ? new Position(PositionKind.Numbers, bare)
            : FromAngles(cell.Trim('(', ')', '[', ']', ' '));
    }

    private static ReferenceSystem? Epsg(string code) =>
        int.TryParse(code, CultureInfo.InvariantCulture, out int number) && number > 0
            ? ReferenceSystem.OfEpsg(number)
            : null;

    private static Position? FromBinary(byte[] bytes) => WellKnownBinary.Read(bytes) is { NumPoints: <= 1 } point
        ? new Position(
            PositionKind.Geometry,
            point.Coordinate is not { } at ? [] : double.IsNaN(at.Z) ? [at.X, at.Y] : [at.X, at.Y, at.Z],
            Epsg($"{point.SRID}"))
        : null;

    private static double[]? Split(string text, int most)
    {
        string[] parts = Gaps().Split(text.Trim()) is [_, _, ..] spaced ? spaced : text.Split(',');
        double[] numbers = new double[parts.Length];

        // In 1,234 the comma may group thousands.
        bool Parse(string part, int at) => Input.Numbers.TryParse(
            TextBytes.Encode(part.TrimEnd('°').Replace('−', '-')), out numbers[at],
            part.Contains(',') && part is not [.., ',', _, _, _] ? ',' : '.');
        return parts.Length >= 2 && parts.Length <= most && parts.Index().All(part => Parse(part.Item, part.Index))
            ? numbers
            : null;
    }

    private static Position? FromAngles(string cell)
    {
        static double? Angle(string text, bool isLatitude) => text.Any("NSEWnsew".Contains)
            && Angles.TryParse(text.Trim(' ', ',', ';', '/'), isLatitude, out double degrees) ? degrees : null;
        foreach (ValueMatch gap in AngleGaps().EnumerateMatches(cell))
        {
            (string left, string right) = (cell[..gap.Index], cell[gap.Index..]);
            foreach ((string north, string east) in new[] { (left, right), (right, left) })
            {
                if (Angle(north, true) is double latitude && Angle(east, false) is double longitude)
                {
                    return new Position(PositionKind.Angles, [latitude, longitude]);
                }
            }
        }

        return null;
    }

    [GeneratedRegex("""
        ^(?:SRID=(?<code>[0-9]+);\s*)?(?:
          (?:MULTI)?POINT\s*(?:ZM?|(?<measure>M))?\s*(?:(?<empty>EMPTY)|\(+(?<numbers>[^(),]*)\)+)$
          |(?:(?:MULTI)?(?:LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*Z?M?\s*(?<empty>EMPTY)$
          |(?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*Z?M?\s*\(\s*[-(0-9])
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WellKnownText();

    [GeneratedRegex("""^\{(?=.*["']Point["']).*["']coordinates["']:\s*[\[(]([^\])]*)""")]
    private static partial Regex GeoJsonPoint();

    [GeneratedRegex("^0[01](?:[0-9A-Fa-f]{2}){20,40}$")]
    private static partial Regex HexPoint();

    [GeneratedRegex(@"\s*[;|/]\s*|\s*,\s+|\s+,|\s+")]
    private static partial Regex Gaps();

    [GeneratedRegex("[ ,;/]|(?<=[NSEW])[0-9]|(?<=[0-9])[NSEW]")]
    private static partial Regex AngleGaps();
}
