using System.IO.Hashing;
using System.Runtime.InteropServices;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;

namespace FastOracle.Cli;

/// <summary>
/// A saved oracle and its names. The engine knows no names, so they go in a file beside the oracle's, which stays one
/// that any binding can load. That file holds a signature, the column's title, a name for each row (each of these
/// after its length), and a hash of the names and their points, so that it never labels other points than its own.
/// </summary>
internal static class SavedOracle
{
    private static ReadOnlySpan<byte> Signature => "FONAMES1"u8;

    public static string NamesPath(string path) => path + ".names";

    public static bool IsAt(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var source = new ByteSource(file);
        return Oracle.IsSaved(source.Peek(8));
    }

    public static void Save(Dataset data, string path)
    {
        data.Oracle.Save(path);
        if (data.Names is not NameColumn names)
        {
            return;
        }

        string draft = $"{NamesPath(path)}.{Environment.ProcessId}.tmp";
        try
        {
            using (var writer = new BinaryWriter(File.Create(draft)))
            {
                writer.Write(Signature);
                writer.Write(names.Title);
                for (int row = 0; row < data.Oracle.IdBound; row++)
                {
                    writer.Write7BitEncodedInt(names.Bytes(row).Length);
                    writer.Write(names.Bytes(row));
                }

                writer.Write(Hash(data.Oracle, names));
            }

            File.Move(draft, NamesPath(path), overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Loads the oracle and, if a column of names is asked for, its names.</summary>
    public static Dataset Load(string path, Stream stream, bool isFile, string? idColumn)
    {
        Oracle oracle = isFile ? Oracle.Load(path) : Oracle.Load(stream);
        try
        {
            return new Dataset(oracle, idColumn is null ? null : LoadNames(NamesPath(path), oracle, idColumn));
        }
        catch
        {
            oracle.Dispose();
            throw;
        }
    }

    private static NameColumn LoadNames(string path, Oracle oracle, string idColumn)
    {
        if (!File.Exists(path))
        {
            throw new UsageException($"--id needs the names in {path}, which index writes when it is given --id.");
        }

        using var reader = new BinaryReader(File.OpenRead(path));
        NameColumn names = TryReadNames(reader, oracle) ?? throw new UsageException(
            $"{path} is damaged, or belongs to other points. Run index with --id again.");
        return names.Title.Equals(idColumn, StringComparison.OrdinalIgnoreCase) || idColumn.All(char.IsAsciiDigit)
            ? names
            : throw new UsageException($"This oracle was saved with --id {names.Title}, not {Text.Quote(idColumn)}.");
    }

    private static NameColumn? TryReadNames(BinaryReader reader, Oracle oracle)
    {
        try
        {
            if (!Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
            {
                return null;
            }

            var names = new NameColumn(reader.ReadString());
            for (long row = 0; row < oracle.IdBound; row++)
            {
                names.Add(reader.ReadBytes(Math.Clamp(reader.Read7BitEncodedInt(), 0, ByteSource.MaxRecordBytes)));
            }

            return reader.ReadUInt64() == Hash(oracle, names) ? names : null;
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            return null;
        }
    }

    private static ulong Hash(Oracle oracle, NameColumn names)
    {
        var hash = new XxHash3();
        Span<double> point = stackalloc double[oracle.Dimension];
        for (int row = 0; row < oracle.IdBound; row++)
        {
            hash.Append(names.Bytes(row));
            if (oracle.Contains(row))
            {
                oracle.GetPoint(row, point);
                hash.Append(MemoryMarshal.AsBytes(point));
            }
        }

        return hash.GetCurrentHashAsUInt64();
    }
}
