using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Planning;

[Parallelizable(ParallelScope.All)]
public class BatchTests
{
    [Test]
    public void Results_are_the_same_on_any_number_of_threads(
        [Values(Shape.Lattice, Shape.Walled)] Shape shape,
        [Values(Twist.Prepared, Twist.Tolerance, Twist.FewestHops, Twist.Boxes, Twist.AvoidedIds)] Twist twist)
    {
        using var world = new World(new(shape, 2, 2500, (int)twist));
        Question question = Question.Draw(world, world.AnyRadius(12, 20), twist);
        (long[] sources, long[] targets) = (world.SomeIds(14).AsLongs(), world.SomeIds(25).AsLongs());
        long[] pairs = world.Random.GetItems(world.SomeIds(90), 300).AsLongs();
        (double[] Matrix, long[] Before, double[] Pairs, long Work) On(int threads)
        {
            (double[] matrix, long[] before, double[] distances) =
                (new double[14 * 25], new long[14 * 25], new double[150]);
            QueryOptions options = (question with { Threads = threads }).Options;
            world.Searcher.Matrix(sources, targets, question.Radius, matrix, options, before);
            world.Searcher.Distances(pairs, question.Radius, distances, options);
            return (matrix, before, distances, world.Searcher.Statistics.HopsTested);
        }

        var alone = On(1);
        Assert.That(On(2), Is.EqualTo(alone));
        Assert.That(On(7), Is.EqualTo(alone));
        double[] truth = question.GraphFrom((int)sources[^1]).Distances((int)sources[^1]);
        Assert.That(
            targets.Where((target, i) => !question.Suffices(alone.Matrix[(13 * 25) + i], truth[target])), Is.Empty);
    }

    [Test]
    public void A_long_batch_is_shared_but_a_veto_stays_on_the_calling_thread()
    {
        using var it = new Subject(Layouts.Square(4000));
        long[] pairs = [.. Enumerable.Range(0, 400).Select(id => (long)id)];
        HashSet<int> threads = [];
        bool Note(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
            threads.Add(Environment.CurrentManagedThreadId) || true;
        it.Searcher.Distances(pairs, 0.035, new double[200], new() { AllowHop = Note, Threads = 4 });
        Assert.That(threads, Is.EquivalentTo(new[] { Environment.CurrentManagedThreadId }));
    }

    [Test]
    public void Pairs_that_share_an_end_share_a_search([Values] bool atTheStart)
    {
        const int Count = 5000;
        using var it = new Subject(Layouts.Square(Count));
        long[] pairs = [.. Enumerable.Range(1, 1000).SelectMany(id => atTheStart ? new long[] { 0, id } : [id, 0])];
        it.Searcher.Distances(pairs, Layouts.Radius(Count, 12), new double[1000]);
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(4 * Count));
    }

    [Test]
    public void Batches_may_be_empty()
    {
        using var it = new Subject(Layouts.Line(3));
        it.Searcher.Distances([], 1, []);
        it.Searcher.Matrix([0], [], 1, []);
        it.Searcher.Matrix([], [0], 1, []);
        Assert.That(it.Searcher.Reach([], 1).Ids.Length, Is.Zero);
        Assert.That(it.Searcher.RouteNearest([0], [], 1).Status, Is.EqualTo(RouteStatus.Unreachable));
        Assert.That(it.Searcher.RouteNearest([], [0], 1).Status, Is.EqualTo(RouteStatus.Unreachable));
    }
}
