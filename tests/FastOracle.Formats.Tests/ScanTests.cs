using System.Text;

namespace FastOracle.Formats.Tests;

public class ScanTests
{
    private const string Ply = "element vertex 1\nproperty uint64 id\nproperty float x\nproperty float y\n";

    [Test]
    public void A_LAS_count_that_is_too_low_is_refused([Values(2, 3, 4)] byte minor, [Values(0, 1)] byte count)
    {
        byte[] file = Samples.Las(minor, 0, 20);
        file[minor == 4 ? 247 : 107] = count;
        Assert.That(Refusal(file), Does.Contain("More points follow"));
    }

    [TestCase(3, 227)]
    [TestCase(4, 227)]
    [TestCase(4, 235)]
    public void Waveforms_and_records_after_a_LAS_files_points_are_no_points(byte minor, int startAt)
    {
        byte[] file = Samples.Las(minor, 0, 20);
        BitConverter.GetBytes((long)file.Length).CopyTo(file, startAt);
        Assert.That(Coordinates([.. file, .. new byte[99]]), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));
    }

    [Test]
    public void A_LAS_scale_of_0_is_refused_on_an_axis_in_use()
    {
        byte[] file = Samples.Las(2, 0, 20);
        Array.Clear(file, 147, 8);
        Assert.That(Refusal(file), Does.Contain("scale of z is 0"));
        Assert.That(Coordinates(file, new() { Columns = ["x", "y"] }), Is.EqualTo(new[] { 1, 2, 4, 5 }));
    }

    [Test]
    public void Whole_ids_keep_every_digit([Values(1_000_000_000_000_000UL, (1UL << 53) + 1, ulong.MaxValue)] ulong id)
    {
        byte[] record = [.. BitConverter.GetBytes(id), .. Samples.Floats(1, 2)];
        const string Binary = $"ply\nformat binary_little_endian 1.0\n{Ply}";
        byte[][] files =
        [
            Bytes($"ply\nformat ascii 1.0\n{Ply}end_header\n{id} 1 2\n"),
            [.. Bytes($"{Binary}end_header\n"), .. record],
            [.. Bytes($"{Binary}property list uchar int v\nend_header\n"), .. record, 0],
            Bytes($"FIELDS id x y\nSIZE 8 4 4\nTYPE U F F\nPOINTS 1\nDATA ascii\n{id} 1 2\n"),
            Samples.Npy("[('id', '<u8'), ('x', '<f4'), ('y', '<f4')]", "False", "(1,)", record),
        ];
        Assert.That(files.Select(file => Names(file, "id").Single()), Has.All.EqualTo($"{id}"));
    }

    [TestCase($"ply\nformat ascii 1.0\n{Ply}property float nx\nend_header\n7 1 2 -1.#IND\n")]
    [TestCase("FIELDS x nx y\nPOINTS 1\nDATA ascii\n1 1.#QNAN 2\n")]
    public void A_field_that_is_not_used_need_not_be_a_number(string file)
    {
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Refusal(file, new() { Columns = ["x", "nx"] }), Does.Contain("is not a number"));
    }

    [Test]
    public void Every_field_of_NumPy_records_is_a_column()
    {
        byte[] file = Samples.Npy(
            "[('site name', '<U3'), ('code', '|S3'), ('ok', '|b1'), ('', '|V1'), ('at', '<M8[ns]'), " +
            "('pos x', '|i1'), ('pos y', '|i1')]",
            "False",
            "(1,)",
            [.. Encoding.UTF32.GetBytes("Åa\0"), .. "b\0\0"u8, 1, 0, .. BitConverter.GetBytes(-7L), 3, 4]);
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 3, 4 }));
        Assert.That(Coordinates(file, new() { Columns = ["6", "pos x", "ok"] }), Is.EqualTo(new[] { 4, 3, 1 }));
        Assert.That(
            new[] { Names(file, "site name")[0], Names(file, "code")[0], Names(file, "at")[0] },
            Is.EqualTo(new[] { "Åa", "b", "-7" }));
        Assert.That(Refusal(file, new() { Columns = ["code"] }), Does.Contain("'code' holds no numbers"));
    }

    [Test]
    public void A_packed_saved_oracle_is_named_with_its_cure()
    {
        using var oracle = new Oracle([1, 2], 2);
        using var file = new MemoryStream();
        oracle.Save(file);
        Assert.That(Refusal(file.ToArray()), Does.Contain("saved oracle").And.Contain("gunzip"));
    }
}
