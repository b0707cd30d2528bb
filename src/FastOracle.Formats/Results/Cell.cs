namespace FastOracle.Formats.Results;

/// <summary>A value in a result: text, a whole number or a real one. The default is an empty cell.</summary>
internal readonly record struct Cell(string? Text, long? Whole, double? Real)
{
    public static implicit operator Cell(string? text) => new(text, null, null);

    public static implicit operator Cell(long whole) => new(null, whole, null);

    public static implicit operator Cell(double real) => new(null, null, real);
}
