using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;

namespace FastOracle.Cli;

/// <summary>
/// A saved oracle and its names. The engine knows no names, so they go in a file beside the oracle's, which stays one
/// that any binding can load.
/// </summary>
internal static class SavedOracle
{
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
            using (FileStream file = File.Create(draft))
            {
                NamesFile.Write(file, names, data.Oracle);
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

        using FileStream file = File.OpenRead(path);
        NameColumn names = NamesFile.TryRead(file, oracle) ?? throw new UsageException(
            $"{path} is damaged, or belongs to other points. Run index with --id again.");
        return names.Title.Equals(idColumn, StringComparison.OrdinalIgnoreCase) || idColumn.All(char.IsAsciiDigit)
            ? names
            : throw new UsageException($"This oracle was saved with --id {names.Title}, not {Text.Quote(idColumn)}.");
    }
}
