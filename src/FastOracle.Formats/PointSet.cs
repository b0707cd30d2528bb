using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>The rows of a point file, in native memory. A row that holds no point, a hole, is all NaN.</summary>
public sealed class PointSet : IDisposable
{
    /// <summary>The most coordinates that a point may have.</summary>
    public const int MaxDimension = 16;

    /// <summary>The number of rows, holes included.</summary>
    public int Rows { get; internal set; }

    /// <summary>The rows that the file itself marks as empty, such as the NaN pixels of a depth image.</summary>
    public int EmptyRows { get; internal set; }

    /// <summary>The bad rows that <see cref="ReadOptions.SkipBadRows"/> turned into holes.</summary>
    public int SkippedRows { get; internal set; }

    /// <summary>The number of usable points.</summary>
    public int Count => Rows - EmptyRows - SkippedRows;

    /// <summary>The number of coordinates in a row.</summary>
    public int Dimension { get; internal set; }

    /// <summary>Whether a row is latitude, then longitude, in degrees.</summary>
    public bool OnEarth { get; internal set; }

    /// <summary>The coordinates, row after row. Valid until this set is disposed.</summary>
    public ReadOnlySpan<double> Coordinates => CoordinateList.Span;

    /// <summary>For each row, a number for each of <see cref="ReadOptions.ValueColumns"/>; NaN if empty.</summary>
    public ReadOnlySpan<double> Values => ValueList.Span;

    /// <summary>The rows' names, if <see cref="ReadOptions.IdColumn"/> was given. They outlive this set.</summary>
    internal NameColumn? Names { get; set; }

    /// <summary>What was understood of the file: its format, separator, columns and so on.</summary>
    internal OrderedDictionary<string, string> Facts { get; } = [];

    /// <summary>Whatever was left out or assumed, as sentences that the user should see.</summary>
    internal List<string> Notes { get; } = [];

    internal NativeList<double> CoordinateList { get; } = new();

    internal NativeList<double> ValueList { get; } = new();

    /// <summary>Frees the coordinates and the values.</summary>
    public void Dispose()
    {
        CoordinateList.Dispose();
        ValueList.Dispose();
    }
}
