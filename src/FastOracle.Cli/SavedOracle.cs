using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Storage;

namespace FastOracle.Cli;

/// <summary>
/// A saved oracle, its names and its reference system. The engine knows neither, so they go in files beside the
/// oracle's, which stays one that any binding can load.
/// </summary>
internal static class SavedOracle
{
    private const string NamesSuffix = ".names";
    private const string SystemSuffix = ".crs";

    /// <summary>What is added to the oracle's name for each file beside it.</summary>
    public static readonly string[] SideSuffixes = [NamesSuffix, SystemSuffix];

    public static string NamesPath(string path) => path + NamesSuffix;

    public static bool IsAt(string path)
    {
        using FileStream file = File.OpenRead(path);
        using var source = new ByteSource(file);
        return Oracle.IsSaved(source.Peek(8));
    }

    /// <summary>Saves it, and returns the paths of the files beside it.</summary>
    /// <param name="data">The points.</param>
    /// <param name="path">Where to save them.</param>
    /// <param name="isUpdate">They were loaded from that file, perhaps by a link with no files beside it.</param>
    public static List<string> Save(Dataset data, string path, bool isUpdate = false)
    {
        var system = new SystemFile(
            data.System == ReferenceSystem.Flat || (data.OnEarth && data.System?.IsWgs84 == true) ? null : data.System,
            data.NorthingFirst,
            data.MetresPerUnit);
        List<(string Path, Action<Stream> Write)> beside = [];
        if (data.Names is NameColumn names)
        {
            beside.Add((NamesPath(path), file => NamesFile.Write(file, names, data.Oracle)));
        }

        // One that an earlier oracle left there must not speak for this one.
        if (system != SystemFile.Usual || (!isUpdate && File.Exists(path + SystemSuffix)))
        {
            beside.Add((path + SystemSuffix, system.Write));
        }

        // No old file is replaced until all the new ones are on the disk.
        beside.Aggregate(
            () => data.Oracle.Save(path), (rest, file) => () => FileReplacement.Write(file.Path, file.Write, rest))();
        return beside.ConvertAll(file => file.Path);
    }

    /// <summary>Loads the oracle, has it checked and, if a column of names is asked for, loads them.</summary>
    public static Dataset Load(string path, Stream stream, bool isFile, ReadOptions options, Action<Oracle> check)
    {
        Oracle oracle = isFile ? Oracle.Load(path) : Oracle.Load(stream);
        try
        {
            check(oracle);
            NameColumn? names = options.IdColumn is null ? null : LoadNames(NamesPath(path), oracle, options.IdColumn);
            SystemFile system = isFile ? LoadSystem(path + SystemSuffix) : SystemFile.Usual;
            return new Dataset(oracle, names)
            {
                Encoding = options.Encoding,
                System = system.System,
                NorthingFirst = system.NorthingFirst,
                MetresPerUnit = system.MetresPerUnit,
            };
        }
        catch
        {
            oracle.Dispose();
            throw;
        }
    }

    private static SystemFile LoadSystem(string path)
    {
        using FileStream? file = File.Exists(path) ? File.OpenRead(path) : null;
        return file is null ? SystemFile.Usual
            : SystemFile.TryRead(file) ?? throw new UsageException($"{path} is damaged. Run index again.");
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
