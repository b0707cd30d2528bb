namespace FastOracle.Tests.Scenes;

public static class Saving
{
    /// <summary>All that an oracle holds, as bytes.</summary>
    public static byte[] Saved(this Oracle oracle)
    {
        using var stream = new MemoryStream();
        oracle.Save(stream);
        return stream.ToArray();
    }
}
