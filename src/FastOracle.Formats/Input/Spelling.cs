using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FastOracle.Formats.Input;

/// <summary>Lets a name be matched as it is typed, whatever unseen characters a file has put in it.</summary>
internal static partial class Spelling
{
    // The characters that are spelled one way wherever they stand.
    private static readonly SearchValues<byte> Unmistakable = SearchValues.Create(
        [.. Enumerable.Range('!', '~' - '!' + 1).Where(c => c is not ('\\' or '\'')).Select(c => (byte)c)]);

    /// <summary>Whether each of these names, run together, is surely its own key.</summary>
    public static bool AreKeys(ReadOnlySpan<byte> names) => !names.ContainsAnyExcept(Unmistakable);

    /// <summary>What all the spellings of a name have in common.</summary>
    public static ReadOnlySpan<byte> Key(ReadOnlySpan<byte> name)
    {
        bool isPlain = !name.ContainsAnyExceptInRange((byte)' ', (byte)'~') && !name.Contains((byte)'\\')
            && name is not ([(byte)' ' or (byte)'\'', ..] or [.., (byte)' ']) && name.IndexOf("  "u8) < 0;
        return isPlain ? name : TextBytes.Encode(Key(TextBytes.Decode(name)));
    }

    private static string Key(string name)
    {
        // Results spell control characters out.
        name = SpelledOut().Replace(name, code => $"{(char)Convert.ToInt32(code.Value[2..], 16)}");
        var key = new StringBuilder();
        foreach (char next in name)
        {
            if (char.IsWhiteSpace(next))
            {
                key.Append(key is [] or [.., ' '] ? "" : " ");
            }
            else if (char.GetUnicodeCategory(next) is not (UnicodeCategory.Format or UnicodeCategory.Control))
            {
                key.Append(next switch { '‘' or '’' => '\'', '“' or '”' => '"', >= '‐' and <= '—' => '-', _ => next });
            }
        }

        // CSV puts an apostrophe before what looks like a formula.
        name = Accents.Compose(key.ToString().TrimEnd());
        return name is ['\'', .. string rest] && rest.TrimStart() is ['=' or '+' or '-' or '@', ..] formula
            ? formula
            : name;
    }

    [GeneratedRegex(@"\\u[0-9A-F]{4}")]
    private static partial Regex SpelledOut();
}
