using FastOracle.Formats.Input;
using Parquet;
using Parquet.Schema;

namespace FastOracle.Formats.Tables;

/// <summary>A column of one row group of a Parquet file.</summary>
/// <param name="Value">Gives a row's value, or null.</param>
/// <param name="Number">Gives it as a number, if it is one.</param>
internal sealed record ParquetColumn(Func<int, object?> Value, Func<int, double?> Number)
{
    public static bool IsNumeric(DataField field) =>
        Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static bool IsBinary(DataField field) =>
        field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    /// <summary>The column, or null if its type is not read.</summary>
    public static ParquetColumn? Read(ParquetRowGroupReader group, DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Of<double>(group, field, value => value),
            TypeCode.Single => Of<float>(group, field, value => value),
            TypeCode.Int64 => Of<long>(group, field, value => value),
            TypeCode.Int32 => Of<int>(group, field, value => value),
            TypeCode.Int16 => Of<short>(group, field, value => value),
            TypeCode.SByte => Of<sbyte>(group, field, value => value),
            TypeCode.UInt64 => Of<ulong>(group, field, value => value),
            TypeCode.UInt32 => Of<uint>(group, field, value => value),
            TypeCode.UInt16 => Of<ushort>(group, field, value => value),
            TypeCode.Byte => Of<byte>(group, field, value => value),
            TypeCode.Decimal => Of<decimal>(group, field, value => Parse(value)),
            TypeCode.Boolean => Of<bool>(group, field, value => value ? 1 : 0),
            TypeCode.DateTime => Of<DateTime>(group, field, _ => null),
            _ when IsBinary(field) => Of<byte[]?>(group, cells => group.ReadAsync(field, cells)),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
                Of<string?>(group, cells => group.ReadAsync(field, cells)),
            _ => null,
        };

    private static double? Parse(object? value) =>
        Numbers.TryParse(TextBytes.Encode(Text.Of(value)), out double number) ? number : null;

    private static ParquetColumn Of<T>(ParquetRowGroupReader group, DataField field, Func<T, double?> number)
        where T : struct
    {
        if (field.MaxDefinitionLevel == 0)
        {
            T[] all = Cells<T>(group, cells => group.ReadAsync(field, cells));
            return new ParquetColumn(row => all[row], row => number(all[row]));
        }

        T?[] some = Cells<T?>(group, cells => group.ReadAsync(field, cells));
        return new ParquetColumn(row => some[row], row => some[row] is T value ? number(value) : null);
    }

    private static ParquetColumn Of<T>(ParquetRowGroupReader group, Func<Memory<T>, ValueTask> read)
    {
        T[] cells = Cells(group, read);
        return new ParquetColumn(row => cells[row], row => Parse(cells[row]));
    }

    private static T[] Cells<T>(ParquetRowGroupReader group, Func<Memory<T>, ValueTask> read)
    {
        var cells = new T[group.RowCount];
        read(cells).AsTask().GetAwaiter().GetResult();
        return cells;
    }
}
