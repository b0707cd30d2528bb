using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Storage;

namespace FastOracle.Cli.Arguments;

/// <summary>An option that names a file to write.</summary>
internal static class OutputFile
{
    private static readonly StringComparison PathComparison = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
        ? StringComparison.OrdinalIgnoreCase
        : StringComparison.Ordinal;

    /// <summary>Refuses to write over an input, or into a missing folder, before any work is done.</summary>
    public static void Check(
        ParseResult line, Option<string> output, IEnumerable<string> inputs, bool mayReplaceSaved = false)
    {
        if (line.GetValue(output) is not string path)
        {
            return;
        }

        static string Target(string name) =>
            (File.Exists(name) ? File.ResolveLinkTarget(name, true)?.FullName : null) ?? Path.GetFullPath(name);
        if (path is "" or "-" || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Target(path))))
        {
            throw new UsageException($"{output.Name} must name a file in a folder that exists, not '{path}'.");
        }

        if (File.Exists(path) && inputs.Any(input => Target(path).Equals(Target(input), PathComparison))
            && !(mayReplaceSaved && SavedOracle.IsAt(path)))
        {
            throw new UsageException($"{output.Name} would overwrite an input. Give another name.");
        }
    }

    /// <summary>Refuses a name that promises another format than the one that is written.</summary>
    public static void CheckFormat(ParseResult line, Option<string> output, string format, params string[] others)
    {
        string extension = Path.GetExtension(line.GetValue(output) ?? "");
        if (others.Contains(extension, StringComparer.OrdinalIgnoreCase))
        {
            throw new UsageException($"{output.Name} writes {format}, not {extension}. " +
                $"Give a name that ends in .{format.ToLowerInvariant()}.");
        }
    }

    /// <summary>Writes a file, which keeps its old content unless the new is whole.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (File.Exists(path))
        {
            // A pipe or a device, such as /dev/stdout, has nothing to lose and must not be replaced.
            using var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0);
            if (!existing.CanSeek || existing.Length == 0)
            {
                write(existing);
                return;
            }
        }

        FileReplacement.Write(path, write);
    }
}
