using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace FastOracle.Cli.Tests;

/// <summary>ROS maps. The usual one has three cells, 2 wide, which from the top hold H, nothing and C.</summary>
public class RosMapTests : CommandFixture
{
    private const string Route = "route ~/sites.csv --id name --radius 5 --from A --to E --json --occupancy ~/map.yaml";

    private const string Yaml = """
        image: grid # Beside this file.
        resolution: 2
        origin:
          - 5
          - -1
          - 0.0
        negate: 0
        occupied_thresh: 0.65
        free_thresh: 0.196
        """;

    [TestCase("P2 1 3 255 254 254 0", "#", "#", 16)]
    [TestCase("P2\n# Unknown is occupied.\n1 3\n255\n254\n254\n205\n", "#", "#", 16)]
    [TestCase("P5 1 3 127\n\0\u007F\u007F", "#", "#", 12)]
    [TestCase("P5 1 3 127\n\n\u007F\n", "#", "#", double.PositiveInfinity)]
    [TestCase("P2 1 3 255 254 254 205", "0.196", "0.25", 16)]
    [TestCase("P2 1 3 65535 65535 65535 52685", "0.196", "0.25", 16)]
    [TestCase("P2 1 3 255 254 254 206", "0.196", "0.25", 12)]
    [TestCase("P2 1 3 255 254 254 205", "0.196", "0.25\nmode: Scale", 12)]
    [TestCase("P2 1 3 255 254 254 60", "0.196", "0.9", 16)]
    [TestCase("P2 1 3 255 0 0 255", "negate: 0", "negate: Yes", 16)]
    [TestCase("P2 1 3 255 0 0 255", "negate: 0", "mode: RAW", 16)]
    public void Hops_touch_only_free_cells(string image, string old, string replacement, double distance)
    {
        Write("grid", image);
        Write("map.yaml", Yaml.Replace(old, replacement));
        Assert.That(Run(Route).Number("distance"), Is.EqualTo(distance));
    }

    [Test]
    public void Its_metres_are_converted_to_the_unit_of_the_points()
    {
        Write("grid", "P2 1 1 255 0");
        Write("map.yaml", Yaml.Replace("2\n", "0.02\n").Replace("- 5", "- 0.05").Replace("-1", "-0.01"));
        Assert.That(Run($"{Route} --point-unit cm").Number("distance"), Is.EqualTo(16));
    }

    [Test]
    public void A_BMP_serves_unless_it_is_cut_short()
    {
        int[] header = [66, 0, 54, 40, 1, 3, 1 + (24 << 16), 0, 0, 0, 0, 0, 0], rowsFromBottom = [0, -1, -1];
        byte[] image = [.. "BM"u8, .. header.Concat(rowsFromBottom).SelectMany(BitConverter.GetBytes)];
        File.WriteAllBytes(PathOf("grid"), image);
        Write("map.yaml", Yaml);
        Assert.That(Run(Route).Number("distance"), Is.EqualTo(16));
        File.WriteAllBytes(PathOf("grid"), image[..^4]);
        Assert.That(Run(Route).Error, Does.Contain("cut short"));
    }

    [TestCase(0, new byte[] { 254 }, 12)]
    [TestCase(0, new byte[] { 0 }, 16)]
    [TestCase(2, new byte[] { 255, 255, 0 }, 16)]
    [TestCase(4, new byte[] { 255, 0 }, 16)]
    [TestCase(6, new byte[] { 205, 205, 205, 255 }, 16)]
    [TestCase(6, new byte[] { 255, 250, 240, 255 }, 12)]
    public void A_PNG_serves_unless_it_is_damaged(byte colours, byte[] pixel, double distance)
    {
        byte[] image = Png(colours, pixel);
        File.WriteAllBytes(PathOf("grid"), image);
        Write("map.yaml", Yaml);
        Assert.That(Run(Route).Number("distance"), Is.EqualTo(distance));
        image[^20] ^= 1;
        File.WriteAllBytes(PathOf("grid"), image);
        Assert.That(Run(Route).Error, Does.Contain("damaged"));
    }

