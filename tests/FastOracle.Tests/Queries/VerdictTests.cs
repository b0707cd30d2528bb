using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>A slow veto is asked little, and never the same again until something has changed.</summary>
[Parallelizable(ParallelScope.All)]
public class VerdictTests
{
    [Test]
    public void A_moving_ball_is_asked_about_again_only_where_it_was_forgotten(
        [Values] CheckMode check, [Values] bool symmetric, [Values(2, 6)] int dimension)
    {
        using var world = new World(new(Shape.Uniform, dimension, 200, 7));
        using Verdicts verdicts = world.Oracle.CreateVerdicts(symmetric);
        (double radius, Graph plain) = (world.AnyRadius(20, 21), world.Plain(0));
        double[] centre = world.AnyPlace();
        HashSet<(long From, long To)> known = [];
        bool Touches(double[] a, double[] b) => KeptOut.ByBall(plain, a, b, centre, radius / 2);
        bool Ask(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            Assert.That(known.Add(symmetric ? (Math.Min(from, to), Math.Max(from, to)) : (from, to)), "asked again");
            return !Touches([.. a], [.. b]);
        }

        void ForgetBall()
        {
            verdicts.Forget(ShapeKind.Ball, [.. centre, radius / 2]);
            known.RemoveWhere(hop => Touches(world.Points[(int)hop.From]!, world.Points[(int)hop.To]!));
        }

        for (int step = 0; step < 40; step++)
        {
            // From 5 dimensions that lists the hops, which another search takes.
            world.Oracle.Prepare(step % 8 < 4 ? radius : 0);
            (int from, int to) = (world.AnyId(), world.AnyId());
            Graph graph = world.Plain(radius) with { Permits = (a, b) => !Touches(world.Points[a]!, world.Points[b]!) };
            var options = new QueryOptions
            {
                AllowHop = Ask,
                AllowPoint = (id, point) => Ask(id, id, point, point),
                Check = check,
                Verdicts = verdicts,
            };
            double truth = graph.Distances(from)[to];
            graph.AreDistances([world.Searcher.Distance(from, to, radius, options)], [truth], step);
            graph.AreDistances([world.Searcher.Distance(from, to, radius, options)], [truth], step);

            // Under symmetric verdicts these may search from the target.
            long[] stops = [.. world.Searcher.Route(from, to, radius, options).Ids];
            Assert.That(double.IsInfinity(truth) || (stops[0] == from && stops[^1] == to));
            double[] column = new double[2];
            world.Searcher.Matrix([from, to], [to], radius, column, options);
            graph.AreDistances(column, [truth, 0], step);
            Assert.That(verdicts.Count, Is.EqualTo(known.Count));
            if (step % 4 == 1)
            {
                ForgetBall();
                centre = world.AnyPlace();
                ForgetBall();
            }
            else if (step % 4 == 3)
            {
                // One moves, and one goes and comes back as another point. Every so often the changes outrun their log.
                int[] ids = [.. known.Select(hop => (int)hop.To).Append(0).Append(1).Distinct().Take(2)];
                double[] place = world.Points[ids[1]]!;
                world.Remove(ids[1]);
                world.Insert(place);
                world.Move([.. Enumerable.Repeat(ids[0], step % 3 == 0 ? 1100 : 1)], _ =>
                    [.. world.AnyPlace().Select(x => x + 1e-3)]);
                known.RemoveWhere(hop => ids.Contains((int)hop.From) || ids.Contains((int)hop.To));
            }

            Assert.That(verdicts.Count, Is.EqualTo(known.Count));
        }
    }

    [Test]
    public void Checking_routes_asks_a_small_share_and_finds_a_shut_goal_by_its_own_hops()
    {
        const int Count = 4000;
        using var it = new Subject(Layouts.Square(Count));
        double radius = Layouts.Radius(Count, 20);
        (int Asked, double Cost) Plan(CheckMode check, bool isShut)
        {
            int asked = 0;
            bool IsFree(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
            {
                asked++;
                return !(isShut && to == 1) && (a[0] < 0.5 == b[0] < 0.5 || a[1] > 0.7);
            }

            double cost = it.Searcher.Distance(0, 1, radius, new() { AllowHop = IsFree, Check = check });
            return (asked, cost);
        }

        ((int Asked, double Cost) lazy, (int Asked, double Cost) eager) =
            (Plan(CheckMode.Route, false), Plan(CheckMode.Hop, false));
        Assert.That(lazy.Cost, Is.EqualTo(eager.Cost).Within(1e-12).And.LessThan(2));
        Assert.That(lazy.Asked, Is.LessThan(eager.Asked / 2));
        int neighbours = it.Searcher.Within([0.9, 0.85], radius).Ids.Length;
        (int asked, double cost) = Plan(CheckMode.Route, isShut: true);
        Assert.That(cost, Is.EqualTo(double.PositiveInfinity));
        Assert.That(asked, Is.LessThan(2 * neighbours));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(Count / 2));
    }

