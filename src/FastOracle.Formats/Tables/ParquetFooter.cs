using System.Buffers.Binary;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>
/// Walks a Parquet file's metadata, in Thrift's compact protocol, before the library does. That takes memory by any
/// count that it meets, and follows nesting until the stack overflows.
/// </summary>
internal sealed class ParquetFooter(byte[] bytes)
{
    private const int MaxDepth = 64;

    // The schema is field 2 of the footer. It lists a tree in pre-order, with each node's children counted in field 5.
    private const int SchemaField = 2;
    private const int ChildrenField = 5;

    // A node's name and its logical type. That has a field for each type, and a geometry's holds its reference system.
    private const int NameField = 4, TypeField = 10, GeometryField = 17, GeographyField = 18, SystemField = 1;

    private readonly Stack<long> _childrenLeft = [];
    private readonly long[] _path = new long[MaxDepth + 1];
    private readonly OrderedDictionary<string, string?> _geometries = [];
    private string _name = "";
    private int _at;

    private enum Kind
    {
        True = 1,
        False,
        Byte,
        Short,
        Int,
        Long,
        Double,
        Binary,
        List,
        Struct = 12,
    }

    /// <summary>Checks the metadata, and lists the columns of geometries, with the systems that they name.</summary>
    /// <remarks>The library does not know those types.</remarks>
    public static OrderedDictionary<string, string?> Check(Stream file)
    {
        // The file ends with the footer's length and the signature.
        byte[] end = new byte[8];
        file.Position = Math.Max(0, file.Length - end.Length);
        file.ReadAtLeast(end, end.Length, throwOnEndOfStream: false);
        long length = BinaryPrimitives.ReadUInt32LittleEndian(end);
        if (!end.AsSpan().EndsWith("PAR1"u8) || length > Math.Min(file.Length - end.Length, ByteSource.MaxRecordBytes))
        {
            throw new PointFileException("The Parquet file is cut short, or its metadata is past the limit of " +
                $"{ByteSource.MaxRecordBytes >> 20} MB.");
        }

        byte[] footer = new byte[length];
        file.Position = file.Length - end.Length - length;
        file.ReadExactly(footer);
        file.Position = 0;
        var walk = new ParquetFooter(footer);
        walk.Skip(Kind.Struct, 0, inSchema: false);
        return walk._geometries;
    }

    private static void CheckDepth(int depth)
    {
        if (depth > MaxDepth)
        {
            throw new PointFileException($"The Parquet file is nested past the limit of {MaxDepth}.");
        }
    }

    private void Skip(Kind kind, int depth, bool inSchema)
    {
        CheckDepth(depth);
        switch (kind)
        {
            case Kind.Short or Kind.Int or Kind.Long:
                Unsigned();
                break;
            case Kind.Byte or Kind.Double or Kind.Binary:
                long length = kind == Kind.Byte ? 1 : kind == Kind.Double ? sizeof(double) : Unsigned();
                _at = checked((int)(_at + (uint)length));
                break;
            case Kind.List:
                int header = bytes[_at++];
                for (long left = header >> 4 == 15 ? Unsigned() : header >> 4; left > 0; left--)
                {
                    Skip((Kind)Math.Max(header & 15, (int)Kind.Byte), depth + 1, inSchema);
                    ArgumentOutOfRangeException.ThrowIfGreaterThan(_at, bytes.Length);
                }

                break;
            case Kind.Struct:
                SkipStruct(depth, inSchema);
                break;
            case not (Kind.True or Kind.False):
                throw new InvalidDataException("its metadata has a value of an unknown type.");
        }
    }

    private void SkipStruct(int depth, bool isSchemaNode)
    {
        (long field, long children) = (0, 0);
        for (int header; (header = bytes[_at++]) != 0;)
        {
            // Signed numbers keep their sign in the lowest bit.
            field = header >> 4 == 0 ? Unsigned() >> 1 : field + (header >> 4);
            _path[depth] = field;
            FindGeometry(_path.AsSpan(..(depth + 1)));
            if (isSchemaNode && field == ChildrenField)
            {
                children = Unsigned() >> 1;
            }
            else
            {
                Skip((Kind)(header & 15), depth + 1, inSchema: depth == 0 && field == SchemaField);
            }
        }

        if (isSchemaNode)
        {
            _childrenLeft.Push(children);
            CheckDepth(_childrenLeft.Count);
            while (_childrenLeft.Count > 1 && _childrenLeft.Peek() == 0)
            {
                _childrenLeft.Pop();
                _childrenLeft.Push(_childrenLeft.Pop() - 1);
            }
        }
    }

    // The path has the fields that lead to the next value, and one step for each list on the way.
    private void FindGeometry(ReadOnlySpan<long> path)
    {
        switch (path)
        {
            case [SchemaField, _, NameField]:
                _name = PeekText();
                break;
            case [SchemaField, _, TypeField, GeometryField or GeographyField]:
                _geometries[_name] = null;
                break;
            case [SchemaField, _, TypeField, GeometryField or GeographyField, SystemField]:
                _geometries[_name] = PeekText();
                break;
        }
    }

    private string PeekText()
    {
        int start = _at;
        int length = checked((int)Unsigned());
        string text = TextBytes.Decode(bytes.AsSpan(_at, length));
        _at = start;
        return text;
    }

    private long Unsigned()
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            value |= (long)(bytes[_at] & 0x7F) << shift;
            if (bytes[_at++] < 0x80)
            {
                return value;
            }
        }
    }
}
