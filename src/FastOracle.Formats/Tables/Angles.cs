using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Latitudes and longitudes as people type them: 38.72° N, W9 8.358, 38:43:20 or 384320N.</summary>
internal static partial class Angles
{
    private const int LongestAngle = 64;

    /// <summary>1 for north or east, -1 for south or west, and null if the word is no side of this axis.</summary>
    public static int? Side(string word, bool isLatitude) => (word.TrimEnd('.').ToUpperInvariant(), isLatitude) switch
    {
        ("N" or "NORTH" or "NORTHERN", true) or ("E" or "EAST" or "EASTERN", false) or ("+", _) => 1,
        ("S" or "SOUTH" or "SOUTHERN", true) or ("W" or "WEST" or "WESTERN", false) or ("-" or "−", _) => -1,
        _ => null,
    };

    /// <summary>Whether an angle has its hemisphere with it.</summary>
    public static bool NamesSide(string cell) =>
        cell.Length <= LongestAngle && Pattern().Match(cell).Groups["side"].Value is [>= 'A' and <= 'z', ..];

    public static bool TryParse(string cell, bool isLatitude, out double degrees)
    {
        degrees = 0;
        Match match = Pattern().Match(cell.Length <= LongestAngle ? cell : "");
        string[] parts = [.. match.Groups["part"].Captures.Select(part => part.Value.Replace(',', '.'))];
        string side = string.Concat(match.Groups["side"].Captures.Select(capture => capture.Value));
        bool isNamed = side is [>= 'A' and <= 'z', ..];

        // A bare number is for the table's decimal mark to settle, and one with dashes may be a date.
        bool isAngle = isNamed || match.Groups["mark"].Success || (parts.Length > 1 && !match.Groups["dash"].Success);
        if (!match.Success || !isAngle || (side.Length == 0 ? 1 : Side(side, isLatitude)) is not int sign)
        {
            return false;
        }

        parts = isNamed && parts is [string packed] && !match.Groups["mark"].Success ? Unpack(packed) : parts;
        for (int i = 0; i < parts.Length; i++)
        {
            // Only the last part may have a fraction.
            if (!Numbers.TryParse(TextBytes.Encode(parts[i]), out double part) || (i > 0 && part > 60)
                || (i + 1 < parts.Length && !double.IsInteger(part)))
            {
                return false;
            }

            degrees += part / Math.Pow(60, i);
        }

        degrees *= sign;
        return true;
    }

    // Charts and GPS receivers run the parts together, with two digits for each after the degrees.
    private static string[] Unpack(string number) => number.Split('.')[0].Length switch
    {
        (4 or 5) and int end => [number[..(end - 2)], number[(end - 2)..]],
        (6 or 7) and int end => [number[..(end - 4)], number[(end - 4)..(end - 2)], number[(end - 2)..]],
        _ => [number],
    };

    // An s is the mark of seconds only after an m for minutes. Elsewhere it is the south.
    [GeneratedRegex("""
        ^(?<side>[-−+]|[A-Za-z]+)?\s*(?<part>(?>[0-9.,]+))
        (?:\s*(?<mark>[°º˚]|(?i:degrees?|deg\.?)|d))?
        (?:\s*(?::\s*|(?<dash>-))?(?<part>(?>[0-9.,]+))(?:\s*(?:['′’‘´`](?!['′’])|(?i:minutes?|min\.?)|(?<m>m)))?
          (?:\s*(?::\s*|-)?(?<part>(?>[0-9.,]+))(?:\s*(?:["″”“]|['′’´]{2}|(?i:seconds?|sec\.?)|(?(m)s(?!o)|(?!))))?)?
        )?
        \s*(?<side>[A-Za-z]+\.?)?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