    [Test]
    public void A_turned_map_blocks_the_points_in_its_cells(
        [Values(0, 0.4, -2.5)] double yaw, [Values("x,y", "y,x")] string columns)
    {
        const int Width = 9, Height = 7;
        var random = new Random(3);
        bool[] isFree = [.. Enumerable.Range(0, Width * Height).Select(_ => random.Next(2) == 0)];
        Write("grid", $"P2 {Width} {Height} 1 {string.Join(' ', isFree.Select(free => free ? 1 : 0))}");
        Write("map.yaml", Yaml.Replace("0.0", FormattableString.Invariant($"{yaw}")));
        Write("cells.csv", "x,y\n" + string.Concat(Enumerable.Range(0, isFree.Length).Select(cell =>
        {
            (double across, double up) = (2 * ((cell % Width) + 0.5), 2 * (Height - (cell / Width) - 0.5));
            (double sin, double cos) = Math.SinCos(yaw);
            string row = FormattableString.Invariant(
                $"{5 + (across * cos) - (up * sin)},{-1 + (across * sin) + (up * cos)}\n");
            return row + row;
        })));

        // Each cell holds two points, and only in a free cell are they joined.
        Result pieces = Run($"pieces ~/cells.csv --columns {columns} --radius 0 --occupancy ~/map.yaml");
        Assert.That(pieces.Lines.Skip(1).Chunk(2).Select(rows => rows[0].EndsWith(",2", StringComparison.Ordinal)),
            Is.EqualTo(isFree));
    }

    [TestCase("0.0", "90", "P2 1 1 255 0", "radians")]
    [TestCase("resolution", "size", "P2 1 1 255 0", "has no resolution")]
    [TestCase("negate: 0", "negate: [", "P2 1 1 255 0", "YAML is damaged")]
    [TestCase("negate: 0", "negate: maybe", "P2 1 1 255 0", "negate has 'maybe'")]
    [TestCase("negate: 0", "negate: 0\nnegate: 1", "P2 1 1 255 0", "more than one")]
    [TestCase("negate: 0", "mode: binary", "P2 1 1 255 0", "trinary, scale or raw")]
    [TestCase("negate: 0", "negate: 1\nmode: raw", "P2 1 1 255 0", "ROS 1 negates")]
    [TestCase("0.196", "19.6", "P2 1 1 255 0", "from 0 to 1")]
    [TestCase("grid", "gone.pgm", "", "gone.pgm")]
    [TestCase("#", "#", "P5 99999 99999 255\n", "promises")]
    [TestCase("#", "#", "P5\r\n1 1\r\n127\r\n\u007F", "holds more")]
    [TestCase("#", "#", "GIF89a", "not a PGM")]
    public void A_bad_map_is_refused(string old, string replacement, string image, string cause)
    {
        Write("grid", image);
        Write("map.yaml", Yaml.Replace(old, replacement));
        Assert.That(Run(Route), Has.Property("Status").EqualTo(2).And.Property("Error").Contains(cause));
    }

    // One column: two white pixels above this one.
    private static byte[] Png(byte colours, byte[] pixel)
    {
        static byte[] Word(uint value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
        static byte[] Chunk(params byte[] named) =>
            [.. Word((uint)named.Length - 4), .. named, .. Word(Crc32.HashToUInt32(named))];
        byte[] white = [.. pixel.Select(_ => byte.MaxValue)];
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionMode.Compress))
        {
            zlib.Write([0, .. white, 0, .. white, 0, .. pixel]);
        }

        return
        [
            0x89, .. "PNG\r\n\u001A\n"u8, .. Chunk([.. "IHDR"u8, .. Word(1), .. Word(3), 8, colours, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. packed.ToArray()]), .. Chunk([.. "IEND"u8]),
        ];
    }
}
