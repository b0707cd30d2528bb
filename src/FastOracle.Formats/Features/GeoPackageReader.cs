using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Reads a table of features from a GeoPackage.</summary>
internal static class GeoPackageReader
{
    private const string Format = "GeoPackage";

    private static readonly string[] PointTypes = ["POINT", "MULTIPOINT"];

    public static bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith("SQLite format 3\0"u8);

    /// <param name="source">The file's bytes.</param>
    /// <param name="path">Where they lie on the disk, if they do.</param>
    /// <param name="builder">Takes the points.</param>
    public static void Read(ByteSource source, string? path, PointBuilder builder) => Read(
        source, path, table => table.AddTo(builder), tables =>
        {
            int[] Holding(params string[] types) =>
                [.. Enumerable.Range(0, tables.Length).Where(at => types.Contains(tables[at].Type))];
            int[] likely = Holding(PointTypes) is [_, ..] ofPoints ? ofPoints
                : Holding("GEOMETRY", "GEOMETRYCOLLECTION") is [_, ..] mixed ? mixed
                : throw new PointFileException("The GeoPackage has no table of points.");
            return tables[Sheets.Choose("table", [.. tables.Select(each => each.Name)], likely, builder)];
        });

    /// <summary>Hands over its only table, or else the only one that is not of points.</summary>
    public static void ReadShapes(ByteSource source, string? path, Action<FeatureTable> take) => Read(
        source, path, take, tables =>
            Array.FindAll(tables, table => tables.Length == 1 || !PointTypes.Contains(table.Type)) is [var only]
                ? only
                : throw new PointFileException(
                    $"The GeoPackage has the tables {Text.List(tables.Select(table => Text.Quote(table.Name)))}, and " +
                    "not just one of them holds shapes. Save that one with: ogr2ogr shapes.gpkg FILE TABLE"));

    private static void Read(ByteSource source, string? path, Action<FeatureTable> take, Func<Table[], Table> choose) =>
        Libraries.Read(Format, () =>
        {
            using var database = new Sqlite(source, path);
            Table table = choose(Tables(database));
            string query = $"select * from {Sqlite.Quote(table.Name)} not indexed";
            string[] names = database.Query(query).Select(row => row.Names).FirstOrDefault([]);
            Func<string, int?> find = Axes.Finder(names);
            Feature Of(Sqlite.Row row)
            {
                byte[] bytes = WithoutHeader(row.Bytes(find(table.Column) ?? Axes.Find(names, table.Column)));
                var geometry = WellKnownBinary.Read(bytes);
                byte[]? Cell(string name) => find(name) is int at ? row.Bytes(at) : null;
                return new Feature(Cell, geometry, IsUnreadable: geometry is null && bytes.Length > 0);
            }

            string[] columns = [.. names.Except([table.Column])];
            take(new FeatureTable(Format, SystemOf(database, table), columns, database.Query(query).Select(Of)));
        });

    private static Table[] Tables(Sqlite database) =>
        database.Query("select 1 from sqlite_master where name = 'gpkg_geometry_columns'").Any()
            ? [.. database.Query(
                "select table_name, column_name, upper(geometry_type_name), cast(srs_id as integer) " +
                "from gpkg_geometry_columns order by rowid").Select(row => new Table(row[0], row[1], row[2], row[3]))]
            : throw new PointFileException($"The SQLite database is no GeoPackage. {ForeignFormats.ByGdal}");

    // A system that version 1 of well-known text cannot define is "undefined" there, and has a further column.
    private static ReferenceSystem? SystemOf(Sqlite database, Table table)
    {
        string query = $"select * from gpkg_spatial_ref_sys where srs_id = {table.SystemId}";
        foreach (Sqlite.Row row in database.Query(query))
        {
            string Cell(string name) => Axes.Matches(row.Names, name) is [int at] ? row[at] : "";
            string? code = Cell("organization").Equals("EPSG", StringComparison.OrdinalIgnoreCase)
                ? ReferenceSystem.NameOfCode("EPSG", Cell("organization_coordsys_id"))
                : null;
            ReferenceSystem? system = ReferenceSystem.Parse(Cell("definition"))
                ?? ReferenceSystem.Parse(Cell("definition_12_063")) ?? ReferenceSystem.Parse(code ?? "");
            return system is null ? null : system with { Name = code ?? system.Name };
        }

        return null;
    }

    // Well-known binary follows eight bytes and a bounding box, of a kind that three bits of the flags tell.
    private static byte[] WithoutHeader(byte[] geometry)
    {
        ReadOnlySpan<int> numbersInBox = [0, 4, 6, 6, 8, 0, 0, 0];
        int size = geometry is [(byte)'G', (byte)'P', _, byte flags, ..]
            ? 8 + (sizeof(double) * numbersInBox[(flags >> 1) & 7])
            : 0;
        return size < geometry.Length ? geometry[size..] : geometry;
    }

    private sealed record Table(string Name, string Column, string Type, string SystemId);
}
