using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>The name of a column or a property, such as from_node, radiusKm or "Cost (m)", taken apart.</summary>
internal sealed partial class Heading
{
    public Heading(string text)
    {
        Text = text;
        string[] words = [.. WordPattern().Matches(text).Select(word => word.Value.ToLowerInvariant())];
        int start = Math.Max(words.Length - 2, 0); // No unit has more than two words.
        while (start < words.Length && (Unit = LengthUnit.Named(string.Concat(words[start..]))) is null)
        {
            start++;
        }

        Words = words[..start] is [.. var before, "in"] && Unit is not null ? before : words[..start];
    }

    public string Text { get; }

    /// <summary>Its words in lower case, without the unit.</summary>
    public string[] Words { get; }

    /// <summary>Those words run together, so that one_way, OneWay and oneway are alike.</summary>
    public string Key => string.Concat(Words);

    /// <summary>The unit of length that it ends in, if any.</summary>
    public LengthUnit? Unit { get; }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|[0-9]+")]
    private static partial Regex WordPattern();
}
