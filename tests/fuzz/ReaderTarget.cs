using System.IO.Compression;
using System.Text;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;
using FastOracle.Formats.Tests;

namespace FastOracle.Fuzz;

/// <summary>Every reader: a file is refused with a sentence, or gives points that an oracle takes.</summary>
internal static class ReaderTarget
{
    private const int MapChoice = 15;

    private static readonly string[] Texts =
    [
        "x,y,z\n1,2,3\n4,5e1,-6.5\n",
        "Sites\r\n\r\nname;Lat;lng;cost\r\n\"a \"\"b\"\"\";50,5;4,25;1\r\n# c\r\nd;-1;1.234,5;\r\n",
        "name\tlatitude\tlongitude\nx\t50°30'10\"N\t4°W\ny\t#N/A\t1\n",
        "2\n1 2 3 255 0 0\n4 nan 6 0 0 0\n",
        "[[1, 2], [3, 4]]",
        "name,lat,min,ns,lon,min,ew\na,50,30.5,S,4,0,W\n",
        "\"name\" \"x\" \"y\"\n\"1\" \"a\" 1 2\n",
        "name,location\na,SRID=4326;POINT (4 50)\nb,0101000020E610000000000000000002C0000000000000E0BF\n",
        "name;lat, lon\na;(50.5, 4)\nb;50 30 N 4 W\n",
        "\u001E{\"type\":\"Point\",\"coordinates\":[NaN,-Infinity],\"crs\":{\"properties\":{\"code\":3006}}}\n",
        "<gpx><wpt lat='1' lon='2'><name>a</name><cost>2</cost></wpt><trk><trkpt lat='3' lon='4'/></trk></gpx>",
        "<kml><Placemark><name>a</name><Point><coordinates>4,50,0</coordinates></Point></Placemark></kml>",
        "(1, 2)\n(3, 4)\n",
        "name,zone,easting (m),northing (m),h (ft)\na,32N,500000,1,2,\n#b,33N,500000,3,4,\n",
        "name,lat (°S),lon (+W)\na,1,2\nb,3 30,-4\n",
        """{"crs":{"properties":{"name":"GEOGCS[\"a\",UNIT[\"b\",0.01745329]]"}},"type":"Point","coordinates":[1,2]}""",
        """
        {"type":"FeatureCollection","features":[{"type":"Feature","id":1,"properties":{"name":"a\u00e9","cost":2},
        "geometry":{"type":"Point","coordinates":[4,50,1]}},{"type":"Feature","properties":null,"geometry":null},
        {"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}}]}
        """,
        "NAME: a\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.24 20.42\n2 39.57 26.15\nEOF\n",
    ];

    /// <summary>The first byte picks the options, and the rest is the file.</summary>
    public static void Run(byte[] input)
    {
        int choice = input.FirstOrDefault();
        var options = new ReadOptions
        {
            SkipBadRows = (choice & 1) != 0,
            IdColumn = (choice & 2) != 0 ? "name" : null,
            ValueColumns = (choice & 4) != 0 ? [new("cost", ValueRole.Cost)] : [],
            OnEarth = (choice & 8) != 0 ? true : null,
        };
        options = (choice >> 4) switch
        {
            1 => options with { FileName = "a.csv" },
            2 => options with { FileName = "a.xyz.gz" },
            3 => options with { FileName = "a.obj" },
            4 => options with { Columns = ["2", "1"] },
            5 => options with { Columns = ["x", "z"] },
            6 => options with { Separator = ' ', HasHeader = false },
            7 => options with { DecimalMark = ',', HasHeader = true },
            8 => options with { Conditions = [Condition.Parse("cost > 1")], RowsToDescribe = [0] },
            9 => options with { Encoding = Decoding.Named("shift_jis") },
            10 => options with { HasComments = false, HasWeights = true },
            _ => options,
        };
        byte[] file = [.. input.Skip(1)];
        if (file.AsSpan().StartsWith(NamesFile.Signature))
        {
            ReadNames(file);
            return;
        }

        if (choice >> 4 == MapChoice)
        {
            ReadMap(file);
            return;
        }

        double[]? whole = Read(new MemoryStream(file), options);
        double[]? piped = Read(new Pipe(file), options);
        Require(whole is null ? piped is null : piped?.SequenceEqual(whole) == true, "a pipe reads otherwise");
    }

    public static IEnumerable<byte[]> Seeds()
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress))
        {
            packer.Write(Bytes(Texts[0]));
        }

        byte[] wide = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Texts[1])];
        byte[][] files = [.. Samples.InSpace.Values, .. Texts.Select(Bytes), packed.ToArray(), wide, Names()];
        string[] maps =
        [
            """{"type":"MultiPolygon","coordinates":[[[[0,0],[1,0],[1,1]]]],"properties":{"name":"a"}}""",
            "image: a\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.2\noccupied_thresh: 0.6\n\0P2 2 1 9 0 9",
        ];
        return files.SelectMany(file => new byte[][] { [0, .. file], [7, .. file] })
            .Concat(maps.Select(map => (byte[])[MapChoice << 4, .. Bytes(map)]));
    }

    private static double[]? Read(Stream stream, ReadOptions options)
    {
        try
        {
            using LoadedPoints points = PointFile.Read(stream, options);
            OracleOptions kind = new() { AllowHoles = true, SphereRadius = points.OnEarth ? 1 : 0 };
            using var oracle = new Oracle(points.Coordinates, points.Dimension, kind);
            Require(oracle.IdBound == points.Rows && oracle.Count == points.Count, "the rows are miscounted");
            Require(points.Values.Length == points.Rows * options.ValueColumns.Count, "the values are miscounted");
            return points.Coordinates.ToArray();
        }
        catch (PointFileException refusal) when (refusal.Message.Length > 0)
        {
            return null;
        }
    }

    // A zero byte parts a grid's YAML from its image.
    private static void ReadMap(byte[] file)
    {
        try
        {
            if (Array.IndexOf(file, (byte)0) is >= 0 and int end)
            {
                var map = OccupancyMap.Of(
                    RosMap.Read(new Pipe(file[..end]), null, _ => new MemoryStream(file[(end + 1)..])));
                Require(map.Cells.Length == map.Counts[0] * map.Counts[1], "the cells are miscounted");
            }
            else
            {
                var shapes = MapShapes.Read(new Pipe(file), null, null);
                Require(
                    shapes.Features.SelectMany(feature => feature.Parts).All(part => part.Rings.Length > 0),
                    "a shape has no positions");
            }
        }
        catch (PointFileException refusal)
        {
            Require(refusal.Message.Length > 0, "a refusal says nothing");
        }
    }

    private static Oracle NamedPoints() => new([1, 2, 3, 4], 2);

    private static byte[] Names()
    {
        using LoadedPoints points =
            PointFile.Read(new MemoryStream(Bytes("n,x\na,1\né,2\n")), new() { IdColumn = "n" });
        using Oracle oracle = NamedPoints();
        using var file = new MemoryStream();
        NamesFile.Write(file, points.Names!, oracle);
        return file.ToArray();
    }

    private static void ReadNames(byte[] file)
    {
        using Oracle oracle = NamedPoints();
        NameColumn? names = NamesFile.TryRead(new Pipe(file), oracle);
        Require(names is null || (names.Count, names[0], names[1]) == (2, "a", "é"), "changed names were taken");
    }

    private sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 7));
    }
}
