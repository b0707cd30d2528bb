using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Storage;

namespace FastOracle.Cli;

/// <summary>
/// A saved oracle and its names. The engine knows no names, so they go in a file beside the oracle's, which stays one
/// that any binding can load.
/// </summary>
internal static class SavedOracle
{
    private const string NamesSuffix = ".names";

    /// <summary>What is added to the oracle's name for each file beside it.</summary>
    public static readonly string[] SideSuffixes = [NamesSuffix];

    public static string NamesPath(string path) => path + NamesSuffix;

    public static bool IsAt(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var source = new ByteSource(file);
        return Oracle.IsSaved(source.Peek(8));
    }

    public static void Save(Dataset data, string path)
    {
        if (data.Names is NameColumn names)
        {
            // Neither old file is replaced until both new ones are on the disk.
            FileReplacement.Write(
                NamesPath(path), file => NamesFile.Write(file, names, data.Oracle), () => data.Oracle.Save(path));
        }
        else
        {
            data.Oracle.Save(path);
        }
    }

    /// <summary>Loads the oracle, has it checked and, if a column of names is asked for, loads them.</summary>
    public static Dataset Load(string path, Stream stream, bool isFile, ReadOptions options, Action<Oracle> check)
    {
        Oracle oracle = isFile ? Oracle.Load(path) : Oracle.Load(stream);
        try
        {
            check(oracle);
            NameColumn? names = options.IdColumn is null ? null : LoadNames(NamesPath(path), oracle, options.IdColumn);
            return new Dataset(oracle, names) { Encoding = options.Encoding };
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

        using FileStream file = File.OpenRead(path);
        NameColumn names = NamesFile.TryRead(file, oracle) ?? throw new UsageException(
            $"{path} is damaged, or belongs to other points. Run index with --id again.");
        return names.Title.Equals(idColumn, StringComparison.OrdinalIgnoreCase) || idColumn.All(char.IsAsciiDigit)
            ? names
            : throw new UsageException($"This oracle was saved with --id {names.Title}, not {Text.Quote(idColumn)}.");
    }
}
