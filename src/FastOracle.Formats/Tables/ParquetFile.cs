using System.Text.Json;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using Parquet;
using Parquet.Schema;

namespace FastOracle.Formats.Tables;

/// <summary>Reads Parquet and GeoParquet, a row group at a time, and of that only the columns in use.</summary>
internal sealed class ParquetFile
{
    private const string Format = "Parquet";

    private readonly ParquetReader _file;
    private readonly PointBuilder _builder;
    private readonly DataField[] _fields;
    private readonly string[] _names;
    private readonly ParquetColumn?[] _columns;
    private ParquetRowGroupReader? _group;
    private int _row;

    private ParquetFile(ParquetReader file, PointBuilder builder)
    {
        (_file, _builder) = (file, builder);
        _fields = [.. file.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0)];
        _names = [.. _fields.Select(field => string.Join('.', field.Path.ToList()))];
        _columns = new ParquetColumn?[_fields.Length];
    }

    public static bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith("PAR1"u8) && start[4..] is [< 0x20, ..]
        && start[4] is not ((byte)'\t' or (byte)'\r' or (byte)'\n');

    public static void Read(Stream stream, PointBuilder builder) => Libraries.Read("Parquet file", () =>
    {
        OrderedDictionary<string, string?> geometries = ParquetFooter.Check(stream);
        ParquetReader file = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        new ParquetFile(file, builder).Read(geometries);
    });

    // GeoParquet's default is WGS 84, and its null is an unknown system. Any other is in PROJJSON.
    private static ReferenceSystem? SystemOf(JsonElement column) =>
        column.TryGetProperty("crs", out JsonElement crs) ? ReferenceSystem.Parse($"{crs}") : ReferenceSystem.Wgs84;

    // Parquet's own default is WGS 84 too. A system may be kept in the file's metadata, under a key.
    private ReferenceSystem? SystemOf(string? name) => name is null or "" ? ReferenceSystem.Wgs84
        : ReferenceSystem.Parse(_file.CustomMetadata.GetValueOrDefault(name.Replace("projjson:", ""), name));

    private void Read(OrderedDictionary<string, string?> geometries)
    {
        bool namesOwnColumns = _builder.Options.Columns?.All(name => ColumnRanges.Names(_names, name)) == true;
        if (!namesOwnColumns && _file.CustomMetadata.TryGetValue("geo", out string? geo))
        {
            var metadata = JsonElement.Parse(geo);
            string primary = metadata.GetProperty("primary_column").GetString()!;
            JsonElement column = metadata.GetProperty("columns").GetProperty(primary);
            ReadFeatures(primary, $"{column.GetProperty("encoding")}", SystemOf(column));
        }
        else if (geometries.Count > 1 && _builder.Options.Columns is null)
        {
            throw new PointFileException("More than one column holds geometries. Choose with " +
                $"{string.Join(" or ", geometries.Keys.Take(4).Select(name => $"--columns {Text.Printable(name)}"))}.");
        }
        else if (_builder.Options.Columns is [string chosen] && geometries.TryGetValue(chosen, out string? system))
        {
            _builder.Options = _builder.Options with { Columns = null };
            ReadFeatures(chosen, "WKB", SystemOf(system));
        }
        else if (!namesOwnColumns && geometries.Count > 0)
        {
            ReadFeatures(geometries.GetAt(0).Key, "WKB", SystemOf(geometries.GetAt(0).Value));
        }
        else if (HasPlainCoordinates())
        {
            ReadNumbers();
        }
        else
        {
            // Angles and positions in text, or columns whose names tell nothing, are understood as in any table.
            object? Cell(int field) => TryColumn(field)?.Value(_row) is var value && value is float single
                ? (double)single
                : value;
            IEnumerable<int> fields = Enumerable.Range(0, _fields.Length);
            TypedTable.Read(Rows().Select(_ => fields.Select(Cell)).Prepend(_names), Format, _builder, hasHeader: true);
        }
    }

    private bool HasPlainCoordinates()
    {
        ReadOptions options = _builder.Options;
        int[]? axes = options.Columns is not null ? ColumnRanges.Expand(_names, options.Columns)
            : AxisNames.Suggest(_names, withSeries: false)
                ? AxisNames.Find(_names, _ => true, options.OnEarth ?? false)?.Fields
            : null;
        return axes is not null && axes.All(field => ParquetColumn.IsNumeric(_fields[field]))
            && !(axes is [int one, int other] && AngleColumns.MayCountBackwards(_names[one], _names[other]))
            && !Enumerable.Range(0, _names.Length).Except(axes).Any(field => AngleColumns.MayBePart(_names[field]));
    }

    private void ReadNumbers()
    {
        _builder.Start(Format, _names, () => AxisNames.Require(_names, _builder, isScan: false), nanIsHole: false);
        (_builder.PlaceWord, _builder.Cell) = ("Row", TextOf);
        int[] numeric = _builder.Numeric;
        double[] record = new double[_fields.Length];
        foreach (long row in Rows())
        {
            int bad = -1;
            foreach (int field in numeric)
            {
                double? number = Column(field).Number(_row);
                number ??= TextOf(field).IsEmpty && _builder.Values.Contains(field) ? _builder.DefaultOf(field) : null;
                (record[field], bad) = (number ?? 0, number is null ? field : bad);
            }

            if (bad < 0)
            {
                _builder.Add(record, row);
            }
            else
            {
                _builder.AddBad(
                    row, bad, TextOf(bad).IsEmpty ? "the cell is empty." : $"{Text.Quote(TextOf(bad))} is no number.");
            }
        }
    }

    private void ReadFeatures(string geometry, string encoding, ReferenceSystem? system)
    {
        if (encoding is not ("WKB" or "point"))
        {
            throw new PointFileException($"The geometries are {Text.Quote(encoding)}, not WKB or points.");
        }

        var features = new FeatureBuilder(_builder, "GeoParquet", system, onEarth: false);
        Func<string, int?> find = Axes.Finder(_names);
        int[] axes = [.. "xyz".Select(axis => find($"{geometry}.{axis}") ?? -1)];
        double Axis(int axis) => (axes[axis] < 0 ? null : Column(axes[axis]).Number(_row)) ?? double.NaN;
        byte[]? Property(string name) => find(name) is int field ? TextOf(field).ToArray() : null;
        IEnumerable<string> Names() => _names.Where(name => name.Split('.')[0] != geometry);
        foreach (long _ in Rows().Where(_ => features.Begin(Property, Names)))
        {
            if (encoding == "point")
            {
                features.Add(Axis(0), Axis(1), Axis(2));
            }
            else
            {
                byte[] bytes = Column(find(geometry) ?? Axes.Find(_names, geometry)).Value(_row) as byte[] ?? [];
                var parsed = WellKnownBinary.Read(bytes);
                features.Add(parsed, isUnreadable: parsed is null && bytes.Length > 0);
            }
        }

        features.Finish();
    }

    // Moves to each row in turn, and gives its number from 0.
    private IEnumerable<long> Rows()
    {
        long number = 0;
        for (int group = 0; group < _file.RowGroupCount; group++)
        {
            using (_group = _file.OpenRowGroupReader(group))
            {
                Array.Clear(_columns);
                for (_row = 0; _row < _group.RowCount; _row++)
                {
                    yield return number++;
                }
            }
        }
    }

    private ReadOnlySpan<byte> TextOf(int field) => TextBytes.Encode(
        Text.Of((_builder.Options.RowsToDescribe.Length > 0 ? TryColumn(field) : Column(field))?.Value(_row)));

    private ParquetColumn Column(int field) => TryColumn(field) ?? throw new PointFileException(
        $"The column {Text.Quote(_names[field])} is of a type that is not read: {_fields[field].ClrType.Name}.");

    private ParquetColumn? TryColumn(int field)
    {
        if (_columns[field] is null)
        {
            // No cell takes more than a nullable decimal does, besides the text that it points to.
            const int MostBytesInACell = 24;
            long stored = _group!.GetMetadata(_fields[field])?.MetaData?.TotalUncompressedSize ?? 0;
            ByteSource.CheckHeld(Math.Max(stored, (double)_group.RowCount * MostBytesInACell), "A row group's column");
            _columns[field] = ParquetColumn.Read(_group, _fields[field]);
        }

        return _columns[field];
    }
}
