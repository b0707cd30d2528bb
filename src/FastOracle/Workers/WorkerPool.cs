using System.Runtime.ExceptionServices;
using FastOracle.Monitoring;

namespace FastOracle.Workers;

/// <summary>Work in parts whose results do not depend on which thread does them, or in what order.</summary>
internal interface IJob
{
    /// <summary>Whether it may call the veto, which is the caller's code and is promised one thread.</summary>
    bool AsksVeto => true;

    void Do(Worker worker, int part);
}

/// <summary>
/// Shares a job between the calling thread and others. It starts and joins threads of its own, since the runtime's
/// pool does not survive a fork; and only once the job has proved long enough to repay that.
/// </summary>
internal sealed class WorkerPool(Worker leader) : IDisposable
{
    /// <summary>Hops tested, about what it costs to start a thread.</summary>
    private const long WorkAlone = 150_000;

    private const int MostThreads = 1024;

    private readonly List<Worker> _helpers = [];
    private IJob? _job;
    private int _parts;
    private long _firstPart;
    private long _next;
    private int _done;
    private ExceptionDispatchInfo? _failure;

    public bool WasRefusedMemory => _helpers.Exists(static helper => helper.Context.Memory.WasRefused);

    /// <param name="job">The job.</param>
    /// <param name="parts">Its number of parts.</param>
    /// <param name="threads">The most threads to use; 0 for one on each core.</param>
    /// <param name="share">The fractions of the whole call at which this job starts and ends.</param>
    /// <param name="partsAreLong">Start the threads at once.</param>
    public void Run(IJob job, int parts, int threads, (double Start, double End) share, bool partsAreLong = false)
    {
        _job = job;
        _parts = parts;
        _next = 0;
        _done = 0;
        _failure = null;
        WorkCounters counters = leader.Context.Counters;
        long firstWork = counters.HopsTested;
        _firstPart = counters.Part + 1;

        threads =
            leader.Context.Graph.HasVeto && job.AsksVeto ? 1 : threads == 0 ? Environment.ProcessorCount : threads;
        int helpers = Math.Min(threads, MostThreads) - 1;
        List<Thread>? started = null;
        try
        {
            do
            {
                counters.Fraction = Fraction(share);
                if (started is null && helpers > 0 && parts - _next > 1
                    && (partsAreLong || counters.HopsTested - firstWork > WorkAlone))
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
                    counters.Fraction = Fraction(share);
                    counters.Report();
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
            counters.Add(_helpers[i].Context.Counters);
        }

        counters.Part = _firstPart + parts;
        _failure?.Throw();
    }

    /// <summary>Gives back the other threads' memory. It can still be used.</summary>
    public void Dispose() => _helpers.ForEach(helper => helper.Dispose());

    private double Fraction((double Start, double End) share) =>
        share.Start + ((share.End - share.Start) * Volatile.Read(ref _done) / Math.Max(_parts, 1));

    private void Start(int count, List<Thread> started)
    {
        started.Capacity = count;
        while (_helpers.Count < count)
        {
            _helpers.Add(new(leader.Context.Set, leader.Context.Map, leader.Context.Prepared.Radii));
        }

        foreach (Worker helper in _helpers.Take(count))
        {
            helper.Join(leader);
            var thread = new Thread(() => Help(helper)) { IsBackground = true, Name = "fastoracle" };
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

    private void Help(Worker helper)
    {
        try
        {
            while (DoNext(helper))
            {
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
        }
    }

    private bool DoNext(Worker worker)
    {
        long part = Interlocked.Increment(ref _next) - 1;
        if (part >= _parts || Volatile.Read(ref _failure) is not null)
        {
            return false;
        }

        worker.Context.Counters.Part = _firstPart + part;
        _job!.Do(worker, (int)part);
        Interlocked.Increment(ref _done);
        return true;
    }

    private void Fail(Exception failure)
    {
        Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        leader.Context.Counters.IsAbandoned = true;
        for (int i = 0; i < _helpers.Count; i++)
        {
            _helpers[i].Context.Counters.IsAbandoned = true;
        }
    }
}
