using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Storage;

/// <summary>
/// Files of format 1, which every later release must open. They are never written again. Between them they use every
/// section: no one oracle can, as edges are for flat points and degrees for the sphere.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class FormatOneTests
{
    private static readonly string[] Names = ["sphere", "lattice", "edges"];

    [TestCaseSource(nameof(Names))]
    public void It_opens_with_its_points_and_gives_exact_routes(string name)
    {
        (World world, double radius) = Make(name);
        using (world)
        {
            world.Load(File.ReadAllBytes(PathOf(name)));
            Indexing.TreeChecks.CheckTree(world);
            PreparedInfo info = world.Oracle.GetPrepared(radius);
            Assert.That(info.State, Is.EqualTo(name == "lattice" ? PreparedState.Current : PreparedState.BoundsOnly));
            Assert.That(name == "edges" ? info.Edges : info.Landmarks, Is.Positive);
            Assert.That(world.Oracle.Index, Is.EqualTo(name == "lattice" ? IndexKind.Grid : IndexKind.Tree));
            for (int round = 0; round < 30; round++)
            {
                new Question(world, radius, world.AnyId(), world.AnyId()) { AvoidCategories = 1 }.CheckRoute();
            }
        }
    }

    private static string PathOf(string name) =>
        Repository.PathOf($"tests/FastOracle.Tests/Storage/format-1/{name}.oracle");

    // What each file holds.
    private static (World, double) Make(string name)
    {
        (World world, double radius) = name switch
        {
            "sphere" => (new World(new(Shape.Uniform, 2, 150, 3, OnSphere: true)), 3000.0),
            "lattice" => (new World(new(Shape.Lattice, 2, 144, 1), IndexKind.Grid), 0.15),
            _ => (new World(new(Shape.Uniform, 5, 40, 1)), 0.7),
        };
        world.Oracle.Prepare(radius, new() { MemoryBudget = name == "edges" ? 0 : 4000 });
        if (name == "sphere")
        {
            world.Oracle.Prepare(0);
            world.SetCosts([.. world.Ids.Where(id => id % 3 == 0)], () => 25);
            world.SetRanges([.. world.Ids.Where(id => id % 5 == 0)], () => 0.5);
            world.SetCategories([.. world.Ids.Where(id => id % 11 == 0)], () => 0x8000_0001);
        }

        world.Remove(name == "lattice" ? [] : [0, 17]);
        return (world, radius);
    }
}
