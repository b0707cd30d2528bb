using System.IO.Compression;
using System.Text;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using FastOracle.Formats.Tables;

namespace FastOracle.Formats;

/// <summary>Reads a zip archive: a workbook, a KMZ file, a shapefile's parts, or any one file of points.</summary>
internal static class Archive
{
    private const int MaxEntries = 10_000;

    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <param name="stream">The archive, which can seek.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="readFile">Reads a file from inside it, given its name.</param>
    public static void Read(Stream stream, PointBuilder builder, Action<ByteSource, string> readFile) =>
        Libraries.Read("zip archive", () =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            ZipArchiveEntry[] files = Files(zip);
            if (files.Any(file => file.Name is "workbook.xml" or "workbook.bin"))
            {
                WorkbookParts parts = WorkbookParts.Scan(files);
                stream.Position = 0;
                ExcelReader.Read(stream, builder, parts);
                return;
            }

            ZipArchiveEntry[] documents = Array.FindAll(files, file => Has(file, ".kml"));
            if (!files.Any(file => Has(file, ".shp")) && Kmz.Main(documents, builder.Options.FileName) is { } document)
            {
                Kmz.Read(document, documents, builder);
                return;
            }

            ZipArchiveEntry main = Main(files);
            builder.Points.Facts["archive"] = main.FullName;
            if (Has(main, ".shp"))
            {
                ReadShapefile(main, files, builder.Options.Encoding, table => table.AddTo(builder));
            }
            else
            {
                using ByteSource content = ZipEntry.Open(main);
                readFile(content, main.Name);
                content.CopyTo(Stream.Null); // The sum is checked at the end.
            }
        });

    /// <summary>Hands over the features of the one shapefile in an archive.</summary>
    public static void ReadShapes(Stream stream, Encoding? encoding, Action<FeatureTable> take) =>
        Libraries.Read("zip archive", () =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            ZipArchiveEntry[] files = Files(zip);
            ZipArchiveEntry main = Array.FindAll(files, file => Has(file, ".shp")) is [ZipArchiveEntry only]
                ? only
                : throw new PointFileException("The archive does not hold exactly one shapefile. Unzip it first.");
            ReadShapefile(main, files, encoding, take);
        });

    private static void ReadShapefile(
        ZipArchiveEntry main, ZipArchiveEntry[] files, Encoding? encoding, Action<FeatureTable> take)
    {
        MemoryStream? Part(string extension) => Array.Find(files, file => file.FullName.Equals(
            Path.ChangeExtension(main.FullName, extension), StringComparison.OrdinalIgnoreCase)) is { } found
            ? Unpack(found)
            : null;
        ShapefileReader.Read(Unpack(main), Part, encoding, take);
    }

    private static bool Has(ZipArchiveEntry file, string extension) =>
        file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static ZipArchiveEntry[] Files(ZipArchive zip)
    {
        if (zip.Entries.Count > MaxEntries)
        {
            throw new PointFileException($"The archive is past the limit of {MaxEntries:N0} files.");
        }

        // The runtime unpacks no more of a file than its entry states.
        ByteSource.CheckHeld(zip.Entries.Sum(file => (double)(ulong)file.Length), "What the archive unpacks to");
        return [.. zip.Entries.Where(file => file.Name is [not '.', ..])];
    }

    private static ZipArchiveEntry Main(ZipArchiveEntry[] files)
    {
        if (files.Any(file => file.FullName == "content.xml"))
        {
            throw ForeignFormats.OpenDocument();
        }

        ZipArchiveEntry[] maps = Array.FindAll(files, file => Has(file, ".shp") || Has(file, ".kml"));
        ZipArchiveEntry[] candidates = maps.Length > 0 ? maps : files;
        return candidates is [ZipArchiveEntry only] ? only : throw new PointFileException(
            $"The archive holds {Text.Counted(candidates.Length, "file")} that could be the points: " +
            $"{Text.List(candidates.Select(file => Text.Quote(file.FullName)), 5)}. Unzip it, and name one.");
    }

    private static MemoryStream Unpack(ZipArchiveEntry file)
    {
        using ByteSource content = ZipEntry.Open(file);
        return content.ToMemory();
    }
}
