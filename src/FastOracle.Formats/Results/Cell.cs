using Formatting = FastOracle.Formats.Input.Text;

namespace FastOracle.Formats.Results;

/// <summary>A value in a result: text, a whole number or a real one. The default is an empty cell.</summary>
internal readonly record struct Cell(string? Text, long? Whole, double? Real)
{
    public static implicit operator Cell(string? text) => new(text, null, null);

    public static implicit operator Cell(long whole) => new(null, whole, null);

    public static implicit operator Cell(double real) => new(null, null, real);

    /// <summary>The value with every digit, and with the characters spelled out that could do harm.</summary>
    public override string ToString() =>
        Text is not null ? Formatting.Printable(Text) : Real is double real ? Formatting.Number(real) : $"{Whole}";
}
