using System.Text;
using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>A comparison of a column with a number or a text, such as "runway_ft >= 5000".</summary>
internal sealed partial class Condition
{
    private readonly string _operator;
    private readonly double? _number;
    private readonly byte[] _text;
    private readonly bool? _truth;

    private Condition(string column, string comparison, string value, double? number)
    {
        (Column, _operator, _text, _number) = (column, comparison, [.. Spelling.Key(TextBytes.Encode(value))], number);
        _truth = Truth(_text);
    }

    /// <summary>The column's name, or its number from 1.</summary>
    public string Column { get; }

    public bool ComparesNumbers => _number is not null;

    /// <exception cref="FormatException">The text is no condition. The message says why.</exception>
    public static Condition Parse(string text)
    {
        Match match = Pattern().Match(text.Trim());
        if (!match.Success)
        {
            throw new FormatException(
                $"{Text.Quote(text)} is not COLUMN, one of = != < <= > >=, and a value. Put it in quotes for the " +
                "shell, and give each condition a --where of its own.");
        }

        (string comparison, string value) = (match.Groups["operator"].Value, match.Groups["value"].Value);
        bool isQuoted = match.Groups["quote"].Success;
        double? number = !isQuoted && Numbers.TryParse(TextBytes.Encode(value), out double parsed)
            && double.IsFinite(parsed) ? parsed : null;
        return number is not null || isQuoted || comparison is "=" or "==" or "!=" or "<>"
            ? new Condition(match.Groups["column"].Value, comparison, value, number)
            : throw new FormatException(
                $"{Text.Quote(value)} is not a number. To compare text by its order, put it in quotes.");
    }

    /// <summary>Whether a cell meets this; null if it holds no number, where one is needed.</summary>
    public bool? IsMetBy(ReadOnlySpan<byte> cell, char decimalMark, bool markIsCertain)
    {
        int order;
        if (_truth is bool wantedTruth && Truth(cell) is bool truth)
        {
            order = truth.CompareTo(wantedTruth);
        }
        else if (_number is not double number)
        {
            order = Spelling.Key(cell).SequenceCompareTo(_text);
        }
        else if (Numbers.TryParseGrouped(cell, decimalMark, markIsCertain, out double value) && !double.IsNaN(value))
        {
            // Long identifiers differ in digits that a double does not hold.
            order = value == number && long.TryParse(cell, out long whole) && long.TryParse(_text, out long wanted)
                ? whole.CompareTo(wanted)
                : value.CompareTo(number);
        }
        else if (_operator is "=" or "==" or "!=" or "<>" && IsPlainText(cell))
        {
            order = 1;
        }
        else
        {
            return null;
        }

        return _operator switch
        {
            "=" or "==" => order == 0,
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            ">=" => order >= 0,
            _ => order != 0,
        };
    }

    // Each format spells a truth value in its own way.
    private static bool? Truth(ReadOnlySpan<byte> text) =>
        text is [(byte)'1'] || Ascii.EqualsIgnoreCase(text, "true"u8) ? true
        : text is [(byte)'0'] || Ascii.EqualsIgnoreCase(text, "false"u8) ? false
        : null;

    // Text such as A5 is no number however it is read, unlike 1,000 or 5 km.
    private static bool IsPlainText(ReadOnlySpan<byte> cell) =>
        TextBytes.Decode(cell) is [char first, ..] text && char.IsLetter(first) && !Cells.IsMissing(text);

    [GeneratedRegex("""
        ^(?:"(?<column>[^"]+)"|'(?<column>[^']+)'|(?<column>[^<>=!]*[^<>=!\s]))
        \s*(?<operator><=|>=|==|!=|<>|[<>=])\s*
        (?:(?<quote>")(?<value>[^"]*)"|(?<quote>')(?<value>[^']*)'|(?<value>[^<>="'\s][^<>="]*))$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
