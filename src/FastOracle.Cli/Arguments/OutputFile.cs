using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Storage;

namespace FastOracle.Cli.Arguments;

/// <summary>An option that names a file to write.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a name that cannot be written to, before any work is done.</summary>
    public static void Check(Option<string> output, string path)
    {
        if (path is "" or "-" || Directory.Exists(path)
            || !Directory.Exists(Path.GetDirectoryName(FileIdentity.FinalTarget(path))))
        {
            throw new UsageException($"{output.Name} must name a file in a folder that exists, not '{path}'.");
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
