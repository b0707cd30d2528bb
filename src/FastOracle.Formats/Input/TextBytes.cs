using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>Turns the bytes of a file into strings and words.</summary>
internal static class TextBytes
{
    public static string Decode(ReadOnlySpan<byte> bytes) => Decoding.Default.GetString(bytes);

    public static byte[] Encode(string text) => Encoding.UTF8.GetBytes(text);

    public static string[] Words(ReadOnlySpan<byte> line) =>
        Decode(line).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Takes the next word off a line. It is empty when none is left.</summary>
    public static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(" \t"u8);
        int end = line.IndexOfAny((byte)' ', (byte)'\t');
        ReadOnlySpan<byte> word = end < 0 ? line : line[..end];
        line = line[word.Length..];
        return word;
    }
}
