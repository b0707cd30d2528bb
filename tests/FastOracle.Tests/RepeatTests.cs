using System.IO.Hashing;
using System.Runtime.InteropServices;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>Routes are the same to the bit on every CPU, at every width, and whatever was asked before.</summary>
[Parallelizable(ParallelScope.All)]
public class RepeatTests
{
    /// <summary>These routes do not tie, so no change to the search may alter the hash.</summary>
    [Test]
    public void Routes_have_their_recorded_hash([Values(128, 256, 512)] int vectorBits) =>
        Assert.That(Hash(Shape.Uniform, vectorBits, isBusy: false), Is.EqualTo("B4E34E3FECABD91A"));

    [Test]
    public void Ties_are_broken_alike_at_every_width_whatever_was_asked_before()
    {
        string hash = Hash(Shape.Lattice, 128, isBusy: false);
        Assert.That(new[] { Hash(Shape.Lattice, 256, true), Hash(Shape.Lattice, 512, false) }, Is.All.EqualTo(hash));
    }

    private static string Hash(Shape shape, int vectorBits, bool isBusy)
    {
        var hash = new XxHash3();
        (Scene Scene, double Radius)[] scenes =
        [
            (new(shape, 2, 2000, 1), shape == Shape.Lattice ? 0.23 : 0.05),
            (new(shape, 2, 2000, 2), shape == Shape.Lattice ? 0.61 : 0.13),
            (new(shape, 3, 2000, 3), 0.15),
            (new(shape, 6, 600, 4), 0.5),
            (new(shape, 2, 1000, 7, OnSphere: true), 0),
        ];
        foreach ((Scene scene, double given) in scenes)
        {
            using var world = new World(scene, vectorBits: vectorBits);
            double radius = given > 0 ? given : world.Searcher.Nearest(scene.Points[0], 22).Distances[^1];
            for (int round = 0; round < 48; round++)
            {
                if (round == 16)
                {
                    world.Remove(world.SomeIds(50));
                    world.Move(world.SomeIds(50), id => [.. world.Points[id]!.Select(x => 0.999 * x)]);
                }
                else if (round == 32)
                {
                    world.Oracle.Prepare(radius, new() { Threads = vectorBits / 128 });
                }

                (int from, int to) = (world.AnyId(), world.AnyId());
                _ = isBusy ? world.Searcher.Route(to, from, 2 * radius, new() { Budget = round }) : default;
                QueryOptions options = new() { Method = (Method)(round % 4), FewestHops = round % 5 == 0 };
                Route route = world.Searcher.Route(from, to, radius, options);
                hash.Append(MemoryMarshal.AsBytes(route.Ids));
                hash.Append(BitConverter.GetBytes(route.Length));
            }
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }
}
