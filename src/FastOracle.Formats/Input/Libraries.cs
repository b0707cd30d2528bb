namespace FastOracle.Formats.Input;

/// <summary>The door to other people's readers, which meet a damaged file with any kind of exception.</summary>
internal static class Libraries
{
    public static void Read(string what, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is not (PointFileException or OperationCanceledException))
        {
            throw new PointFileException(
                $"The {what} is damaged, or of a kind that is not read: {Text.Shorten(error.Message, 200)}", error);
        }
    }
}
