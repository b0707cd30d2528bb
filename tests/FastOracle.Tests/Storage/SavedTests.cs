using System.IO.Compression;
using FastOracle.Tests.Indexing;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Storage;

[Parallelizable(ParallelScope.All)]
public class SavedTests
{
    private static readonly Twist[] Stored =
    [
        Twist.Prepared, Twist.Prepared, Twist.Changes, Twist.StopCosts, Twist.Ranges, Twist.AvoidedCategories,
        Twist.Obstacles, Twist.Zones, Twist.Links, Twist.Layers,
    ];

    [Test]
    public void A_loaded_oracle_gives_the_very_same_routes_then_and_after_more_changes([Range(1, 4)] int seed)
    {
        var random = new Random(500 + seed);
        for (int round = 0; round < Effort.Of(20); round++)
        {
            Scene scene = seed == 1 ? new(Shape.Lattice, random.Next(2, 7), 700, round) : Scene.Any(random, 700);
            Twist[] twists = random.GetItems(Stored, round % 4);
            bool suitsGrid =
                scene is { OnSphere: false, Dimension: >= 2 and <= 4 } && twists.All(t => t >= Twist.Prepared);
            IndexKind index = suitsGrid && random.Next(2) == 0 ? IndexKind.Grid : IndexKind.Auto;
            using World kept = new(scene, index), loaded = new(scene, index, 128);
            Question[] twins =
                [.. new[] { kept, loaded }.Select(world => Question.Draw(world, world.AnyRadius(), twists))];
            for (int step = 0; step < 4; step++)
            {
                loaded.Reload();
                loaded.CheckTree();
                Assert.That(Routes(twins[1]), Is.EqualTo(Routes(twins[0])), $"{twins[0]}");
                kept.Change(30);
                loaded.Change(30);
                byte[] saved = kept.Save();
                Assert.That(
                    saved.Length == kept.Oracle.SavedSize && saved.AsSpan().SequenceEqual(loaded.Save()), $"{scene}");
            }
        }
    }

    [Test]
    public void A_file_cut_at_any_length_is_refused()
    {
        byte[] saved = Small();
        for (int length = 1; length < saved.Length; length++)
        {
            Assert.That(Refusal(saved[..length]), Does.Contain("cut short"));
        }
    }

    [Test]
    public void A_file_with_any_byte_damaged_is_refused()
    {
        byte[] saved = Small();
        for (int at = 0; at < saved.Length; at++)
        {
            byte[] damaged = [.. saved];
            damaged[at] ^= (byte)(1 << (at % 8));
            Assert.That(Refusal(damaged), Does.Contain(at < 8 ? "not a saved oracle" : "damaged"));
        }
    }

    [Test]
    public void A_newer_file_and_a_foreign_one_are_named_as_such()
    {
        byte[] saved = Small();
        Assert.That((Oracle.IsSaved(saved), Oracle.IsSaved("x,y\n1,2\n3,4"u8)), Is.EqualTo((true, false)));
        saved[8] = 3;
        Assert.That(Refusal(saved), Does.Contain("format 3").And.Contain("newer"));
        Assert.That(new[] { Refusal([]), Refusal([.. "x,y\n1,2\n"u8]) }, Is.All.EqualTo("This is not a saved oracle."));
    }

    [Test]
    public void A_stream_may_hold_more_than_an_oracle_and_need_not_seek()
    {
        byte[] saved = Small();
        using var stream = new MemoryStream([1, .. saved, 2]) { Position = 1 };
        using Oracle first = Oracle.Load(stream);
        Assert.That(stream.ReadByte(), Is.EqualTo(2));
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
        {
            first.Save(packer);
        }

        packed.Position = 0;
        using Oracle second = Oracle.Load(new GZipStream(packed, CompressionMode.Decompress));
        Assert.That(second.Count, Is.EqualTo(19));
    }

    [Test]
    public void A_save_that_fails_leaves_the_old_file_and_nothing_else()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string path = Path.Join(folder.FullName, "points.oracle");
            using Oracle old = new(Layouts.Line(3), 2);
            using Oracle cramped = new(Layouts.Line(9), 2, new() { MemoryLimit = 20_000 });
            old.Save(path);
            old.Save(path);
            Assert.That(() => cramped.Save(path), Throws.InstanceOf<OutOfMemoryException>());
            Assert.That(
                () => old.Save(Path.Join(path, "below")), Throws.TypeOf<IOException>().With.Message.Contains(path));
            using Oracle loaded = Oracle.Load(path);
            Assert.That((loaded.Count, folder.GetFiles().Length), Is.EqualTo((3, 1)));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Test]
    [Platform("Linux")]
    public void A_save_replaces_an_empty_file_but_not_a_pipe()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            (string empty, string pipe) = (Path.Join(folder.FullName, "empty"), Path.Join(folder.FullName, "pipe"));
            File.Create(empty).Dispose();
            using (var maker = System.Diagnostics.Process.Start("mkfifo", [pipe]))
            {
                maker.WaitForExit();
            }

            using Oracle oracle = new(Layouts.Line(3), 2);
            oracle.Save(empty);
            Assert.That(() => oracle.Save(pipe), Throws.TypeOf<IOException>().With.Message.Contains("a pipe"));
            Assert.That((new FileInfo(empty).Length, new FileInfo(pipe).Length), Is.EqualTo((oracle.SavedSize, 0)));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static byte[] Small()
    {
        using var world = new World(new(Shape.Uniform, 2, 20, 1, OnSphere: true));
        Question.Draw(world, 100, Twist.Prepared, Twist.StopCosts, Twist.Ranges, Twist.AvoidedCategories, Twist.Layers);
        world.Remove(3);
        return world.Save();
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InvalidDataException>(() => Oracle.Load(new MemoryStream(bytes)))!.Message;

    private static int[][] Routes(Question question) =>
    [
        .. Enumerable.Range(0, 12).Select(i => question.World.Searcher.Route(
            question.World.AnyId(),
            question.World.AnyId(),
            question.Radius,
            question.Options with { Method = (Method)(i % 4) }).Stops()),
    ];
}
