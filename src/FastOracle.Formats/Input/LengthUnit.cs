namespace FastOracle.Formats.Input;

/// <summary>A unit of length, as a file may state one.</summary>
internal sealed record LengthUnit(string Symbol, double Kilometres, params string[] Words)
{
    public static readonly LengthUnit Metre = new("m", 1e-3, "metre", "meter");

    public static readonly LengthUnit[] All =
    [
        new("km", 1, "kilometre", "kilometer"), Metre, new("cm", 1e-5, "centimetre", "centimeter"),
        new("mi", 1.609344, "mile", "statutemile"), new("nmi", 1.852, "nm", "nauticalmile"),
        new("ft", 3.048e-4, "foot", "feet"), new("yd", 9.144e-4, "yard"), new("mm", 1e-6, "millimetre", "millimeter"),
    ];

    /// <summary>The unit with this symbol or name, in any case or number; or null.</summary>
    public static LengthUnit? Named(string text)
    {
        string word = string.Concat(text.Where(letter => letter is not (' ' or '_' or '-' or '.'))).ToLowerInvariant();
        return Array.Find(
            All, unit => word == unit.Symbol || unit.Words.Any(name => word == name || word == name + "s"));
    }

    /// <summary>The unit in a cell that is there to state one; null if the cell is empty.</summary>
    public static LengthUnit? Stated(string cell) => cell.Length == 0 ? null
        : Named(cell) ?? throw new PointFileException(
            $"The unit {Text.Quote(cell)} is not one of {Text.List(All.Select(unit => unit.Symbol))}.");
}
