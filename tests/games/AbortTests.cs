using static FastOracle.Games.Tests.Harness;

// Only Mono aborts threads and unloads domains, so only it runs these.
#pragma warning disable SYSLIB0006, SYSLIB0024

namespace FastOracle.Games.Tests;

/// <summary>What Unity's editor does to a game's threads when it recompiles.</summary>
internal static class AbortTests
{
    private const int Count = 5000;
    private const double Radius = 1.5;

    public static void An_abort_in_any_callback_ends_the_call_and_leaves_the_oracle_usable()
    {
        using Oracle oracle = Line();
        using Searcher searcher = oracle.CreateSearcher();
        Action<Func<bool>>[] calls =
        [
            back => searcher.Distance(0, Count - 1, Radius, new() { AllowHop = (_, _, _, _) => back() }),
            back => searcher.DistancesFrom(0, Radius, new double[Count], new() { AllowPoint = (_, _) => back() }),
            back => oracle.Prepare(Count, new() { Progress = _ => back() }),
            back =>
            {
                searcher.StartDistancesTo(0, Radius, new() { AllowHop = (_, _, _, _) => back() });
                searcher.ResumeDistances(0, new double[Count]);
            },
        ];
        foreach (Action<Func<bool>> call in calls)
        {
            Abort(call, abortsItself: false);
            Abort(call, abortsItself: true);
            oracle.Move(0, [0]);
            Check(searcher.Distance(0, 2, Radius) == 2);
        }
    }

    public static void A_domain_unloads_during_a_veto()
    {
        AppDomain domain = AppDomain.CreateDomain("game");
        object game = typeof(AppDomain).GetMethod("CreateInstanceAndUnwrap", [typeof(string), typeof(string)])!
            .Invoke(domain, [typeof(Game).Assembly.FullName, typeof(Game).FullName])!;
        Check(((Game)game).StartAndWaitForTheVeto());
        AppDomain.Unload(domain);
    }

    private static Oracle Line() => new([.. Enumerable.Range(0, Count).Select(x => (double)x)], 1);

    private static void Abort(Action<Func<bool>> call, bool abortsItself)
    {
        (int callbacks, bool wasAborted) = (0, false);
        using var isInside = new ManualResetEventSlim();
        bool CallBack()
        {
            callbacks++;
            isInside.Set();
            if (abortsItself)
            {
                Thread.CurrentThread.Abort();
            }

            SpinWait.SpinUntil(() => Thread.CurrentThread.ThreadState.HasFlag(ThreadState.AbortRequested));
            return true;
        }

        var thread = new Thread(() =>
        {
            try
            {
                call(CallBack);
            }
            catch (ThreadAbortException)
            {
                wasAborted = true;
            }
        });
        thread.Start();
        isInside.Wait();
        if (!abortsItself)
        {
            thread.Abort();
        }

        thread.Join();
        Check(wasAborted && callbacks < Count / 10);
    }

    public sealed class Game : MarshalByRefObject
    {
        // Never disposed of, so the unloading finalizes it.
        private readonly Oracle _oracle = Line();

        public bool StartAndWaitForTheVeto()
        {
            var isInside = new ManualResetEventSlim();
            bool SlowVeto(long id, ReadOnlySpan<double> point)
            {
                isInside.Set();
                Thread.Sleep(200);
                return true;
            }

            var options = new QueryOptions { AllowPoint = SlowVeto };
            new Thread(() => _oracle.CreateSearcher().Distance(0, Count - 1, Radius, options)).Start();
            return isInside.Wait(TimeSpan.FromMinutes(1));
        }
    }
}
