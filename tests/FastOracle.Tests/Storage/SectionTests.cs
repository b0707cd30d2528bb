using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using FastOracle.Storage;
using FastOracle.Tests.Maps;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Storage;

/// <summary>Files whose checksums are right, as a later release or a faulty tool would write them.</summary>
[Parallelizable(ParallelScope.All)]
public class SectionTests
{
    private static readonly int HeaderBytes = Unsafe.SizeOf<SavedHeader>();
    private static readonly int SectionBytes = Unsafe.SizeOf<SavedSection>();

    // These are done to the level's first item, a wall, and are listed under words of the refusal.
    private static readonly (string Words, Func<SavedItem, SavedItem> Damage)[] ItemDamage =
    [
        ("item of its map", item => item with { Id = 99 }),
        ("item of its map", item => item with { Id = -1 }),
        ("item of its map", item => item with { Id = 1 }),
        ("item of its map", item => item with { Added = 2 }),
        ("item of its map", item => item with { Since = 1000 }),
        ("item of its map", item => item with { Kind = 3 }),
        ("item of its map", item => item with { IsOn = 2 }),
        ("item of its map", item => item with { First = -1 }),
        ("item of its map", item => item with { Value = 2 }),
        ("item of its map", item => item with { Kind = (byte)MapItemKind.Zone, IsOn = 0 }),
        ("promises more than it holds", item => item with { First = int.MaxValue }),
        ("promises more than it holds", item => item with { Second = int.MaxValue }),
        ("box takes 4 numbers", item => item with { First = 3 }),
        ("no kind of shape 9", item => item with { Shape = 9 }),
        ("grid has 2 axes", item => item with { Shape = (byte)ShapeKind.Grid }),
        ("layer is 32", item => item with { Layer = 32 }),
        ("factor is NaN", item => item with { Kind = (byte)MapItemKind.Zone, Value = double.NaN }),
        ("'to' holds the id 441", item => item with { Kind = (byte)MapItemKind.Link, Second = Level.Count }),
        ("cost is -1", item => item with { Kind = (byte)MapItemKind.Link, Value = -1 }),
    ];

    [Test]
    public void An_unknown_optional_section_is_skipped_wherever_it_stands([Values(0, 3, 10_000)] int bytes)
    {
        byte[] saved = SavedLevel();
        List<Section> sections = Split(saved);
        Assert.That(sections.Select(section => section.Tag), Is.SupersetOf(new[] { "TREE", "MAPS", "PREP" }));
        for (int at = 0; at <= sections.Count; at++)
        {
            Section unknown = new("NEWS", IsRequired: false, [.. Enumerable.Repeat((byte)0xEE, bytes)]);
            using Oracle loaded = Load(Join(saved, [.. sections[..at], unknown, unknown, .. sections[at..]]));
            Assert.That(loaded.Saved().AsSpan().SequenceEqual(saved), $"before section {at}");
        }
    }

    [Test]
    public void An_unknown_required_section_is_refused_wherever_it_stands()
    {
        byte[] saved = SavedLevel();
        List<Section> sections = Split(saved);
        for (int at = 0; at <= sections.Count; at++)
        {
            byte[] file = Join(saved, [.. sections[..at], new("NEWS", IsRequired: true, [1]), .. sections[at..]]);
            Assert.That(Refusal(file), Does.Contain("newer"));
        }
    }

    [Test]
    public void A_map_section_that_is_missing_doubled_short_or_long_is_refused()
    {
        byte[] saved = SavedLevel();
        List<Section> sections = Split(saved);
        int at = sections.FindIndex(section => section.Tag == "MAPS");
        Section map = sections[at];
        Section[][] wrong =
            [[], [map, map], [map with { Body = map.Body[..^1] }], [map with { Body = [.. map.Body, 0] }]];
        foreach (Section[] instead in wrong)
        {
            byte[] file = Join(saved, [.. sections[..at], .. instead, .. sections[(at + 1)..]]);
            Assert.That(Refusal(file), Does.Contain("damaged"));
        }
    }

    [Test]
    public void A_damaged_item_is_refused()
    {
        byte[] saved = SavedLevel();
        foreach ((string words, Func<SavedItem, SavedItem> damage) in ItemDamage)
        {
            byte[] file = With("MAPS", saved, body =>
            {
                int first = Unsafe.SizeOf<SavedMap>() + (sizeof(long) * MemoryMarshal.Read<SavedMap>(body).Places);
                MemoryMarshal.Write(body.AsSpan(first), damage(MemoryMarshal.Read<SavedItem>(body.AsSpan(first))));
            });
            Assert.That(Refusal(file), Does.Contain("damaged").And.Contain(words));
        }
    }

