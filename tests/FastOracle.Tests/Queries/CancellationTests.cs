using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>Every long call reports its progress and can be ended, and leaves its searcher fit for the next.</summary>
[Parallelizable(ParallelScope.All)]
public class CancellationTests
{
    private const int Count = 150_000;

    private static readonly double Radius = Layouts.Radius(Count, 12);
    private static readonly double[] Points = [.. Layouts.Square(Count - 2), 2, 2, 2, 2];
    private static readonly long[] Ids = [.. Enumerable.Range(0, 200).Select(id => (long)id)];

    private static readonly Dictionary<string, Call> Calls = new()
    {
        ["route"] = (it, options) =>
            it.Searcher.Route(0, Count - 1, Radius, options with { Partial = true, Method = Method.Dijkstra }),
        ["distances from"] = (it, options) => it.Searcher.DistancesFrom(0, Radius, new double[Count], options),
        ["pairs"] = (it, options) => it.Searcher.Distances(Ids, Radius, new double[100], options),
        ["matrix"] = (it, options) => it.Searcher.Matrix(Ids, Ids, Radius, new double[200 * 200], options),
        ["reach"] = (it, options) => it.Searcher.Reach([0], Radius, options),
        ["nearest"] = (it, options) => it.Searcher.RouteNearest([0], [Count - 1], Radius, options),
        ["gap"] = (it, options) => it.Searcher.ConnectingRadius(0, Count - 1, 0, options),
        ["pieces"] = (it, options) => it.Searcher.Pieces(Radius, new long[Count], options),
        ["prepare"] = (it, options) => it.Oracle.Prepare(
            Radius,
                new() { Progress = options.Progress, Cancellation = options.Cancellation, Threads = options.Threads }),
    };

    private delegate void Call(Subject it, QueryOptions options);

    private static IEnumerable<string> Names => Calls.Keys;

    [TestCaseSource(nameof(Names))]
    public void A_long_call_can_be_cancelled(string name)
    {
        using var it = new Subject(Points);
        double before = it.Searcher.Distance(0, 1, Radius);
        using var source = new CancellationTokenSource();
        int caller = Environment.CurrentManagedThreadId;
        bool CancelFromAfar(double fraction)
        {
            Assert.That(Environment.CurrentManagedThreadId, Is.EqualTo(caller));
            var thread = new Thread(source.Cancel);
            thread.Start();
            thread.Join();
            return true;
        }

        Assert.Throws<OperationCanceledException>(() => Calls[name](it, new() { Progress = _ => false, Threads = 3 }));
        Assert.Throws<OperationCanceledException>(() =>
            Calls[name](it, new() { Progress = CancelFromAfar, Cancellation = source.Token, Threads = 3 }));
        Assert.Throws<OperationCanceledException>(() => Calls[name](it, new() { Cancellation = source.Token }));
        Assert.That(it.Searcher.Distance(0, 1, Radius), Is.EqualTo(before));
        Assert.That(it.Oracle.GetPrepared(Radius).State, Is.EqualTo(PreparedState.None));
    }

    [Test]
    public void The_veto_is_not_asked_again_once_the_call_is_cancelled()
    {
        using var it = new Subject(Layouts.Square(500));
        using var source = new CancellationTokenSource();
        int asked = 0;
        bool Refuse(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            if (++asked == 5)
            {
                source.Cancel();
            }

            return false;
        }

        Assert.Throws<OperationCanceledException>(() =>
            it.Searcher.Route(0, 1, 0.5, new() { AllowHop = Refuse, Cancellation = source.Token }));
        Assert.That(asked, Is.EqualTo(5));
    }

    [Test]
    public void A_paused_search_heeds_the_token_that_it_started_with()
    {
        using var it = new Subject(Layouts.Line(200));
        using var source = new CancellationTokenSource();
        it.Searcher.Route(0, 199, 1, new() { Budget = 10, Cancellation = source.Token });
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => it.Searcher.Resume(10));
    }

    [Test]
    public void Progress_rises([Values("distances from", "pairs", "prepare")] string name)
    {
        using var it = new Subject(Points);
        List<double> heard = [];
        bool Hear(double fraction)
        {
            heard.Add(fraction);
            return true;
        }

        Calls[name](it, new() { Progress = Hear, Threads = 2 });
        Assert.That(heard, Is.Ordered.And.All.InRange(0, 1));
        Assert.That(heard[^1], Is.GreaterThan(0.3));
    }
}
