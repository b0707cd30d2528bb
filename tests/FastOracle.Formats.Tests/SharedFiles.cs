namespace FastOracle.Formats.Tests;

/// <summary>
/// Real data, kept in the folder that FASTORACLE_SHARED names, or else in one named shared beside the repository.
/// </summary>
internal static class SharedFiles
{
    /// <summary>The category of every test that looks for the folder.</summary>
    public const string Category = "Shared";

    /// <summary>A folder of the data. Without it the test skips, which NUnit forbids in a multiple assertion.</summary>
    public static string Folder(string name)
    {
        string path = Path.Combine(Environment.GetEnvironmentVariable("FASTORACLE_SHARED") ?? UsualPlace(), name);
        if (!Directory.Exists(path))
        {
            Assert.Ignore($"{path} is absent.");
        }

        return path;
    }

    /// <summary>The rows below a table's header, split at every comma.</summary>
    public static IEnumerable<string[]> Rows(string folder, string name) =>
        File.ReadLines(Path.Combine(folder, name)).Skip(1).Select(line => line.Split(','));

    private static string UsualPlace()
    {
        DirectoryInfo? root = new(AppContext.BaseDirectory);
        while (root is not null && !File.Exists(Path.Combine(root.FullName, "FastOracle.sln")))
        {
            root = root.Parent;
        }

        return Path.Combine(root?.FullName ?? ".", "..", "shared");
    }
}
