using System.Runtime.ExceptionServices;
using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>Work in parts whose results do not depend on which thread does them, or in what order.</summary>
internal interface IJob
{
    void Do(Planner planner, int part);
}

/// <summary>
/// Shares a job between the calling thread and others. It starts and joins threads of its own, since the runtime's
/// pool does not survive a fork; and only once the job has proved long enough to repay that.
/// </summary>
internal sealed class Crew(Planner leader) : IDisposable
{
    /// <summary>Hops tested, about what it costs to start a thread.</summary>
    private const long WorkAlone = 300_000;

    private const int MostThreads = 1024;

    private readonly List<Planner> _hands = [];
    private IJob? _job;
    private int _parts;
    private long _next;
    private int _done;
    private ExceptionDispatchInfo? _failure;

    /// <param name="job">The job.</param>
    /// <param name="parts">Its number of parts.</param>
    /// <param name="threads">The most threads to use; 0 for one on each core.</param>
    /// <param name="share">The fractions of the whole call at which this job starts and ends.</param>
    /// <param name="partsAreLong">Start the threads at once.</param>
    public void Run(IJob job, int parts, int threads, (double Start, double End) share, bool partsAreLong = false)
    {
        (_job, _parts, _next, _done, _failure) = (job, parts, 0, 0, null);
        Meter meter = leader.Space.Meter;
        long firstWork = meter.HopsTested;

        // The veto is the caller's code, and is promised one thread.
        threads = leader.Space.Rules.HasVeto ? 1 : threads == 0 ? Environment.ProcessorCount : threads;
        int helpers = Math.Min(threads, MostThreads) - 1;
        List<Thread>? started = null;
        try
        {
            do
            {
                meter.Fraction = Fraction(share);
                if (started is null && helpers > 0 && parts - _next > 1
                    && (partsAreLong || meter.HopsTested - firstWork > WorkAlone))
                {
                    started = [];
                    Start((int)Math.Min(helpers, parts - _next - 1), started);
                }
            }
            while (DoNext(leader));

            for (int i = 0; i < started?.Count; i++)
            {
                while (!started[i].Join(10))
                {
                    meter.Fraction = Fraction(share);
                    meter.Report();
                }
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
        }

        for (int i = 0; i < started?.Count; i++)
        {
            started[i].Join();
            meter.Add(_hands[i].Space.Meter);
        }

        _failure?.Throw();
    }

    public void Dispose() => _hands.ForEach(hand => hand.Dispose());

    private double Fraction((double Start, double End) share) =>
        share.Start + ((share.End - share.Start) * Volatile.Read(ref _done) / Math.Max(_parts, 1));

    private void Start(int count, List<Thread> started)
    {
        started.Capacity = count;
        while (_hands.Count < count)
        {
            _hands.Add(new(leader.Space.Set, leader.Space.Prepared));
        }

        foreach (Planner hand in _hands.Take(count))
        {
            hand.Join(leader);
            var thread = new Thread(() => Help(hand)) { IsBackground = true, Name = "fastoracle" };
            try
            {
                thread.UnsafeStart();
            }
            catch (Exception failure) when (failure is OutOfMemoryException or ThreadStartException)
            {
                return; // The system has no more threads to give, and those that run will do it all.
            }

            started.Add(thread);
        }
    }

    private void Help(Planner hand)
    {
        try
        {
            while (DoNext(hand))
            {
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
        }
    }

    private bool DoNext(Planner planner)
    {
        long part = Interlocked.Increment(ref _next) - 1;
        if (part >= _parts || Volatile.Read(ref _failure) is not null)
        {
            return false;
        }

        _job!.Do(planner, (int)part);
        Interlocked.Increment(ref _done);
        return true;
    }

    private void Fail(Exception failure)
    {
        Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        leader.Space.Meter.IsAbandoned = true;
        for (int i = 0; i < _hands.Count; i++)
        {
            _hands[i].Space.Meter.IsAbandoned = true;
        }
    }
}
