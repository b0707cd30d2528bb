using FastOracle.Formats.Georeferencing;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>A column that has a whole position in each cell.</summary>
/// <param name="Column">Its place in the table.</param>
/// <param name="Name">Its name; empty if the table has no header.</param>
/// <param name="First">Its first position, which the others must be like.</param>
/// <param name="Header">The row that names the table's columns, if there is one.</param>
internal sealed record PositionColumn(int Column, string Name, Position First, SampleRow? Header)
{
    public const int MostNumbers = 3;

    private static readonly string[] Headings =
        ["coord", "location", "loc", "pos", "point", "geo", "gps", "xy", "centr"];

    private int Count => First.Numbers?.Length ?? 2;

    // Whether the cells or the heading say that the positions are degrees; null if they do not say.
    private bool? InDegrees => First.Kind == PositionKind.Angles || NamesLongitudeFirst() is not null ? true
        : First.System is not null ? First.System.InDegrees
        : AxisNames.Split(Name) is ["x", "y", ..] or ["xy" or "xyz"] ? false
        : null;

    private bool IsLongitudeFirst => First.Kind == PositionKind.Geometry
        || (First.Kind == PositionKind.Numbers && (NamesLongitudeFirst() ?? InDegrees == false));

    private string Title => Name.Length > 0 ? Text.Quote(Name) : $"{Column + 1}";

    /// <summary>The column of positions among these rows, if they have one that the options allow.</summary>
    public static PositionColumn? Find(SampleRow[] rows, ReadOptions options)
    {
        int width = rows.CountBy(row => row.Cells.Length).OrderBy(each => each.Value).LastOrDefault().Key;
        PositionColumn[] found = [.. Enumerable.Range(0, width).Select(column => At(rows, column, options))
            .OfType<PositionColumn>().Where(candidate => candidate.IsMeant(options))];
        return found.Length <= 1 ? found.FirstOrDefault() : throw new PointFileException(
            "More than one column holds positions. Choose with " +
            $"{string.Join(" or ", found.Take(4).Select(each => $"--columns {each.Column + 1}"))}.");
    }

    /// <summary>The names of the fields that the position's numbers become.</summary>
    public string[] Fields() =>
        [.. Enumerable.Range(1, MostNumbers).Select(n => $"number {n} of {(Name.Length > 0 ? Name : Column + 1)}")];

    /// <summary>The coordinates, among fields that start at <paramref name="first"/>.</summary>
    public Axes Choose(int first, ReadOptions options, List<string> notes)
    {
        Georeference.Check(First.System, options);
        bool onEarth = options.OnEarth ?? InDegrees ?? false;
        string order = IsLongitudeFirst ? "longitude, then latitude" : "latitude, then longitude";
        notes.Add($"Took the coordinates from column {Title}" +
            (!onEarth ? ", as flat ones." : First.Kind == PositionKind.Angles ? "." : $", as {order}."));
        bool swaps = onEarth ? IsLongitudeFirst : InDegrees == true && !IsLongitudeFirst;
        return new Axes(
            swaps ? [first + 1, first] : [.. Enumerable.Range(first, onEarth || InDegrees == true ? 2 : Count)],
            onEarth);
    }

    /// <summary>Records what the positions say of their reference system, once all are read.</summary>
    public void Finish(int first, PointBuilder builder)
    {
        bool fits = First.System?.InDegrees != !builder.Points.OnEarth;
        builder.Points.ReferenceSystem = fits ? First.System : null;
        builder.Points.MetresPerUnit = builder.Points.ReferenceSystem?.Units.Length;
        if (InDegrees is null && Count == 2)
        {
            Georeference.DoubtFlatness(
                builder, IsLongitudeFirst ? first : first + 1, $"Column {Title} names no reference system.");
        }
    }

    /// <summary>Reads a cell's numbers. An empty geometry gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<byte> cell, Span<double> numbers)
    {
        if (Position.Parse(TextBytes.Decode(cell)) is not { Numbers: double[] parsed } position
            || (parsed.Length > 0
                && (position.Kind, position.System, parsed.Length) != (First.Kind, First.System, Count)))
        {
            return false;
        }

        numbers.Fill(double.NaN);
        parsed.CopyTo(numbers);
        return true;
    }

    private static PositionColumn? At(SampleRow[] rows, int column, ReadOptions options)
    {
        Position?[] cells = [.. rows.Select(row => row.HasNumber(column) ? null : Position.Parse(row.Cell(column)))];
        int start = Array.FindIndex(cells, cell => cell is not null);
        if (start < 0 || 2 * cells.Count(cell => cell is not null) <= rows.Skip(start).Count(IsFilled))
        {
            return null;
        }

        // The header is the first row that is as wide as the data: any between the two are bad rows.
        SampleRow? header = options.HasHeader == false ? null : rows.Take(start).FirstOrDefault(row =>
            row.Numbers == 0 && IsFilled(row) && row.Filled >= rows[start].Filled);
        Position first = Array.Find(cells, cell => cell?.Numbers is [_, ..]) ?? cells[start]! with { Numbers = null };
        return new PositionColumn(column, header?.Cell(column) ?? "", first, header);

        bool IsFilled(SampleRow row) => row.Cell(column).Length > 0;
    }

    // Two bare numbers could be anything, so their column must be chosen, or be named as a position.
    private bool IsMeant(ReadOptions options) => options.Columns is not null
        ? string.Join(',', options.Columns) is string chosen && (chosen == $"{Column + 1}"
            || chosen.Equals(Name.Replace(", ", ","), StringComparison.OrdinalIgnoreCase))
        : First.Kind != PositionKind.Numbers || NamesLongitudeFirst() is not null
            || AxisNames.Split(Name) is ["x", "y", ..]
            || AxisNames.Split(Name).Exists(word => Headings.Any(h => word.StartsWith(h, StringComparison.Ordinal)));

    // Null unless the name has both angles in it.
    private bool? NamesLongitudeFirst()
    {
        string name = Name.ToLowerInvariant().Replace("lng", "lon");
        (int latitude, int longitude) =
            (name.IndexOf("lat", StringComparison.Ordinal), name.IndexOf("lon", StringComparison.Ordinal));
        return latitude < 0 || longitude < 0 ? null : longitude < latitude;
    }
}
