using System.IO.Compression;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>Reads a KMZ archive: its main document, and those that links lead to. Any other is a stray.</summary>
internal static class Kmz
{
    /// <summary>The main one of an archive's KML files, or null if that is not plain.</summary>
    public static ZipArchiveEntry? Main(ZipArchiveEntry[] documents, string? archiveName)
    {
        static int Depth(ZipArchiveEntry file) => file.FullName.Count('/');
        int top = documents.Select(Depth).DefaultIfEmpty().Min();
        ZipArchiveEntry[] highest = Array.FindAll(documents, file => Depth(file) == top);
        return Array.Find(highest, file => file.Name.Equals("doc.kml", StringComparison.OrdinalIgnoreCase))
            ?? (highest.Length == 1 || archiveName?.EndsWith(".kmz", StringComparison.OrdinalIgnoreCase) == true
                ? highest.FirstOrDefault()
                : null);
    }

    public static void Read(ZipArchiveEntry main, ZipArchiveEntry[] documents, PointBuilder builder)
    {
        ILookup<string, ZipArchiveEntry> byPath =
            documents.ToLookup(file => file.FullName.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);
        var waiting = new Queue<ZipArchiveEntry>([main]);
        HashSet<ZipArchiveEntry> seen = [main];
        bool Follow(ZipArchiveEntry from, string link)
        {
            ZipArchiveEntry? target = byPath[Resolve(from.FullName, link)].Concat(byPath[link]).FirstOrDefault();
            if (target is not null && seen.Add(target))
            {
                waiting.Enqueue(target);
            }

            return target is not null;
        }

        IEnumerable<(ByteSource, Func<string, bool>)> Documents()
        {
            while (waiting.TryDequeue(out ZipArchiveEntry? next))
            {
                using ByteSource file = ZipEntry.Open(next);
                using ByteSource text = builder.Options.Encoding is { } given ? Decoding.Open(file, given).Text : file;
                yield return (text, link => Follow(next, link));
            }
        }

        XmlFormats.Read(Documents(), builder, isUtf8: builder.Options.Encoding is not null);
    }

    // A link is an address, relative to the document that holds it.
    private static string Resolve(string from, string link) =>
        Uri.TryCreate(new Uri($"kmz://archive/{from.Replace('\\', '/')}"), link.Replace('\\', '/'), out Uri? target)
        && target.Scheme == "kmz"
            ? Uri.UnescapeDataString(target.AbsolutePath.TrimStart('/'))
            : "";
}
