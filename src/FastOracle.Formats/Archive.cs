using System.IO.Compression;
using System.IO.Hashing;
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
                Array.ForEach(files, CheckWorkbookPart);
                stream.Position = 0;
                ExcelReader.Read(stream, builder);
                return;
            }

            if (Array.FindAll(files, file => Has(file, ".kml")) is [_, _, ..] layers)
            {
                XmlFormats.Read([.. layers.Select(layer => new ByteSource(Unpack(layer)))], builder, isUtf8: false);
                return;
            }

            ZipArchiveEntry main = Main(files);
            builder.Points.Facts["archive"] = main.FullName;
            if (Has(main, ".shp"))
            {
                MemoryStream? Part(string extension) => Array.Find(files, file => file.FullName.Equals(
                    Path.ChangeExtension(main.FullName, extension), StringComparison.OrdinalIgnoreCase)) is { } found
                    ? Unpack(found)
                    : null;
                ShapefileReader.Read(Unpack(main), Part, builder);
            }
            else
            {
                readFile(new ByteSource(Unpack(main)), main.Name);
            }
        });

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

    // The runtime does not check an entry's sum.
    private static MemoryStream Unpack(ZipArchiveEntry file)
    {
        using Stream packed = file.Open();
        MemoryStream content = new ByteSource(packed).ToMemory();
        return Crc32.HashToUInt32(content.GetBuffer().AsSpan(0, (int)content.Length)) == file.Crc32
            ? content
            : throw new PointFileException($"{Text.Quote(file.FullName)} in the archive is damaged or encrypted.");
    }

    // The library that reads workbooks has no limits of its own.
    private static void CheckWorkbookPart(ZipArchiveEntry file)
    {
        using MemoryStream content = Unpack(file);
        if (content.Length > 0 && (Has(file, ".xml") || Has(file, ".rels")))
        {
            using var xml = new XmlWalker(content, isUtf8: false);
            while (xml.NextElement())
            {
            }
        }
    }
}
