namespace FastOracle.Formats.Tests;

/// <summary>Real data, kept in a folder named shared beside the repository. Its tests skip without it.</summary>
internal static class SharedFiles
{
    public static string Find(string name)
    {
        DirectoryInfo? root = new(AppContext.BaseDirectory);
        while (root is not null && !File.Exists(Path.Combine(root.FullName, "FastOracle.sln")))
        {
            root = root.Parent;
        }

        string path = Path.Combine(root?.FullName ?? ".", "..", "shared", name);
        if (!File.Exists(path))
        {
            Assert.Ignore($"../shared/{name} is absent.");
        }

        return path;
    }

    /// <summary>The rows below a table's header, split at every comma.</summary>
    public static IEnumerable<string[]> Rows(string name) =>
        File.ReadLines(Find(name)).Skip(1).Select(l => l.Split(','));
}
