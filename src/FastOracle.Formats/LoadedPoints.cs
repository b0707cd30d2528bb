using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>The rows of a point file, in native memory. A row that holds no point, a hole, is all NaN.</summary>
internal sealed class LoadedPoints : IDisposable
{
    /// <summary>The number of rows, holes included.</summary>
    public int Rows { get; set; }

    /// <summary>The rows that the file itself marks as empty, such as the NaN pixels of a depth image.</summary>
    public int EmptyRows { get; set; }

    /// <summary>The bad rows that <see cref="ReadOptions.SkipBadRows"/> turned into holes.</summary>
    public int SkippedRows { get; set; }

    /// <summary>The number of usable points.</summary>
    public int Count => Rows - EmptyRows - SkippedRows;

    /// <summary>The number of coordinates in a row.</summary>
    public int Dimension { get; set; }

    /// <summary>Whether a row is latitude, then longitude, in degrees.</summary>
    public bool OnEarth { get; set; }

    /// <summary>As <see cref="OracleOptions.SphereRadius"/>.</summary>
    public double SphereRadius => OnEarth ? Oracle.EarthRadiusKm : 0;

    /// <summary>The coordinates, row after row. Valid until this set is disposed.</summary>
    public ReadOnlySpan<double> Coordinates => CoordinateList.Span;

    /// <summary>For each row, a number for each of <see cref="ReadOptions.ValueColumns"/>; NaN in a hole.</summary>
    public ReadOnlySpan<double> Values => ValueList.Span;

    /// <summary>The rows' names, if <see cref="ReadOptions.IdColumn"/> was given. They outlive this set.</summary>
    public NameColumn? Names { get; set; }

    /// <summary>The points that fail one of <see cref="ReadOptions.Conditions"/>.</summary>
    public List<long> SwitchedOff { get; } = [];

    /// <summary>The other columns of <see cref="ReadOptions.RowsToDescribe"/>, as a message lists them.</summary>
    public Dictionary<int, string> Descriptions { get; } = [];

    /// <summary>The reference system of the coordinates, if the file names it.</summary>
    public ReferenceSystem? ReferenceSystem { get; set; }

    /// <summary>Whether flat points have y before x, where a map's shapes have x first.</summary>
    public bool NorthingFirst { get; set; }

    /// <summary>The metres in a unit of flat points, if their reference system or their headings say.</summary>
    public double? MetresPerUnit { get; set; }

    /// <summary>
    /// What the user must still settle, if anything. The points can be described, but no distance can be measured.
    /// </summary>
    public string? Doubt { get; set; }

    /// <summary>What was understood of the file: its format, separator, columns and so on.</summary>
    public OrderedDictionary<string, string> Facts { get; } = [];

    /// <summary>What was read and what was left out, as sentences that the user should see.</summary>
    public List<string> Notes { get; } = [];

    public ReadBuffer<double> CoordinateList { get; } = new();

    public ReadBuffer<double> ValueList { get; } = new();

    /// <summary>Frees the coordinates and the values.</summary>
    public void Dispose()
    {
        CoordinateList.Dispose();
        ValueList.Dispose();
    }
}
