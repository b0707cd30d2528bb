using System.Globalization;

namespace FastOracle.Formats.Input;

/// <summary>The wording of messages and results, which shows text from a user's file without doing harm.</summary>
internal static class Text
{
    /// <summary>So many items of a list take about two lines of a message.</summary>
    public const int MostListed = 20;

    /// <summary>Spells out the characters that a terminal would obey, or that XML forbids.</summary>
    public static string Printable(string text) => !text.Any(IsControl)
        ? text
        : string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()));

    /// <summary>The text as a message quotes it.</summary>
    public static string Quote(string text) =>
        $"'{Printable(Shorten(text, 60).Replace(Decoding.Undecoded, '\uFFFD'))}'";

    public static string Quote(ReadOnlySpan<byte> text) => Quote(TextBytes.Decode(text));

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";

    /// <summary>The first few of a list, for a message.</summary>
    public static string List(IEnumerable<string> items, int most = MostListed)
    {
        string[] first = [.. items.Take(most + 1)];
        return string.Join(", ", first.Take(most)) + (first.Length > most ? ", …" : "");
    }

    /// <summary>
    /// Columns by their names, or by their numbers from 1 where they have none. Many are given in runs.
    /// </summary>
    public static string Columns(IReadOnlyList<string> names, params int[] columns)
    {
        string One(int column) => names[column].Length > 0 ? Quote(names[column]) : $"{column + 1}";
        return (columns.Length == 1 ? "column " : "columns ") +
            List(WideArrays.IsWide(columns.Length) ? ColumnRanges.InRuns(columns, One) : columns.Select(One));
    }

    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => double.IsInfinity(value)
        ? value > 0 ? "inf" : "-inf"
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A value from a typed column, as a table would hold it.</summary>
    public static string Of(object? value) => value switch
    {
        double real => Number(real),
        decimal exact => exact.ToString("0.############################", CultureInfo.InvariantCulture),
        bool truth => truth ? "true" : "false",
        DateTime time => time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        byte[] bytes => Convert.ToHexString(bytes),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
}
