using System.Buffers.Binary;

namespace FastOracle.Formats.Tests;

/// <summary>The points (1, 2, 3) and (4, 5, 6) in every scan format.</summary>
internal static class Samples
{
    public const int PointsAt = 800;

    public const string PlyVertices = "element vertex 2\nproperty float x\nproperty float y\nproperty float z\n";

    public static readonly Dictionary<string, byte[]> InSpace = new()
    {
        ["PLY, text"] = Bytes($"ply\r\nformat ascii 1.0\r\ncomment a\r\n{PlyVertices}end_header\r\n1 2 3\r\n4 5 6\r\n"),
        ["PLY, text with lists"] = Bytes(
            "ply\nformat ascii 1.0\nelement face 1\nproperty list uchar int v\nelement vertex 2\nproperty int z\n" +
            "property list uchar int v\nproperty int y\nproperty int x\nend_header\n2 0 1\n3 2 9 9 2 1\n6 0 5 4\n"),
        ["PLY, little-endian after faces"] =
        [
            .. Bytes("ply\nformat binary_little_endian 1.0\nelement face 1\nproperty list uchar short v\n"),
            .. Bytes($"{PlyVertices}end_header\n"), 2, 0, 0, 1, 0, .. Floats(1, 2, 3, 4, 5, 6),
        ],
        ["PLY, big-endian"] =
        [
            .. Bytes($"ply\nformat binary_big_endian 1.0\n{PlyVertices}end_header\n"),
            .. Floats(6, 5, 4, 3, 2, 1).Reverse(),
        ],
        ["PCD, text"] = Bytes(Pcd("ascii") + "9 9 1 2 3\n9 9 4 5 6\n"),
        ["PCD, binary"] = [.. Bytes(Pcd("binary")), .. Floats(9, 9, 1, 2, 3, 9, 9, 4, 5, 6)],
        ["PCD, compressed"] =
        [
            .. Bytes(Pcd("binary_compressed")), 33, 0, 0, 0, 40, 0, 0, 0,
            3, .. Floats(9), 0xE0, 3, 3, 23, .. Floats(1, 4, 2, 5, 3, 6),
        ],
        ["OBJ"] = Bytes("# a\no b\nv 1 2 3 0.5 0.5 0.5\nvn 0 0 1\nv 4 \\\n5 6 # c\nf 1 2 1\n"),
        ["OBJ, normals first"] = Bytes("####\nvn 0 0 1\nvt 0 1\nv 1 2 3\nvn 0 0 1\nv 4 5 6\n"),
        ["PTX, two scans"] = Bytes(Ptx("1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1", "1 2 3") +
            Ptx("0 1 0 0\n-1 0 0 0\n0 0 1 0\n6 4 3 1", "1 2 3")),
        ["LAS 1.2"] = Las(2, 1, 28),
        ["LAS 1.4"] = Las(4, 6, 33),
        ["NumPy"] = Npy("'<f4'", "False", "(2, 3)", Floats(1, 2, 3, 4, 5, 6)),
        ["NumPy, Fortran order"] = Npy("'>i2'", "True", "(2, 3)", [0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6]),
        ["NumPy, image"] = Npy("'|u1'", "False", "(2, 1, 3)", [1, 2, 3, 4, 5, 6]),
        ["NumPy, records"] = Npy(
            "[('n', '|S2'), ('z', '|i1'), ('x', '|i1'), ('y', '|i1')]", "False", "(2,)",
            [9, 9, 3, 1, 2, 9, 9, 6, 4, 5]),
        ["TSPLIB"] =
            Bytes("NAME : a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_3D\nNODE_COORD_SECTION\n1 1 2 3\n2 4 5 6\nEOF"),
    };

    public static byte[] Floats(params float[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    public static string Ptx(string matrix, string point) =>
        $"1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n{matrix}\n{point} 0.5\n";

    public static string Pcd(string storage, long points = 2) =>
        "# .PCD\nVERSION .7\nFIELDS n x y z\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 2 1 1 1\n" +
        $"WIDTH {points}\nHEIGHT 1\nPOINTS {points}\nDATA {storage}\n";

    public static byte[] Npy(string type, string fortranOrder, string shape, byte[] data)
    {
        byte[] header = Bytes($"{{'descr': {type}, 'fortran_order': {fortranOrder}, 'shape': {shape}, }}  \n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. data];
    }

    public static byte[] Las(byte minor, byte format, byte size)
    {
        byte[] file = new byte[PointsAt + (2 * size)];
        "LASF"u8.CopyTo(file);
        (file[24], file[25], file[104], file[105], file[minor == 4 ? 247 : 107]) = (1, minor, format, size, 2);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(96), PointsAt);
        for (int i = 0; i < 6; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(file.AsSpan(131 + (8 * i)), i < 3 ? 0.5 : 10);
            BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(PointsAt + (i / 3 * size) + (i % 3 * 4)), 2 * (i - 9));
        }

        return file;
    }
}
