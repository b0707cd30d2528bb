using System.Text;
using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Latitudes and longitudes as people type them: 38.72° N, W9.14 or 38°43′20″N.</summary>
internal static partial class Angles
{
    public static bool TryParse(ReadOnlySpan<byte> cell, bool isLatitude, out double degrees)
    {
        degrees = 0;
        Match match = Pattern().Match(cell.Length <= 64 ? TextBytes.Decode(cell) : "");
        string[] parts = [.. match.Groups["part"].Captures.Select(part => part.Value.Replace(',', '.'))];
        string side = string.Concat(match.Groups["side"].Captures.Select(capture => capture.Value));
        bool sideFits = side is "-" or "−" || (side is "" && match.Groups["mark"].Success)
            || (isLatitude ? side is "N" or "S" : side is "E" or "W");
        if (!match.Success || !sideFits || !(match.Groups["mark"].Success || char.IsLetter(side[0])))
        {
            return false;
        }

        for (int i = 0; i < parts.Length; i++)
        {
            // Only the last part may have a fraction.
            if (!Numbers.TryParse(Encoding.UTF8.GetBytes(parts[i]), out double part) || (i > 0 && part > 60)
                || (i + 1 < parts.Length && !double.IsInteger(part)))
            {
                return false;
            }

            degrees += part / Math.Pow(60, i);
        }

        degrees = side is "" or "N" or "E" ? degrees : -degrees;
        return true;
    }

    [GeneratedRegex("""
        ^(?<side>[-−NSEW])?\s*(?<part>[0-9.,]+)\s*
        (?:(?<mark>[°º])\s*(?:(?<part>[0-9.,]+)\s*['′’]\s*(?:(?<part>[0-9.,]+)\s*(?:["″”]|'')\s*)?)?)?
        (?<side>[NSEW])?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
