namespace FastOracle.Formats.Input;

/// <summary>
/// Tells when many columns without names are likely to be something other than a point's coordinates.
/// </summary>
internal static class WideArrays
{
    // Rows of x, y, z and perhaps w, with a column for each point.
    private const int MostRowsOfAxes = 4;

    public static bool IsWide(int columns) => columns > Oracle.MaxDimension;

    /// <summary>What else an array of this shape may be, as the end of a sentence; null if nothing is likely.</summary>
    public static string? Doubt(long rows, int columns) => !IsWide(columns) ? null
        : rows <= MostRowsOfAxes ? "it may have a column for each point, where a row is needed"
        : rows == columns ? "it is square, so it may be a matrix of distances"
        : null;
}
