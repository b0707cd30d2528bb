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

        string header = TextBytes.Decode(source.Take((int)length, "its header")).Replace('"', '\'');
        (Match type, Match shapeText) = (TypePattern().Match(header), ShapePattern().Match(header));
        if (!type.Success || !shapeText.Success)
        {
            throw new PointFileException($"The .npy header describes no plain array: {Text.Quote(header)}.");
        }

        long[] shape = [.. shapeText.Groups[1].Value.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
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
            "NumPy", names, () => named ? AxisNames.Require(names, builder) : Unnamed(builder, names, shape),
            nanIsHole: true);
        CheckUses(fields, builder);
        if (shape.Length == 1 || !FortranPattern().IsMatch(header))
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
            data, builder, [.. fields.Select(f => (f.Type, f.Offset * (int)count, f.Type.Size))], (int)count);
    }

    // Every column that no option claims.
    private static Axes Unnamed(PointBuilder builder, string[] names, long[] shape)
    {
        int[] columns = [.. Enumerable.Range(0, names.Length).Except(Axes.Claimed(names, builder.Options))];
        string? doubt = shape.Length == 3 && WideArrays.IsWide(columns.Length)
            ? "it may be a stack of images, which needs array.reshape(len(array), -1)"
            : WideArrays.Doubt(shape[0], columns.Length);
        if (doubt is not null)
        {
            throw new PointFileException($"The array's shape is ({string.Join(", ", shape)}): {doubt}. " +
                $"If its last axis does hold the coordinates, give --columns {ColumnRanges.Spell(columns)}.");
        }

        if (columns.Length is > 3 and <= Oracle.MaxWideDimension)
        {
            builder.Note(Axes.Note(names, columns));
        }

        return new Axes(columns, false);
    }

    // Every field is a column, but for padding, which has no name.
    private static (List<Field> Fields, int Size) Describe(Match match, int columns)
    {
        (CaptureCollection names, CaptureCollection types) =
            (match.Groups["name"].Captures, match.Groups["type"].Captures);
        var fields = new List<Field>();
        int size = 0;
        for (int i = 0; i < Math.Max(names.Count, columns); i++)
        {
            (string name, string code) = names.Count > 0 ? (names[i].Value, types[i].Value) : ("", types[0].Value);
            Scalar type = Type(code, isField: names.Count > 0);
            if (!(type.IsNumber || (names.Count > 0 && type.Size > 0 && size <= BinaryRecords.MaxBytes)))
            {
                throw new PointFileException(
                    $"The array's type, {Text.Quote(code)}, is not a real number. Save array.astype(float).");
            }

            if (type.Kind != 'V' || name.Length > 0)
            {
                fields.Add(new Field(name, type, size));
            }

            size += type.Size;
        }

        return (fields, size);
    }

    // In a record, a truth value is 0 or 1, and a time is a count of its unit. Objects have the size 0.
    private static Scalar Type(string code, bool isField)
    {
        Match match = CodePattern().Match(code);
        (char kind, int width) = !match.Success ? ('?', 0)
            : (match.Groups[1].Value[0], (int)Numbers.ParseCount(match.Groups[2].Value, "a type"));
        kind = !isField ? kind : kind == 'b' ? 'u' : kind is 'M' or 'm' ? 'i' : kind;
        return new Scalar(kind, kind == 'U' ? 4 * width : width, code.StartsWith('>'));
    }

    private static void CheckUses(List<Field> fields, PointBuilder builder)
    {
        bool IsUsedAsText(int field) => builder.Options.RowsToDescribe.Length == 0 && builder.Textual.Contains(field);
        foreach ((int index, Field field) in fields.Index())
        {
            if (!field.Type.IsNumber
                && (builder.Numeric.Contains(index) || (IsUsedAsText(index) && !field.Type.IsText)))
            {
                throw new PointFileException($"The field {Text.Quote(field.Name)} holds no numbers that can be read.");
            }
        }
    }

    [GeneratedRegex(@"'descr': *(?:'(?<type>[^']*)'|\[(?>\('(?<name>[^']*)', *'(?<type>[^']*)'\),? *)+\])")]
    private static partial Regex TypePattern();

    [GeneratedRegex(@"^[<>|=]([iufbcmMSUV])([0-9]{1,4})(?:\[\w+\])?$")]
    private static partial Regex CodePattern();

    [GeneratedRegex("'fortran_order': *True")]
    private static partial Regex FortranPattern();

    [GeneratedRegex(@"'shape': *\(([^)]*)\)")]
    private static partial Regex ShapePattern();
}
