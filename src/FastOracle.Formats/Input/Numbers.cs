using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using csFastFloat;

namespace FastOracle.Formats.Input;

/// <summary>Parses text to the nearest double.</summary>
internal static class Numbers
{
    /// <summary>The most digits that always make an exact double, as a whole number.</summary>
    public const int ExactDigits = 15;

    // As numpy.savetxt writes one. Longer ones are left to the runtime.
    private const int LongestPlainNumber = 26;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Parses a number with no grouping of digits. NaN and infinity count as numbers.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, char mark = '.') =>
        (text.Length <= ExactDigits ? ParseShort(text, mark, out value) : ParseStart(text, mark, out value))
            == text.Length
        || TryParseAny(text, mark, out value);

    /// <summary>As <see cref="TryParse"/>, but also with thousands grouped by spaces or by the other mark.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="mark">The decimal mark.</param>
    /// <param name="markIsCertain">Whether 1,234 may be taken for a whole number.</param>
    /// <param name="value">The number.</param>
    public static bool TryParseGrouped(ReadOnlySpan<byte> text, char mark, bool markIsCertain, out double value)
    {
        if (TryParse(text, out value, mark))
        {
            return true;
        }

        if (text.Length is 0 or > 64 || !text.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            return false;
        }

        string cell = TextBytes.Decode(text).Trim()
            .Replace('\u2212', '-').Replace('\u00A0', ' ').Replace('\u202F', ' ');
        int end = cell.IndexOf(mark);
        string whole = (end < 0 ? cell : cell[..end]).TrimStart('-', '+');
        char other = mark == '.' ? ',' : '.';
        char grouping =
            whole.Contains(other) && (markIsCertain || end >= 0) ? other : whole.Contains('\'') ? '\'' : ' ';
        string[] groups = whole.Split(grouping);
        bool wellGrouped = groups.Length == 1
            || (groups[0] is { Length: >= 1 and <= 3 } and [not '0', ..] && groups.Skip(1).All(g => g.Length == 3));
        if (!wellGrouped || (end >= 0 && cell.IndexOf(grouping, end) >= 0))
        {
            return false;
        }

        return TryParse(Encoding.UTF8.GetBytes(cell.Replace(grouping.ToString(), "")), out value, mark);
    }

    /// <summary>Parses a count in a header.</summary>
    public static long ParseCount(string text, string what) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new PointFileException($"The header gives {what} as {Text.Quote(text)}, which is not a count.");

    /// <summary>
    /// As <see cref="ParseStart"/>, for a number that is likely to be short. Most tables hold only such, and the
    /// library takes almost twice as long over them.
    /// </summary>
    public static int ParseShort(ReadOnlySpan<byte> text, char mark, out double value)
    {
        int sign = text is [(byte)'-', ..] ? 1 : 0;
        (int at, long digits) = ReadDigits(text, sign, 0);
        (int whole, int places) = (at - sign, 0);
        if (at < text.Length && text[at] == mark)
        {
            (at, digits) = ReadDigits(text, at + 1, digits);
            places = at - sign - whole - 1;
        }

        if (whole == 0 || whole + places > ExactDigits || (at < text.Length && (text[at] | 0x20) == 'e'))
        {
            return ParseStart(text, mark, out value);
        }

        // Both operands are exact, so the one rounding is the right one.
        value = digits / PowersOfTen[places];
        value = sign == 1 ? -value : value;
        return at;
    }

    /// <summary>Parses the plain number that starts the text, and returns its length or -1.</summary>
    public static int ParseStart(ReadOnlySpan<byte> text, char mark, out double value)
    {
        // The library would skip blanks and line ends, and gives no length for NaN.
        value = 0;
        return text is [>= (byte)'0' and <= (byte)'9', ..] or [(byte)'-', >= (byte)'0' and <= (byte)'9', ..]
            && FastDoubleParser.TryParseDouble(text, out int length, out value, NumberStyles.Float, (byte)mark)
            && length <= LongestPlainNumber
            ? length
            : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int End, long Sum) ReadDigits(ReadOnlySpan<byte> text, int at, long sum)
    {
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
        {
            sum = (sum * 10) + (text[at] - '0');
        }

        return (at, sum);
    }

    private static bool TryParseAny(ReadOnlySpan<byte> text, char mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 1024 || text.Contains(mark == '.' ? (byte)',' : (byte)'.') || text.Contains((byte)0))
        {
            return false;
        }

        if (Ascii.EqualsIgnoreCase(text.TrimStart("+-"u8), "inf"u8))
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        Span<byte> plain = stackalloc byte[text.Length];
        text.Replace(plain, (byte)mark, (byte)'.');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
