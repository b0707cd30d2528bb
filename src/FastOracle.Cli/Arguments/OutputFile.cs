using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>An option that names a file to write.</summary>
internal static class OutputFile
{
    /// <summary>Refuses to write over the points, or into a missing folder, before any work is done.</summary>
    public static void Check(ParseResult line, Option<string> output, string points, bool mayReplaceSaved = false)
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

        if (File.Exists(path) && Target(path) == Target(points)
            && !(mayReplaceSaved && SavedOracle.IsAt(path)))
        {
            throw new UsageException($"{output.Name} would overwrite the points. Give another name.");
        }
    }
}
