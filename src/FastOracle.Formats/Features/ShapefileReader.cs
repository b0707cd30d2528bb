using System.Text;
using FastOracle.Formats.Input;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace FastOracle.Formats.Features;

/// <summary>Reads a shapefile of points, with its index (.shx), columns (.dbf, .cpg) and system (.prj).</summary>
internal static class ShapefileReader
{
    public const string Format = "shapefile";

    // The other modes mend a shape that is not valid, or lose it.
    private static readonly ShapefileReaderOptions GeometryOptions =
        new() { GeometryBuilderMode = GeometryBuilderMode.Strict };

    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [0, 0, 0x27, 0x0A, ..];

    /// <summary>The other parts of a shapefile that lies on the disk.</summary>
    public static Func<string, MemoryStream?> Beside(string? path) => extension =>
    {
        string? found = new[] { extension, extension.ToUpperInvariant() }
            .Select(spelling => Path.ChangeExtension(path is null or "-" ? "" : path, spelling))
            .FirstOrDefault(File.Exists);
        using FileStream? file = found is null ? null : File.OpenRead(found);
        return file is null ? null : new ByteSource(file).ToMemory();
    };

    /// <param name="shapes">The .shp file.</param>
    /// <param name="part">Gives the part with an extension, if there is one.</param>
    /// <param name="encoding">The encoding of its text, if the user gave one.</param>
    /// <param name="take">Takes the features.</param>
    public static void Read(
        MemoryStream shapes, Func<string, MemoryStream?> part, Encoding? encoding, Action<FeatureTable> take) =>
        Libraries.Read(Format, () =>
        {
            string TextOf(string extension) => TextBytes.Decode(part(extension)?.ToArray()).Trim('\uFEFF').Trim();
            (MemoryStream ordered, int count) = ShapeRecords.InOrder(shapes, part(".shx"));
            using MemoryStream? table = part(".dbf");
            encoding ??= Decoding.Named(TextOf(".cpg")) ?? (NamesLanguage(table) ? null : Decoding.Default);
            HashSet<int> numeric = table is null ? [] : RetypeNumbers(table.GetBuffer().AsSpan(0, (int)table.Length));
            using ShpReader geometries = Shp.OpenRead(ordered, GeometryOptions);
            using DbfReader? rows = table is null ? null : new DbfReader(table, encoding);
            if (rows is not null && rows.RecordCount != count)
            {
                throw new PointFileException(
                    $"The .shp file has {Text.Counted(count, "shape")}, but the .dbf file has {rows.RecordCount:N0}.");
            }

            string[] names = [.. rows?.Fields.Select(field => field.Name) ?? []];
            Func<string, int?> find = Axes.Finder(names);
            string TextAt(int at) => numeric.Contains(at) ? Number(Value(at)) : Text.Of(Value(at));
            object? Value(int at) => rows!.Fields[at].Value;
            byte[]? Cell(string name) => find(name) is int at ? TextBytes.Encode(TextAt(at)) : null;
            Feature Next(int shape)
            {
                bool isDeleted = false;
                return geometries.Read() && rows?.Read(out isDeleted) != false
                    ? new Feature(Cell, isDeleted ? null : geometries.Geometry)
                    : throw new PointFileException($"The shapefile is damaged at shape {shape}.");
            }

            take(new FeatureTable(
                Format, ReferenceSystem.Parse(TextOf(".prj")), names, Enumerable.Range(1, count).Select(Next)));
        });

    // Writers put decimal commas in a field of numbers, and fractions in one of whole numbers. The library would
    // misread the one and fail on the other, so it is made to take such fields for text. Returns which they are.
    private static HashSet<int> RetypeNumbers(Span<byte> table)
    {
        const int FieldBytes = 32, TypeAt = 11, DecimalsAt = 17, EndOfFields = 0x0D;
        HashSet<int> numeric = [];
        for (int at = FieldBytes; at + FieldBytes <= table.Length && table[at] != EndOfFields; at += FieldBytes)
        {
            if (table[at + TypeAt] is (byte)'N' or (byte)'F')
            {
                (table[at + TypeAt], table[at + DecimalsAt]) = ((byte)'C', 0);
                numeric.Add((at / FieldBytes) - 1);
            }
        }

        return numeric;
    }

    // Asterisks stand for no value, and no writer groups thousands.
    private static string Number(object? cell)
    {
        string text = Text.Of(cell).Trim(' ', '*').Replace(',', '.');
        return text.Contains('.') && !text.AsSpan().ContainsAny('e', 'E') ? text.TrimEnd('0').TrimEnd('.') switch
        {
            "" or "-" => "0",
            string shortest => shortest,
        } : text;
    }

    // The library knows the header's codes for languages. Two of them say only "whatever the writer's system used".
    private static bool NamesLanguage(MemoryStream? table)
    {
        const int LanguageAt = 29, Unset = 0, Ansi = 0x57;
        return table?.Length > LanguageAt && table.GetBuffer()[LanguageAt] is not (Unset or Ansi);
    }
}
