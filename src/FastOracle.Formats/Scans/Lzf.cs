namespace FastOracle.Formats.Scans;

/// <summary>The LZF compression of PCD files: runs of literal bytes, and copies of earlier output.</summary>
internal static class Lzf
{
    /// <summary>Three bytes of input give at most 264 of output.</summary>
    public const int MostExpansion = 88;

    /// <summary>Whether the input is sound and fills the output exactly.</summary>
    public static bool TryInflate(ReadOnlySpan<byte> input, Span<byte> output)
    {
        int written = 0;
        while (input.Length >= 2)
        {
            int control = input[0];
            if (control < 32)
            {
                if (control + 2 > input.Length || !input.Slice(1, control + 1).TryCopyTo(output[written..]))
                {
                    return false;
                }

                written += control + 1;
                input = input[(control + 2)..];
                continue;
            }

            int used = control >> 5 == 7 ? 3 : 2;
            if (used > input.Length)
            {
                return false;
            }

            int length = (control >> 5) + 2 + (used == 3 ? input[1] : 0);
            int back = ((control & 31) << 8) + input[used - 1] + 1;
            if (back > written || length > output.Length - written)
            {
                return false;
            }

            // Byte by byte, since a copy may overlap what it writes.
            for (int end = written + length; written < end; written++)
            {
                output[written] = output[written - back];
            }

            input = input[used..];
        }

        return input.IsEmpty && written == output.Length;
    }
}
