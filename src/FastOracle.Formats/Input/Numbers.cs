using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>Parses text to the nearest double.</summary>
internal static class Numbers
{
    private const int MaxPlaces = 27; // 5^27 is the last power below 2^63.

    private static readonly (ulong Bits, int Shift)[] Reciprocals = ReciprocalsOfFives();

    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    /// <summary>Parses a number with no grouping of digits. NaN and infinity count as numbers.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out double value, char mark = '.') =>
        ParseStart(text, mark, out value) == text.Length || TryParseAny(text, mark, out value);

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
    /// Parses the number that starts the text, if it has up to 19 digits and a small exponent, and returns its length
    /// or -1. That is nearly every number in a real file, at several times the runtime's speed.
    /// </summary>
    public static int ParseStart(ReadOnlySpan<byte> text, char mark, out double value)
    {
        value = 0;
        int sign = text is [(byte)'-', ..] ? 1 : 0;
        (int at, ulong digits) = ReadDigits(text, sign, 0);
        int count = at - sign;
        int places = 0;
        if (at < text.Length && text[at] == mark)
        {
            (at, digits) = ReadDigits(text, at + 1, digits);
            places = at - sign - count - 1;
            count += places;
        }

        if (count == 0 || (count > 19 && count - LeadingZeros(text[..at], mark) > 19))
        {
            return -1;
        }

        if (at + 1 < text.Length && (text[at] | 0x20) == 'e')
        {
            int first = at + (text[at + 1] is (byte)'-' or (byte)'+' ? 2 : 1);
            (int end, ulong exponent) = ReadDigits(text, first, 0);
            if (end - first is 0 or > 3)
            {
                return -1;
            }

            places += text[at + 1] == '-' ? (int)exponent : -(int)exponent;
            at = end;
        }

        if (digits <= 1UL << 53 && Math.Abs(places) <= 22)
        {
            // Both operands are exact, so the one rounding is the right one.
            value = places >= 0 ? (long)digits / PowersOfTen[places] : (long)digits * PowersOfTen[-places];
        }
        else if (digits == 0 || places is < 1 or > MaxPlaces || !TryDivide(digits, places, out value))
        {
            return -1;
        }

        value = sign == 1 ? -value : value;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int End, ulong Sum) ReadDigits(ReadOnlySpan<byte> text, int at, ulong sum)
    {
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
        {
            sum = (sum * 10) + (uint)(text[at] - '0');
        }

        return (at, sum);
    }

    private static int LeadingZeros(ReadOnlySpan<byte> text, char mark)
    {
        int first = text.IndexOfAnyExcept((byte)'-', (byte)'0', (byte)mark);
        return (first < 0 ? text : text[..first]).Count((byte)'0');
    }

    // Multiplies by a truncated reciprocal, so the true product lies in [high, high + 2). That decides the rounding
    // unless the bits below the rounding bit are within that error of a boundary.
    private static bool TryDivide(ulong digits, int places, out double value)
    {
        (ulong reciprocal, int shift) = Reciprocals[places];
        int zeros = BitOperations.LeadingZeroCount(digits);
        ulong high = Math.BigMul(digits << zeros, reciprocal, out _);
        int dropped = 9 + (int)(high >> 63);
        long mantissa = (long)(((high >> dropped) + 1) >> 1);
        long exponent = 64 + dropped + 1 - zeros - shift - places;
        value = mantissa * BitConverter.Int64BitsToDouble((exponent + 1023) << 52);
        return (high & 0x1FF) is > 0 and < 0x1FE;
    }

    // Entry k is floor(2^Shift / 5^k), with its top bit set.
    private static (ulong, int)[] ReciprocalsOfFives()
    {
        var table = new (ulong, int)[MaxPlaces + 1];
        ulong power = 1;
        for (int k = 1; k <= MaxPlaces; k++)
        {
            power *= 5;
            int shift = 64 + BitOperations.Log2(power);
            table[k] = ((ulong)((UInt128.One << shift) / power), shift);
        }

        return table;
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
