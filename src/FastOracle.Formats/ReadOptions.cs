using System.Text;

namespace FastOracle.Formats;

/// <summary>Settles what a file leaves open. Whatever is null is worked out from the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>The file's name. Its extension tells some formats, and a shapefile's parts lie beside it.</summary>
    public string? FileName { get; init; }

    /// <summary>The coordinates' columns, each by name or by number from 1.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The column that names the points.</summary>
    public string? IdColumn { get; init; }

    /// <summary>Further columns of numbers to keep, for <see cref="LoadedPoints.Values"/>.</summary>
    public IReadOnlyList<ValueColumn> ValueColumns { get; init; } = [];

    /// <summary>The columns that are asked for as something other than coordinates.</summary>
    public IEnumerable<string> ClaimedColumns =>
        ValueColumns.Select(column => column.Name).Append(IdColumn).OfType<string>();

    /// <summary>What a row must meet, or be among <see cref="LoadedPoints.SwitchedOff"/>.</summary>
    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    /// <summary>The rows whose other columns are wanted, for <see cref="LoadedPoints.Descriptions"/>.</summary>
    public int[] RowsToDescribe { get; init; } = [];

    /// <summary>The encoding of text that has no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>A workbook's sheet or a GeoPackage's table, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the coordinates are latitude and longitude.</summary>
    public bool? OnEarth { get; init; }

    /// <summary>Whether the axes are given weights, which settles that their units may differ.</summary>
    public bool HasWeights { get; init; }

    /// <summary>Turns a bad row into a hole, which keeps the other rows' numbers.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>What separates a table's cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>A table's decimal mark, '.' or ','. The other of the two may then group thousands.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether a table has a row of column names.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>Whether a line that starts as a comment is one, even if it holds a point.</summary>
    public bool? HasComments { get; init; }
}