    [Test]
    public void With_periods_it_forgets_the_hops_across_the_seam_and_keeps_the_others()
    {
        using var it = new Subject([0.5, 1.5, 5, 8.5, 9.5], 1, new() { Periods = [10] });
        using Verdicts verdicts = it.Oracle.CreateVerdicts(symmetric: true);
        List<(long, long)> asked = [];
        bool Ask(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            asked.Add((from, to));
            return true;
        }

        var options = new QueryOptions { AllowHop = Ask, Verdicts = verdicts };
        Assert.That(it.Searcher.Distance(1, 3, 1, options), Is.EqualTo(3));
        asked.Clear();
        verdicts.Forget(ShapeKind.Box, [4, 6]);
        verdicts.Forget(ShapeKind.Box, [29.9, 30.1]);
        it.Searcher.Distance(1, 3, 1, options);
        Assert.That(asked, Is.EqualTo(new[] { (0L, 4L) }));
        verdicts.Forget();
        Assert.That(verdicts.Count, Is.Zero);
    }

    [Test]
    public void An_answer_that_comes_with_a_cancelling_is_not_kept()
    {
        using var it = new Subject(Layouts.Line(3));
        using Verdicts verdicts = it.Oracle.CreateVerdicts();
        using var source = new CancellationTokenSource();
        bool GiveUpAtTheSecond(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            if (from == 1)
            {
                source.Cancel();
            }

            return from != 1;
        }

        Assert.Throws<OperationCanceledException>(() => it.Searcher.Distance(
            0, 2, 1, new() { AllowHop = GiveUpAtTheSecond, Verdicts = verdicts, Cancellation = source.Token }));
        Assert.That(verdicts.Count, Is.EqualTo(1));
    }

    [Test]
    public void Verdicts_serve_one_oracle_and_one_call_at_a_time()
    {
        using Subject it = new(Layouts.Line(3)), other = new(Layouts.Line(3));
        using Verdicts verdicts = it.Oracle.CreateVerdicts();
        double Ask(Searcher searcher, Action inside, long budget = 0) => searcher.Route(0, 2, 1, new()
        {
            AllowPoint = (_, _) =>
            {
                inside();
                return true;
            },
            Verdicts = verdicts,
            Budget = budget,
        }).Cost;

        Assert.That(
            () => Ask(other.Searcher, () => { }), Throws.ArgumentException.With.Message.Contains("another oracle"));
        Assert.That(() => Ask(it.Searcher, verdicts.Forget), Throws.InvalidOperationException);
        Assert.That(() => Ask(it.Searcher, verdicts.Dispose), Throws.InvalidOperationException);
        Assert.That(() => Ask(it.Searcher, () => { }, budget: 1), Throws.TypeOf<NotSupportedException>());
        Assert.That((Ask(it.Searcher, () => { }), verdicts.Count), Is.EqualTo((2, 3)));
        verdicts.Dispose();
        Assert.That(() => Ask(it.Searcher, () => { }), Throws.TypeOf<ObjectDisposedException>());
    }

    [Test]
    public void Verdicts_that_run_out_of_memory_stay_true_and_leak_nothing([Values] CheckMode check)
    {
        int failures = Allocations.FailEachAllocation(allocator =>
        {
            using var it = new Subject(Layouts.Lattice(6), 2, new() { Allocator = allocator });
            using Verdicts verdicts = it.Oracle.CreateVerdicts();
            AllowHopCallback wall = (from, to, _, _) => from % 6 != 2 || to > 17;
            double Ask() =>
                it.Searcher.Distance(0, 5, 1, new() { AllowHop = wall, Check = check, Verdicts = verdicts });
            bool failed = allocator.Fails(() => Ask());
            Assert.That(Ask(), Is.EqualTo(11));
            return failed;
        });
        Assert.That(failures, Is.GreaterThan(10));
    }
}
