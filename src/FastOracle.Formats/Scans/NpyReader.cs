using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads a NumPy array of shape (n), (n, d) or (height, width, d), or a list of named records.</summary>
internal static partial class NpyReader
{
    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [0x93, ..] && start[1..].StartsWith("NUMPY"u8);

    public static void Read(ByteSource source, PointBuilder builder)
    {
        int version = source.Take(8, "its header")[6];
        var lengthType = new Scalar('u', version == 1 ? 2 : 4);
        double length = lengthType.Read(source.Take(lengthType.Size, "its header"));
        if (version is < 1 or > 3 || length > ushort.MaxValue)
        {
            throw new PointFileException($"The .npy version, {version}, is unknown, or the header is past 64 KB.");
        }

        string header = TextBytes.Decode(source.Take((int)length, "its header")).Replace('"', '\'').Replace(" ", "");
        (Match type, Match shapeText) = (TypePattern().Match(header), ShapePattern().Match(header));
        if (!type.Success || !shapeText.Success)
        {
            throw new PointFileException($"The .npy header describes no plain array: {Text.Quote(header)}.");
        }

        long[] shape = [.. shapeText.Groups[1].Value.Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(size => Numbers.ParseCount(size.TrimEnd('L'), "the shape"))];
        bool named = type.Groups["name"].Success;
        long columns = named || shape.Length < 2 ? 1 : shape[^1];
        if (shape.Length is < 1 or > 3 || (named && shape.Length > 2) || columns > BinaryRecords.MaxFields)
        {
            throw new PointFileException($"An array of shape ({string.Join(", ", shape)}) is not a list of points.");
        }

        long[] rows = named || shape.Length == 1 ? shape : shape[..^1];
        long count = long.CreateSaturating((Int128)rows[0] * (rows.Length == 2 ? rows[1] : 1));
        (List<Field> fields, int size) = Describe(type, (int)columns);
        string[] names = [.. fields.Select(field => field.Name)];
        builder.Start(
            "NumPy", names, () => named ? AxisNames.Require(names, builder.Options.OnEarth) : Unnamed(builder, names),
            nanIsHole: true);
        if (shape.Length == 1 || !header.Contains("'fortran_order':True", StringComparison.Ordinal))
        {
            BinaryRecords.ReadRows(source, builder, fields, size, count);
            return;
        }

        if (rows.Length > 1)
        {
            throw new PointFileException("An image in Fortran order is not read. Save numpy.ascontiguousarray(image).");
        }

        source.Require(count, size, "points");
        using ReadBuffer<byte> data = BinaryRecords.Load(source, count * size);
        BinaryRecords.ReadColumns(
            data.Span, builder, [.. fields.Select(f => (f.Type, f.Offset * (int)count, f.Type.Size))], (int)count);
    }

    // Every column that no option claims.
    private static Axes Unnamed(PointBuilder builder, string[] names) =>
        new([.. Enumerable.Range(0, names.Length).Except(Axes.Claimed(names, builder.Options))], false);

    private static (List<Field> Fields, int Size) Describe(Match match, int columns)
    {
        (CaptureCollection names, CaptureCollection types) =
            (match.Groups["name"].Captures, match.Groups["type"].Captures);
        var fields = new List<Field>();
        int size = 0;
        for (int i = 0; i < Math.Max(names.Count, columns); i++)
        {
            string code = types[names.Count > 0 ? i : 0].Value;
            int width = code.Length is > 2 and < 7 && code[2..].All(char.IsAsciiDigit)
                ? (int)Numbers.ParseCount(code[2..], "a type")
                : 0;
            var type = new Scalar(width > 0 ? code[1] : '?', width, code.StartsWith('>'));
            if (type.IsValid)
            {
                fields.Add(new Field(names.Count > 0 ? names[i].Value : "", type, size));
            }
            else if (names.Count == 0 || type.Kind is not ('S' or 'U' or 'V' or 'b') || size > BinaryRecords.MaxBytes)
            {
                throw new PointFileException(
                    $"The array's type, {Text.Quote(code)}, is not a real number. Save array.astype(float).");
            }

            size += type.Kind == 'U' ? 4 * width : width;
        }

        return (fields, size);
    }

    [GeneratedRegex(@"'descr':(?:'(?<type>[^']*)'|\[(?>\('(?<name>[^']*)','(?<type>[^']*)'\),?)+\])")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"'shape':\(([^)]*)\)")]
    private static partial Regex ShapePattern();
}
