/// <summary>Holds a value against the way that docs/queries.md shows it. pages.py writes the calls.</summary>
internal static class Shown
{
    /// <summary>The page shows round numbers, which a zone's share of a hop may miss in the last bits.</summary>
    private const int Decimals = 9;

    public static void Check(double value, string shown, string line) =>
        Compare($"{Math.Round(value, Decimals)}", shown, line);

    public static void Check(bool value, string shown, string line) => Compare($"{value}", shown, line);

    public static void Check(Enum value, string shown, string line) => Compare($"{value}", shown, line);

    public static void Check<T>(ReadOnlySpan<T> values, string shown, string line) =>
        Compare($"[{string.Join(", ", values.ToArray())}]", shown, line);

    private static void Compare(string actual, string shown, string line)
    {
        Console.WriteLine(actual == shown ? $"ok     {line}" : $"WRONG  {line}\n       gives {actual}");
        Environment.ExitCode |= actual == shown ? 0 : 1;
    }
}
