using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace FastOracle.Formats.Input;

/// <summary>Text from a user's file: how it is decoded, and how it is shown without doing harm.</summary>
internal static class Text
{
    // Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9F.
    private const string Windows1252 = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

    /// <summary>Decodes UTF-8 or, where the bytes are not that, Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes)
        ? Encoding.UTF8.GetString(bytes)
        : string.Concat(bytes.ToArray().Select(b => b is >= 0x80 and < 0xA0 ? Windows1252[b - 0x80] : (char)b));

    public static string[] Words(ReadOnlySpan<byte> line) =>
        Decode(line).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Takes the next word off a line. It is empty when none is left.</summary>
    public static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(" \t"u8);
        int end = line.IndexOfAny((byte)' ', (byte)'\t');
        ReadOnlySpan<byte> word = end < 0 ? line : line[..end];
        line = line[word.Length..];
        return word;
    }

    /// <summary>Spells out the characters that a terminal would obey, or that XML forbids.</summary>
    public static string Printable(string text) => !text.Any(IsControl)
        ? text
        : string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:X4}" : c.ToString()));

    /// <summary>The text as a message quotes it.</summary>
    public static string Quote(string text) => $"'{Printable(Shorten(text, 60))}'";

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(text));

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";

    /// <summary>The first few of a list, for a message.</summary>
    public static string List(IEnumerable<string> items, int most = 20)
    {
        string[] first = [.. items.Take(most + 1)];
        return string.Join(", ", first.Take(most)) + (first.Length > most ? ", …" : "");
    }

    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => double.IsInfinity(value)
        ? value > 0 ? "inf" : "-inf"
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Joins accents to their letters, as they are typed; macOS stores them apart. The runtime's own normalisation
    /// needs ICU, which the command does without.
    /// </summary>
    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u036F'))
        {
            return text;
        }

        var composed = new StringBuilder();
        foreach (char next in text)
        {
            string pairs = composed.Length > 0 ? LettersWith(next) : "";
            int at = pairs.Length > 0 ? pairs.IndexOf(composed[^1]) : -1;
            if (at >= 0 && at % 2 == 0)
            {
                composed[^1] = pairs[at + 1];
            }
            else
            {
                composed.Append(next);
            }
        }

        return composed.ToString();
    }

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    // Pairs of a letter, and that letter with the accent.
    private static string LettersWith(char accent) => accent switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥ" +
            "ΎΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷẠẬạậẸỆẹệỌỘọộ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭ",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўẠẶạặ",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzż",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
        '\u0309' => "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ",
        '\u030A' => "AÅaåUŮuů",
        '\u030B' => "OŐoőUŰuű",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ",
        '\u030F' => "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕ",
        '\u0311' => "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ",
        '\u031B' => "OƠoơUƯuư",
        '\u0323' => "AẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ",
        '\u0326' => "SȘsșTȚtț",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuųOǪoǫ",
        _ => "",
    };
}
