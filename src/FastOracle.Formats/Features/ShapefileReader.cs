using System.Buffers.Binary;
using System.Text;
using FastOracle.Formats.Input;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace FastOracle.Formats.Features;

/// <summary>Reads a shapefile of points, with its attributes (.dbf), encoding (.cpg) and system (.prj).</summary>
internal static class ShapefileReader
{
    private const int HeaderBytes = 100;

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
    /// <param name="builder">Takes the points.</param>
    public static void Read(MemoryStream shapes, Func<string, MemoryStream?> part, PointBuilder builder)
    {
        string TextOf(string extension) => TextBytes.Decode(part(extension)?.ToArray()).Trim('\uFEFF').Trim();
        int count = CountRecords(shapes.GetBuffer().AsSpan(0, (int)shapes.Length));
        var features = new FeatureBuilder(builder, "shapefile", ReferenceSystem.Parse(TextOf(".prj")), onEarth: false);
        using MemoryStream? table = part(".dbf");
        if (table is null && builder.Textual.Length + builder.Values.Length > 0)
        {
            throw new PointFileException("A shapefile's columns are in its .dbf file, which is missing.");
        }

        Libraries.Read("shapefile", () =>
        {
            Encoding? encoding = builder.Options.Encoding ?? Declared(TextOf(".cpg"));
            bool isUntold = encoding is null && !NamesLanguage(table);
            using ShpReader geometries = Shp.OpenRead(shapes);
            using DbfReader? rows = table is null ? null : new DbfReader(table, isUntold ? Encoding.Latin1 : encoding);
            if (rows is not null && rows.RecordCount != count)
            {
                throw new PointFileException(
                    $"The .shp file has {Text.Counted(count, "shape")}, but the .dbf file has {rows.RecordCount:N0}.");
            }

            // Latin-1 gives back the bytes of text whose encoding nothing tells.
            byte[] Bytes(string text) => (isUntold ? Encoding.Latin1 : Encoding.UTF8).GetBytes(text);
            string[] names = [.. rows?.Fields.Select(field => TextBytes.Decode(Bytes(field.Name))) ?? []];
            Func<string, int?> find = Axes.Finder(names);
            byte[]? Property(string name) => find(name) is int at ? Bytes(Text.Of(rows!.Fields[at].Value)) : null;
            for (int shape = 0; shape < count; shape++)
            {
                bool deleted = false;
                if (!geometries.Read() || rows?.Read(out deleted) == false)
                {
                    throw new PointFileException($"The shapefile is damaged at shape {shape + 1}.");
                }

                if (features.Begin(Property, () => names))
                {
                    features.Add(deleted ? null : geometries.Geometry);
                }
            }
        });
        features.Finish();
    }

    private static Encoding? Declared(string codePage)
    {
        string name = codePage is ['8', '8', '5', '9', .. string part] ? $"iso-8859-{part.TrimStart('-')}"
            : codePage.Replace("ANSI ", "", StringComparison.Ordinal);
        return Decoding.Named(name) is Encoding named ? Encoding.GetEncoding(named.CodePage) : null;
    }

    // The library knows the header's codes for languages. Two of them say only "whatever the writer's system used".
    private static bool NamesLanguage(MemoryStream? table)
    {
        const int LanguageAt = 29, Unset = 0, Ansi = 0x57;
        return table?.Length > LanguageAt && table.GetBuffer()[LanguageAt] is not (Unset or Ansi);
    }

    // The library takes memory by each record's own count of its bytes, and ends quietly where a file is cut.
    private static int CountRecords(ReadOnlySpan<byte> file)
    {
        static long Bytes(ReadOnlySpan<byte> words) => 2L * BinaryPrimitives.ReadUInt32BigEndian(words);
        long end = file.Length >= HeaderBytes ? Bytes(file[24..]) : long.MaxValue;
        (long at, int count) = (HeaderBytes, 0);
        for (; at + 12 <= end && end <= file.Length; count++)
        {
            at += 8 + Bytes(file[((int)at + 4)..]);
        }

        return at == end && !file[(int)Math.Min(end, file.Length)..].ContainsAnyExcept((byte)0) && end <= file.Length
            ? count
            : throw new PointFileException(
                "The shapefile is not as long as its header says: it is cut short, or is the .shx and not the .shp.");
    }
}
