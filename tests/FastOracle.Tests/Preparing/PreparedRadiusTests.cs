using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Preparing;

[Parallelizable(ParallelScope.All)]
public class PreparedRadiusTests
{
    [Test]
    public void Answers_stay_exact_at_other_radii_and_as_points_are_removed(
        [Values(Shape.Walled, Shape.Lattice, Shape.Clustered, Shape.FarFromOrigin)] Shape shape,
        [Values(2, 3, 6)] int dimension)
    {
        using var world = new World(new(shape, dimension, 700, dimension));
        double radius = world.Ids[..9].Select(_ => world.AnyRadius(9, 14)).Max();
        world.Oracle.Prepare(radius);
        PreparedInfo info = world.Oracle.GetPrepared(radius);
        Assert.That(info.Landmarks + info.Edges, Is.Positive);
        Assert.That(info.Pieces, Is.EqualTo(world.Searcher.Pieces(radius, new long[700])));
        foreach (PreparedState state in new[] { PreparedState.Current, PreparedState.BoundsOnly,
            PreparedState.BoundsOnly })
        {
            Assert.That(world.Oracle.GetPrepared(radius).State, Is.EqualTo(state));
            foreach (double factor in new[] { 1, 1, 1, 0.8, 1.2 })
            {
                new Question(world, radius * factor, world.AnyId(), world.AnyId()).CheckRoute();
            }

            // A patch goes, which empties whole blocks and leaves a hole to go round.
            int centre = world.AnyId();
            world.Remove([.. world.Ids.OrderBy(id => world.Plain(0).Length(centre, id)).Take(130)]);
        }

        Assert.That(
            world.Oracle.GetPrepared(radius), Is.EqualTo(new PreparedInfo { State = PreparedState.Dropped }));
    }

    [Test]
    public void The_caller_can_see_what_each_change_has_left()
    {
        using var it = new Subject(Layouts.Lattice(20));
        PreparedState After(Action<Oracle> change)
        {
            it.Oracle.Prepare(1);
            it.Oracle.Prepare(2);
            change(it.Oracle);
            return it.Oracle.GetPrepared(1).State;
        }

        Assert.That(After(oracle => oracle.Insert([], [])), Is.EqualTo(PreparedState.Current));
        Assert.That(After(oracle => oracle.Remove([])), Is.EqualTo(PreparedState.Current));
        Assert.That(After(oracle => oracle.SetCosts([1], [1])), Is.EqualTo(PreparedState.Current));
        Assert.That(After(oracle => Assert.Catch(() => oracle.Move(999, [0, 0]))), Is.EqualTo(PreparedState.Current));
        Assert.That(
            After(oracle => Assert.Catch(() => oracle.Remove(new long[300]))), Is.EqualTo(PreparedState.Current));
        Assert.That(After(oracle => oracle.Unprepare(2)), Is.EqualTo(PreparedState.Current));
        Assert.That(After(oracle => oracle.Remove(5)), Is.EqualTo(PreparedState.BoundsOnly));
        Assert.That(After(oracle => oracle.Insert([5, 0])), Is.EqualTo(PreparedState.Dropped));
        Assert.That(After(oracle => oracle.Move(5, [5, 0.5])), Is.EqualTo(PreparedState.Dropped));
        Assert.That(After(oracle => oracle.Unprepare(1)), Is.EqualTo(PreparedState.None));
    }

    [Test]
    public void It_keeps_to_its_budget_and_gives_it_back(
        [Values(2, 6)] int dimension, [Values(0, 20_000, 90_000)] int budget)
    {
        using var world = new World(new(Shape.Uniform, dimension, 3000, 1));
        (double radius, long before) = (world.AnyRadius(20, 21), world.Oracle.BytesInUse);
        world.Oracle.Prepare(radius, new() { MemoryBudget = budget });
        long bytes = world.Oracle.GetPrepared(radius).Bytes;
        Assert.That(bytes, Is.InRange(3000 * 4, budget > 0 ? budget : 64_000_000));
        Assert.That(world.Oracle.BytesInUse - before, Is.InRange(bytes, bytes + 1024));
        world.Oracle.Unprepare(radius);
        Assert.That(world.Oracle.BytesInUse, Is.EqualTo(before));
    }

    [Test]
    public void What_it_builds_is_the_same_on_any_number_of_threads([Values(2, 5)] int dimension)
    {
        byte[] On(int threads)
        {
            using var world = new World(new(Shape.Walled, dimension, 12_000, 1));
            world.Oracle.Prepare(world.AnyRadius(12, 13), new() { Threads = threads });
            return world.Save();
        }

        Assert.That(On(1).AsSpan().SequenceEqual(On(3)));
    }

    [Test]
    public void Any_radius_and_any_number_of_points_can_be_prepared(
        [Values(0, 1e-200, 0.3, 1e200, double.PositiveInfinity)] double radius, [Values(0, 1, 300)] int count)
    {
        using var world = new World(new(Shape.Duplicated, 2, count, 1));
        world.Oracle.Prepare(radius);
        world.Reload();
        Assert.That(world.Oracle.GetPrepared(radius).State, Is.EqualTo(PreparedState.Current));
        for (int round = 0; round < Math.Min(count, 5); round++)
        {
            new Question(world, radius, world.AnyId(), world.AnyId()).CheckRoute();
        }
    }
}
