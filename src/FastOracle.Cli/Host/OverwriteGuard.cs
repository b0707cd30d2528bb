namespace FastOracle.Cli.Host;

/// <summary>
/// Keeps the command from writing to a file that it reads. A verb declares its outputs before it opens any input, and
/// opens every input before it writes.
/// </summary>
/// <param name="standardInput">The file that standard input comes from, if it is one.</param>
/// <param name="standardOutput">The file that standard output goes to, if it is one.</param>
internal sealed class OverwriteGuard(FileIdentity? standardInput = null, FileIdentity? standardOutput = null)
{
    // The files that belong to a shapefile, in place of its extension, and to a database or an oracle, after its name.
    private static readonly string[] Parts = [".dbf", ".shx", ".prj", ".cpg", ".DBF", ".SHX", ".PRJ", ".CPG"];
    private static readonly string[] Suffixes = ["-wal", .. SavedOracle.SideSuffixes];

    private readonly List<(FileIdentity File, string Writer)> _outputs =
        standardOutput is FileIdentity file ? [(file, "Standard output")] : [];

    /// <param name="path">A file that may be replaced or removed.</param>
    /// <param name="option">The option that asks for that.</param>
    public void WillWrite(string path, string option)
    {
        FileIdentity?[] files = [FileIdentity.Of(path), FileIdentity.Of(FileIdentity.FinalTarget(path))];
        _outputs.AddRange(files.OfType<FileIdentity>().Select(file => (file, option)));
    }

    /// <summary>Refuses an input, or "-" for standard input, if it or one of its side files is an output.</summary>
    public void CheckInput(string path)
    {
        if (_outputs.Count == 0)
        {
            return;
        }

        string[] files = path == "-" ? [path]
            : [path, .. Parts.Select(part => Path.ChangeExtension(path, part)), .. Suffixes.Select(end => path + end)];
        foreach (string file in files)
        {
            FileIdentity? identity = file == "-" ? standardInput : FileIdentity.Of(file);
            if (_outputs.Find(output => output.File == identity).Writer is string writer)
            {
                string name = file == "-" ? "the file on standard input" : file;
                throw new UsageException($"{writer} would overwrite an input, {name}. Give another name.");
            }
        }
    }
}
