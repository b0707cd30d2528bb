namespace FastOracle.Formats.Tests;

/// <summary>What a scan's header says of its points.</summary>
public class LasAndPtxTests
{
    private const string MixedUnits = """
        COMPD_CS["a",PROJCS["b",GEOGCS["c",UNIT["degree",0.01745]],UNIT["metre",1]],VERT_CS["d",UNIT["foot",0.3048]]]
        """;

    private const string Degrees = """GEOGCS["a",UNIT["degree",0.0174532925199433]]""";

    [TestCase(2, 1, 28, 0x80)]
    [TestCase(4, 6, 33, 0x04)]
    public void A_withheld_point_is_a_hole(byte minor, byte format, byte size, byte flag)
    {
        byte[] file = Samples.Las(minor, format, size);
        file[Samples.PointsAt + 15] = flag;
        Assert.That(Coordinates(file), Is.EqualTo(new[] { double.NaN, double.NaN, double.NaN, 4, 5, 6 }));
        Assert.That(Notes(file), Does.Contain("withheld"));
    }

    [Test]
    public void A_file_in_degrees_is_on_the_Earth_once_its_heights_are_given_up()
    {
        foreach (byte[] file in new[] { WithKeys(1024, 2, 2048, 4326), WithText(Degrees) })
        {
            Assert.That(Refusal(file), Does.Contain("degrees").And.Contain("--columns x,y"));
            Assert.That(Refusal(file, new() { Columns = ["x", "y", "z"] }), Does.Contain("degrees"));
            Assert.That(Coordinates(file, new() { Columns = ["x", "y"] }), Is.EqualTo(new[] { 2, 1, 5, 4 }));
            Assert.That(Coordinates(file, new() { OnEarth = true }), Is.EqualTo(new[] { 2, 1, 5, 4 }));
            Assert.That(Coordinates(file, new() { OnEarth = false }), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));
        }
    }

    [Test]
    public void Heights_get_the_unit_of_x_and_y()
    {
        byte[] after = [.. Samples.Las(4, 6, 33), .. RecordHeader(2112, MixedUnits.Length, 60), .. Bytes(MixedUnits)];
        BitConverter.TryWriteBytes(after.AsSpan(235), Samples.PointsAt + 66);
        after[243] = 1;
        byte[][] files =
            [WithKeys(3076, 9001, 4099, 9002), WithKeys(3072, 32615, 4096, 8228), WithText(MixedUnits), after];
        Assert.That(
            files.Select(file => Coordinates(file)),
            Has.All.EqualTo(new[] { 1, 2, 0.9144, 4, 5, 1.8288 }).Within(1e-12));
        Assert.That(files.Select(file => Notes(file)), Has.All.Contains("Converted z"));
    }

    [Test]
    public void Heights_in_feet_beside_an_unstated_unit_need_weights()
    {
        Assert.That(Refusal(WithKeys(4099, 9002)), Does.Contain("--weights 1,1,0.3048"));
        Assert.That(Coordinates(WithKeys(4099, 9002), new() { HasWeights = true })[2], Is.EqualTo(3));
    }

    [Test]
    public void Units_that_agree_change_nothing() =>
        Assert.That(Coordinates(WithKeys(3076, 9003, 4099, 9002)), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));

    [Test]
    public void A_beam_that_did_not_return_is_a_hole() => Assert.That(
        Coordinates(Samples.Ptx("1 0 0 0\n0 1 0 0\n0 0 1 0\n7 8 9 1", "0 0 0")), Has.Length.EqualTo(3).And.All.NaN);

    private static byte[] WithKeys(params ushort[] pairs) => With(34735,
    [
        .. new byte[8],
        .. pairs.Chunk(2).SelectMany(key => new ushort[] { key[0], 0, 1, key[1] }).SelectMany(BitConverter.GetBytes),
    ]);

    private static byte[] WithText(string system) => With(2112, Bytes(system));

    private static byte[] With(ushort kind, byte[] record)
    {
        byte[] file = Samples.Las(2, 1, 28);
        file[100] = 1;
        byte[] whole = [.. RecordHeader(kind, record.Length, 54), .. record];
        whole.CopyTo(file, 227);
        return file;
    }

    private static byte[] RecordHeader(ushort kind, int length, int size) =>
        [0, 0, .. "LASF_Projection\0"u8, .. BitConverter.GetBytes(kind), (byte)length, .. new byte[size - 21]];
}
