using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Finds the columns of a table that hold its coordinates, and refuses where that would be a guess.</summary>
internal sealed class TableAxes(TableLayout layout, ReadOptions options)
{
    // What programs call the axes that they number, as against a series such as phone1 and phone2.
    private static readonly string[] AxisStems =
    [
        "x", "dim", "dimension", "axis", "coord", "coordinate", "pos", "pc", "pca", "umap", "tsne",
        "component", "feature", "joint", "theta",
    ];

    private static readonly string[] Labels = ["", "id", "index", "no", "row", "name", "label"];

    private string[] Names => layout.Names;

    private SampleRow[] Data => layout.Data;

    private IEnumerable<int> TextColumns => Enumerable.Range(0, Names.Length).Where(column =>
        Data.Any(row => !Cells.IsMissing(row.Cell(column))) && !Data.Any(row => row.HasNumber(column)));

    /// <summary>Refuses a height beside flat positions that have none, unless their column was chosen.</summary>
    public void CheckBesidePositions(Axes axes)
    {
        int[] others = [.. Axes.Claimed(Names, options), .. TextColumns, layout.Positions!.Column];
        if (axes is { OnEarth: false, Fields.Length: 2 } && options.Columns is null
            && Names.Where((_, column) => !others.Contains(column)).FirstOrDefault(LeftOutColumns.IsHeight) is { } name)
        {
            throw new PointFileException($"Column {Text.Quote(name)} may be a further coordinate. To leave it out, " +
                $"give --columns {layout.Positions.Column + 1}, or --earth if the positions are degrees.");
        }
    }

    /// <summary>The coordinates, where the options name none.</summary>
    public Axes Usual(bool isScan, List<string> notes)
    {
        int[] taken = Axes.Claimed(Names, options);
        int[] parts =
            [.. Enumerable.Range(0, Names.Length).SelectMany(i => AngleColumns.Subdivisions(Names, Data, i))];
        string[] wholes = [.. Names.Select((name, column) => parts.Contains(column) ? "" : name)];
        if (layout.Header is not null && AxisNames.Find(wholes, layout.HoldsNumbers, options.OnEarth) is Axes named)
        {
            AngleColumns[] angles = named.OnEarth ? AngleColumns.Find(Names, Data, named.Fields, true) : [];
            AxisNames.NoteChoice(Names, named, notes);
            CheckSeries(named.Fields, taken);
            IEnumerable<int> others = named.OnEarth ? angles.SelectMany(angle => angle.All) : TextColumns;
            LeftOutColumns.Check(Names, named, taken.Concat(others), options);
            return named;
        }

        int[] columns = Unclaimed(taken);
        if (isScan && columns.Length >= 3 && (columns.Length == 3 || !new UnnamedColumns(Data).NumbersRows(columns)))
        {
            return new Axes(columns[..3], false);
        }

        int[][] orders = columns is [int one, int other] ? [[one, other], [other, one]] : [];
        if (Array.Find(orders, pair => AngleColumns.Find(Names, Data, pair, false).All(a => a.Side is not null))
            is int[] besideHemispheres)
        {
            return new Axes(besideHemispheres, true);
        }

        string? doubt = layout.Header is null ? DoubtWithoutHeader(columns) : DoubtUnderHeader(columns);
        if (doubt is not null)
        {
            throw new PointFileException(
                $"{doubt} Say which are the coordinates with --columns, by name or by number from 1" +
                (columns.Length < 2 ? "" : $", as in --columns {columns[^2] + 1},{columns[^1] + 1}") +
                (WideArrays.IsWide(columns.Length) ? $" or --columns {ColumnRanges.Spell(columns)}" : "") +
                "; add --earth if they are latitude and longitude.");
        }

        bool isPlain = columns.Length <= 2
            && columns.Length + taken.Length >= layout.MostFilled && layout.Header is null;
        if (Data.Length > 0 && !isPlain && Names is not ["x" or "X"])
        {
            notes.Add(Axes.Note(Names, columns));
        }

        return new Axes(columns, false);
    }

