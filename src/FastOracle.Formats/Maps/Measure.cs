using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>A radius or a cost in a map's file, with the unit that the file states for it, if any.</summary>
internal readonly record struct Measure(double Value, LengthUnit? Unit)
{
    /// <summary>Parses a number that may be followed by a unit, as 15500m or "1,5 km" is.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="what">What a message calls it.</param>
    /// <param name="stated">The units that its heading or its neighbours state.</param>
    /// <param name="hasDecimalComma">Whether the rest of the file has shown that.</param>
    public static Measure Parse(string text, string what, LengthUnit?[] stated, bool hasDecimalComma = false)
    {
        (string digits, LengthUnit? own) = Split(text);
        LengthUnit[] units = [.. stated.Append(own).OfType<LengthUnit>().Distinct()];
        return units.Length > 1
            ? throw new PointFileException(
                $"The {what} {Text.Quote(text)} is said to be in both {units[0].Symbol} and {units[1].Symbol}.")
            : new(Number(digits, what, hasDecimalComma), units.FirstOrDefault());
    }

    /// <summary>Parses a number that has no unit.</summary>
    public static double Number(string text, string what, bool hasDecimalComma = false) =>
        TryParse(text, hasDecimalComma || ShowsDecimalComma(text) ? ',' : '.', out double value)
            ? value
            : throw new PointFileException(text.Length == 0 ? $"It has no {what}."
                : $"The {what} {Text.Quote(text)} is not a plain number, such as " +
                    (hasDecimalComma ? "1234,5: the file has decimal commas." : "1234.5."));

    /// <summary>Whether a comma is surely the decimal mark. Before three digits it could group thousands.</summary>
    public static bool ShowsDecimalComma(string text) => Split(text).Digits is var digits and not [.., ',', _, _, _]
        && digits.Contains(',') && TryParse(digits, ',', out _);

    private static bool TryParse(string text, char mark, out double value) =>
        Numbers.TryParseGrouped(TextBytes.Encode(text), mark, markIsCertain: false, out value);

    private static (string Digits, LengthUnit? Unit) Split(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return end > 0 && end < text.Length && LengthUnit.Named(text[end..].Trim()) is LengthUnit unit
            ? (text[..end], unit)
            : (text, null);
    }
}
