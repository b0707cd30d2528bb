namespace FastOracle.Tests.Scenes;

/// <summary>The working copy that the tests were built in.</summary>
public static class Repository
{
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "FastOracle.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests are outside their repository.");
        }

        return Path.Join(folder.FullName, relative);
    }
}
