using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>A grey image in Netpbm's format, binary or text.</summary>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
/// <param name="White">The value of white.</param>
/// <param name="Values">Row after row, from the top.</param>
internal sealed record Pgm(int Width, int Height, int White, ushort[] Values)
{
    private const string Pixels = "the pixels that its header promises";

    public static Pgm Read(Stream stream)
    {
        using var source = new ByteSource(stream);
        if (source.Peek(2) is not [(byte)'P', (byte)'2' or (byte)'5'])
        {
            throw new PointFileException("The image is not a PGM file. Save it as one, in shades of grey.");
        }

        bool isText = source.Take(2, "its header")[1] == '2';
        (int width, int height, int white) = (NextNumber(source), NextNumber(source), NextNumber(source));
        if (width == 0 || height == 0 || white is 0 or > ushort.MaxValue)
        {
            throw new PointFileException($"The PGM header gives {width} by {height} pixels, with {white} for white.");
        }

        int size = isText || white <= byte.MaxValue ? 1 : 2;
        source.Take(1, Pixels);
        source.Require((long)width * height, size, "pixels");
        ByteSource.CheckHeld((double)width * height * sizeof(ushort), "The image");
        ushort[] values = new ushort[width * height];
        for (int at = 0; at < values.Length; at++)
        {
            ReadOnlySpan<byte> bytes = isText ? [] : source.Take(size, Pixels);
            int value = isText ? NextNumber(source) : size == 1 ? bytes[0] : (bytes[0] << 8) | bytes[1];
            values[at] = value <= white ? (ushort)value : throw new PointFileException(
                $"A pixel of the PGM file is {value}, but white is {white}.");
        }

        return new Pgm(width, height, white, values);
    }

    private static int NextNumber(ByteSource source)
    {
        while (source.Peek(1) is [<= (byte)' ' or (byte)'#'])
        {
            if (source.Take(1, Pixels)[0] == '#')
            {
                source.TryReadLine(out _);
            }
        }

        ReadOnlySpan<byte> ahead = source.Peek(16);
        int length = ahead.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and int end ? end : ahead.Length;
        source.Consume(length);
        return int.TryParse(ahead[..length], out int number)
            ? number
            : throw new PointFileException("The PGM file is cut short, or has something else where a number belongs.");
    }
}
