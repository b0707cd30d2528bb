using System.Globalization;
using System.Text.RegularExpressions;

namespace FastOracle.Formats.Georeferencing;

/// <summary>Reads a reference system in well-known text: version 1, as OGC and Esri write it, or version 2.</summary>
internal static partial class WellKnownText
{
    /// <summary>The system, or null if the text is not well-known text.</summary>
    public static ReferenceSystem? Parse(string text)
    {
        // A bound system goes on to the one that it can be transformed to.
        string[] parts = VerticalPattern().Split(text.Split("TARGETCRS")[0], 2);
        string horizontal = parts[0];
        if (KindPattern().Match(horizontal) is not { Success: true } kind)
        {
            return null;
        }

        bool isAngular = kind.Groups["kind"].Value.ToUpperInvariant() switch
        {
            "GEOG" => true,
            "GEOD" or "GEODETIC" => !horizontal.Contains("Cartesian", StringComparison.OrdinalIgnoreCase),
            _ => false,
        };

        // The units of a system's own axes come after those of its parts.
        double? unit = LastNumber(isAngular ? AngleUnitPattern() : LengthUnitPattern(), horizontal);
        double? height = parts is [_, string vertical] ? LastNumber(LengthUnitPattern(), vertical) : null;
        SystemUnits units = isAngular ? new(unit ?? SystemUnits.Degree, null, height) : new(null, unit ?? 1, height);
        string name = CodePattern().Match(text) is { Success: true } id
            ? ReferenceSystem.NameOfCode("EPSG", id.Groups[1].Value)
            : text;
        return new ReferenceSystem(name, units)
        {
            Title = kind.Groups["title"].Value,
            BodyRadius = LastNumber(EllipsoidPattern(), horizontal),
        };
    }

    private static double? LastNumber(Regex pattern, string text) => pattern.Matches(text) is [.., Match last]
        && double.TryParse(last.Groups[1].Value, CultureInfo.InvariantCulture, out double number) && number > 0
        ? number
        : null;

    // The first system that the text names is the horizontal one.
    [GeneratedRegex("""
        \b(?:(?<kind>GEOG)(?:RAPHIC)?|(?<kind>GEODETIC|GEOD|PROJECTED|PROJ|GEOC|LOCAL_|ENGINEERING|ENG))CR?S
        \s*[\[(]\s*"(?<title>[^"]*)
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex KindPattern();

    [GeneratedRegex(@"\bVERT(?:_|ICAL)?CR?S\s*[\[(]", RegexOptions.IgnoreCase)]
    private static partial Regex VerticalPattern();

    [GeneratedRegex("""\b(?:ANGLE)?UNIT\s*[\[(]\s*"[^"]*"\s*,\s*([-0-9.E]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex AngleUnitPattern();

    [GeneratedRegex("""\b(?:LENGTH)?UNIT\s*[\[(]\s*"(?!degree)[^"]*"\s*,\s*([-0-9.E]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex LengthUnitPattern();

    [GeneratedRegex("""\b(?:SPHEROID|ELLIPSOID)\s*[\[(]\s*"[^"]*"\s*,\s*([+0-9.E]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex EllipsoidPattern();

    // The code of the whole, as against that of its last part.
    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,6})"?\]\s*\]$""")]
    private static partial Regex CodePattern();
}