    /// <summary>Those of the coordinates that are angles, and need more than one cell to be read.</summary>
    public AngleColumns[] SpreadAngles(int[] coordinates, bool onEarth, List<string> notes)
    {
        int[] degrees =
            onEarth ? coordinates : [.. coordinates.OrderBy(column => AxisNames.RoleOf(Names[column]).Role)];
        if (!onEarth && !degrees.Select(column => AxisNames.RoleOf(Names[column]).Role)
            .SequenceEqual([AxisRole.Latitude, AxisRole.Longitude]))
        {
            return [];
        }

        AngleColumns[] angles =
            AngleColumns.Find(Names, Data, degrees, withMinutes: options.Columns is null, layout.Headings);
        foreach (AngleColumns angle in angles)
        {
            string what = angle.IsLatitude ? "latitude" : "longitude";
            if (angle.All.Length > 1)
            {
                notes.Add($"Took the {what} from {Text.Columns(Names, angle.All)}.");
            }

            bool isSigned = (angle.Side ?? angle.HeadedSign) is not null
                || Data.Any(row => row.Cell(angle.Parts[0]).StartsWith('-'));
            int[] unused =
            [
                .. AngleColumns.Subdivisions(Names, Data, angle.Parts[0]).Except(angle.Parts),
                .. AngleColumns.Sides(Names.Length, Data, angle.IsLatitude).Where(column =>
                    !isSigned && Data.Any(row => Angles.Side(row.Cell(column), angle.IsLatitude) < 0)),
                .. Enumerable.Range(0, Names.Length).Where(column => !isSigned
                    && !angles.Any(each => each.All.Contains(column))
                    && AngleColumns.NamesSideOf(Names[column], Names[angle.Parts[0]])),
            ];
            if (unused.Length > 0)
            {
                string named = Text.Columns(Names, [.. unused.Distinct()]);
                notes.Add(options.Columns is not null ? $"Left out {named}." : throw new PointFileException(
                    $"The minutes or the hemisphere of the {what} may be in {named}, in a form that is not read. " +
                    $"To read the degrees alone, give --columns {ColumnRanges.Spell(Names, degrees)}."));
            }
        }

        return Array.FindAll(angles, angle => angle.IsSpread);
    }

    // Letters or numbers. A long row of numbers must count the columns: others are years, wavelengths or the like.
    private bool AreHeadedAsAxes(int[] columns) => !WideArrays.IsWide(columns.Length)
        ? columns.Length > 0 && columns.All(column => Names[column].Length == 1 || layout.Header!.HasNumber(column))
        : columns.Index().All(column => Names[column.Item] == $"{column.Index + (Names[columns[0]] == "0" ? 0 : 1)}");

    // The columns of numbers that have no other use.
    private int[] Unclaimed(int[] taken) => [.. Enumerable.Range(0, Names.Length).Where(column =>
        (layout.HoldsNumbers(column) || Data.Length == 0) && !taken.Contains(column)
        && (layout.Header is null || !Labels.Contains(Names[column].ToLowerInvariant())))];

    // A short series of any name may be something else, where other columns could be the coordinates.
    private void CheckSeries(int[] series, int[] taken)
    {
        string name = Names[series[0]];
        if (!WideArrays.IsWide(series.Length) && char.IsAsciiDigit(name[^1])
            && AxisNames.RoleOf(name).Role == AxisRole.None && !AxisNames.Split(name).Exists(AxisStems.Contains)
            && Unclaimed(taken).Except(series).Count() >= 2)
        {
            throw new PointFileException($"No columns are named as coordinates. {Axes.Describe(Names)} " +
                $"Say which they are, as in --columns {ColumnRanges.Spell(Names, series)}.");
        }
    }

    private string? DoubtUnderHeader(int[] columns)
    {
        if (AreHeadedAsAxes(columns))
        {
            string? doubt = new UnnamedColumns(Data).Doubt(columns);
            return doubt is null ? null : $"No columns are named as coordinates, and {doubt}.";
        }

        return options.OnEarth == true && columns.Length == 2 ? null
            : $"No columns are named as coordinates (x and y, or latitude and longitude). {Axes.Describe(Names)}";
    }

    private string? DoubtWithoutHeader(int[] columns)
    {
        bool hasText = Enumerable.Range(0, Names.Length)
            .Any(column => !layout.HoldsNumbers(column) && Data.Any(row => row.Cell(column).Length > 0));
        bool isAlone = columns.Length == 1 && Names.Length > 1 + options.ClaimedColumns.Count();
        if (columns.Length is 0 or > Oracle.MaxWideDimension || isAlone || (hasText && columns.Length is not (2 or 3)))
        {
            return $"The table has no header, and numbers in {Text.Counted(columns.Length, "column")}.";
        }

        string? doubt = new UnnamedColumns(Data).Doubt(columns) ?? WideArrays.Doubt(Data.Length, columns.Length);
        return doubt is null ? null : $"The table has no header, and {doubt}.";
    }
}
