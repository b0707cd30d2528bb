using System.Buffers.Binary;
using System.IO.Hashing;
using FastOracle.Formats.Input;
using StbImageSharp;

namespace FastOracle.Formats.Maps;

/// <summary>An image in shades of grey, from a PGM, PNG or BMP file.</summary>
/// <param name="Width">Its columns.</param>
/// <param name="Height">Its rows.</param>
/// <param name="White">The value of white.</param>
/// <param name="Values">Row after row, from the top. A pixel that is not opaque has a value above white.</param>
internal sealed record GreyImage(int Width, int Height, int White, ushort[] Values)
{
    private const string Pixels = "the pixels that its header promises";

    private static ReadOnlySpan<byte> PngSignature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        IsPgm(start) || start.StartsWith(PngSignature) || start.StartsWith("BM"u8);

    public static GreyImage Read(Stream stream)
    {
        using var source = new ByteSource(stream);
        ReadOnlySpan<byte> start = source.Peek(PngSignature.Length);
        return IsPgm(start) ? ReadPgm(source)
            : Recognizes(start) ? ReadColours(source.ToMemory())
            : throw new PointFileException("The image is not a PGM, PNG or BMP file. Save it as one of those.");
    }

    private static bool IsPgm(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'2' or (byte)'5', ..];

    // A shade is the sum of red, green and blue, as ROS takes their mean.
    private static GreyImage ReadColours(MemoryStream file)
    {
        const int Channels = 4;
        if (!IsWhole(file.GetBuffer().AsSpan(0, (int)file.Length)))
        {
            throw new PointFileException("The image is damaged or cut short.");
        }

        ImageResult image = null!;
        Libraries.Read("image", () =>
        {
            file.Position = 0;
            ImageInfo size = ImageInfo.FromStream(file) ?? throw new InvalidDataException("its header is not valid.");
            ByteSource.CheckHeld(Math.Abs((double)size.Width * size.Height * Channels), "The image");
            file.Position = 0;
            image = ImageResult.FromStream(file, ColorComponents.RedGreenBlueAlpha);
        });
        ushort[] values = new ushort[image.Width * image.Height];
        for (int at = 0; at < values.Length; at++)
        {
            ReadOnlySpan<byte> pixel = image.Data.AsSpan(at * Channels, Channels);
            values[at] = pixel[3] == byte.MaxValue ? (ushort)(pixel[0] + pixel[1] + pixel[2]) : ushort.MaxValue;
        }

        return new GreyImage(image.Width, image.Height, 3 * byte.MaxValue, values);
    }

    // The library checks no sums, and takes what a file lacks for zeros.
    private static bool IsWhole(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith(PngSignature))
        {
            return file.Length > 6 && BinaryPrimitives.ReadUInt32LittleEndian(file[2..]) <= file.Length;
        }

        // A chunk is its data's length, a name, the data, and a sum of those two.
        const int Word = 4;
        for (file = file[PngSignature.Length..]; file.Length >= 3 * Word;)
        {
            long sumAt = (2L * Word) + BinaryPrimitives.ReadUInt32BigEndian(file);
            if (sumAt + Word > file.Length || Crc32.HashToUInt32(file[Word..(int)sumAt])
                != BinaryPrimitives.ReadUInt32BigEndian(file[(int)sumAt..]))
            {
                return false;
            }

            if (file[Word..].StartsWith("IEND"u8))
            {
                return true;
            }

            file = file[((int)sumAt + Word)..];
        }

        return false;
    }

    private static GreyImage ReadPgm(ByteSource source)
    {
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

        // A header that ends in CR LF shifts every pixel by one, and leaves the last over.
        return source.Peek(16).Trim(" \t\r\n"u8) is [] or [(byte)'#', ..]
            ? new GreyImage(width, height, white, values)
            : throw new PointFileException($"The PGM file holds more than {Pixels}.");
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
