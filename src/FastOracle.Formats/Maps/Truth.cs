namespace FastOracle.Formats.Maps;

/// <summary>Yes and no, as YAML and tables spell them.</summary>
internal static class Truth
{
    /// <summary>Null if the text is neither.</summary>
    public static bool? Parse(string text) => text.ToLowerInvariant() switch
    {
        "1" or "1.0" or "true" or "t" or "yes" or "y" or "on" => true,
        "0" or "0.0" or "false" or "f" or "no" or "n" or "off" => false,
        _ => null,
    };
}