    /// <summary>Damage to a coordinate may leave a sound map, though another one.</summary>
    [Test]
    public void A_map_with_any_byte_damaged_is_refused_or_sound([Values(0x01, 0x80, 0xFF)] byte flipped)
    {
        byte[] saved = SavedLevel();
        int length = Split(saved).Single(section => section.Tag == "MAPS").Body.Length;
        int refused = 0;
        for (int at = 0; at < length; at++)
        {
            try
            {
                using Oracle loaded = Load(With("MAPS", saved, body => body[at] ^= flipped));
                using Searcher searcher = loaded.CreateSearcher();
                Assert.That(searcher.Distance(Level.Start, Level.Goal, Level.Radius), Is.Positive, $"byte {at}");
                Assert.That(
                    loaded.GetMapIds().Select(loaded.GetMapItem).Where(item => !IsSound(item)), Is.Empty, $"byte {at}");
                Load(loaded.Saved()).Dispose();
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(length / 3, length - 1));
    }

    /// <summary>
    /// Damage to a cost leaves a hierarchy that gives wrong answers, but it must stay within its memory.
    /// </summary>
    [Test]
    public void A_hierarchy_with_any_byte_damaged_is_refused_or_safe([Values] bool isOneWay)
    {
        using var world = new World(new(Shape.Uniform, 2, 24, 1));
        world.SetCosts(isOneWay ? [3] : [], () => 0.25);
        world.Oracle.Prepare(0.35, new() { LeafSize = 4, HopCost = 0.01 });
        byte[] saved = world.Save();
        (int tried, int refused) = (0, 0);
        foreach (string tag in new[] { "GRPH", "HIER" })
        {
            for (int at = Split(saved).Single(section => section.Tag == tag).Body.Length - 1; at >= 0; at--, tried++)
            {
                try
                {
                    using Oracle loaded = Load(With(tag, saved, body => body[at] ^= (byte)(at % 4 == 0 ? 1 : 0xFF)));
                    using Searcher searcher = loaded.CreateSearcher();
                    QueryOptions options = new() { HopCost = 0.01, Forced = Searches.Hierarchy };
                    Assert.That(searcher.Route(at % 12, 23, 0.35, options).Cost, Is.Positive, $"byte {at}");
                    loaded.Remove([12]);
                    searcher.DistancesFrom(0, 0.35, new double[24], options);
                }
                catch (InvalidDataException)
                {
                    refused++;
                }
            }
        }

        Assert.That(refused, Is.InRange(tried / 8, tried - 1));
    }

    [Test]
    public void Without_its_hierarchy_a_prepared_radius_gives_the_same_distances()
    {
        using var world = new World(new(Shape.Uniform, 2, 200, 1));
        world.Oracle.Prepare(0.15, new() { LeafSize = 4 });
        byte[] saved = world.Save();
        List<Section> sections = Split(saved);
        Assert.That(sections.RemoveAll(section => section is { Tag: "HIER", IsRequired: false }), Is.EqualTo(1));
        world.Load(Join(saved, sections));
        Assert.That(world.Oracle.GetPrepared(0.15).Separators, Is.Zero);
        new Question(world, 0.15, 0, 1).CheckBatches();
    }

    private static bool IsSound(MapItem item) =>
        (item.Kind == MapItemKind.Zone ? item.IsOn && item.Factor >= 1 : item.Factor == 1)
        && item.Cost >= 0 && item.Numbers.ToArray().All(double.IsFinite);

    private static byte[] SavedLevel()
    {
        using Level it = new();
        it.Oracle.Prepare(Level.Radius, new() { MemoryBudget = 20_000 });
        return it.Oracle.Saved();
    }

    private static Oracle Load(byte[] file) => Oracle.Load(new MemoryStream(file));

    private static string Refusal(byte[] file) => Assert.Throws<InvalidDataException>(() => Load(file))!.Message;

    private static byte[] With(string tag, byte[] saved, Action<byte[]> edit)
    {
        List<Section> sections = Split(saved);
        edit(sections.Single(section => section.Tag == tag).Body);
        return Join(saved, sections);
    }

    private static List<Section> Split(byte[] saved)
    {
        var sections = new List<Section>();
        for (int at = HeaderBytes; at < saved.Length - sizeof(ulong); at += SectionBytes + sections[^1].Body.Length)
        {
            SavedSection start = MemoryMarshal.Read<SavedSection>(saved.AsSpan(at));
            byte[] body = saved.AsSpan(at + SectionBytes, (int)start.Bytes).ToArray();
            sections.Add(new(Encoding.ASCII.GetString(saved, at, sizeof(uint)), start.IsRequired != 0, body));
        }

        return sections;
    }

    // The saved file's header, then these sections, with the length and both checksums made right.
    private static byte[] Join(byte[] saved, List<Section> sections)
    {
        byte[] file = [.. saved[..HeaderBytes], .. sections.SelectMany(section => section.Bytes), .. saved[^8..]];
        SavedHeader header = MemoryMarshal.Read<SavedHeader>(saved);
        header.FileBytes = file.Length;
        header.Checksum = header.ComputeChecksum();
        MemoryMarshal.Write(file, header);
        MemoryMarshal.Write(file.AsSpan(^8), XxHash3.HashToUInt64(file.AsSpan(..^8)));
        return file;
    }

    private sealed record Section(string Tag, bool IsRequired, byte[] Body)
    {
        public byte[] Bytes =>
        [
            .. Encoding.ASCII.GetBytes(Tag), .. BitConverter.GetBytes(IsRequired ? 1 : 0),
            .. BitConverter.GetBytes(Body.LongLength), .. Body,
        ];
    }
}
