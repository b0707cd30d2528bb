using System.IO.Compression;
using System.Text;

namespace FastOracle.Formats.Tests;

/// <summary>Reads files made in a test: once whole, and once as a slow pipe delivers them.</summary>
internal static class Reading
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static LoadedPoints Read(string text, ReadOptions? options = null) =>
        PointFile.Read(new MemoryStream(Bytes(text)), options);

    public static double[] Coordinates(string text, ReadOptions? options = null) => Coordinates(Bytes(text), options);

    public static double[] Coordinates(byte[] file, ReadOptions? options = null)
    {
        using LoadedPoints whole = PointFile.Read(new MemoryStream(file), options);
        using LoadedPoints piped = PointFile.Read(new Trickle(file), options);
        Assert.That(piped.Coordinates.ToArray(), Is.EqualTo(whole.Coordinates.ToArray()));
        return whole.Coordinates.ToArray();
    }

    /// <summary>All that the reader says of a file, a sentence on each line.</summary>
    public static string Notes(string text, ReadOptions? options = null) => Notes(Bytes(text), options);

    public static string Notes(byte[] file, ReadOptions? options = null)
    {
        using LoadedPoints points = PointFile.Read(new MemoryStream(file), options);
        return string.Join('\n', points.Notes);
    }

    /// <summary>What the user must settle before a distance is measured, if anything.</summary>
    public static string? Doubt(byte[] file, ReadOptions? options = null)
    {
        using LoadedPoints points = PointFile.Read(new MemoryStream(file), options);
        return points.Doubt;
    }

    public static string[] Names(byte[] file, string column, Encoding? encoding = null)
    {
        using LoadedPoints points =
            PointFile.Read(new MemoryStream(file), new() { IdColumn = column, Encoding = encoding });
        return [.. Enumerable.Range(0, points.Rows).Select(row => points.Names![row])];
    }

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Bytes(text), options);

    public static string Refusal(byte[] file, ReadOptions? options = null)
    {
        Assert.Throws<PointFileException>(() => PointFile.Read(new Trickle(file), options));
        return Assert.Throws<PointFileException>(() => PointFile.Read(new MemoryStream(file), options))!.Message;
    }

    public static long[] SwitchedOff(byte[] file, params string[] conditions)
    {
        using LoadedPoints points =
            PointFile.Read(new MemoryStream(file), new() { Conditions = [.. conditions.Select(Condition.Parse)] });
        return [.. points.SwitchedOff];
    }

    /// <summary>A file that another program wrote.</summary>
    public static byte[] Written(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Files", name));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in files)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 3));
    }
}
