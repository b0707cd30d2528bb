using FastOracle.Memory;

namespace FastOracle.Monitoring;

/// <summary>Counts one thread's work on a call, and now and then lets the caller see it or end it.</summary>
internal sealed class WorkCounters(NativeHeap owner)
{
    /// <summary>Hops tested between looks at the cancellation: some tens of microseconds.</summary>
    private const long PollWork = 1 << 15;

    private const int PollsForEachReport = 64;

    public long PointsReported;
    public long PointsScanned;
    public long HopsTested;

    /// <summary>Of the hops tested, the long ones of a search among polygons, which are far dearer.</summary>
    public long HopsInSight;

    /// <summary>The stops of routes that were measured, or checked after a change. Only tests read it.</summary>
    public long StopsMeasured;

    private long _nextPoll;
    private double _reported; // what the callback last heard, which it never hears less than
    private int _polls;
    private long _partOfMethod;

    /// <summary>
    /// The part of the call that this thread is at. Parts are numbered in the order in which one thread would do them,
    /// so that the last method used is the same however they are shared.
    /// </summary>
    public long Part { get; set; }

    public Method Method { get; set => (field, _partOfMethod) = (value, Part); }

    public int Passes { get; set; }

    public Searches Searches { get; set; }

    public Interrupts Interrupts { get; set; }

    /// <summary>How much of the call is done, where that is known.</summary>
    public double Fraction { get; set; }

    /// <summary>Set by another thread, whose share of the same call has failed.</summary>
    public bool IsAbandoned { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public QueryStatistics Statistics => new()
    {
        Method = Method,
        Searches = Searches,
        Passes = Passes,
        PointsReported = PointsReported,
        PointsScanned = PointsScanned,
        HopsTested = HopsTested,
    };

    public void Start(Interrupts interrupts)
    {
        Interrupts = interrupts;
        Part = 0;
        Method = Method.Auto;
        Searches = Searches.None;
        Passes = 0;
        Fraction = _reported = 0;
        IsAbandoned = false;
        PointsReported = 0;
        PointsScanned = 0;
        HopsTested = HopsInSight = StopsMeasured = 0;
        _nextPoll = PollWork;
        _polls = 0;
        ThrowIfCancelled();
    }

    public void Add(WorkCounters other)
    {
        if (other._partOfMethod > _partOfMethod)
        {
            Part = other._partOfMethod;
            Method = other.Method;
        }

        Searches |= other.Searches;
        Passes += other.Passes;
        PointsReported += other.PointsReported;
        PointsScanned += other.PointsScanned;
        HopsTested += other.HopsTested;
    }

    /// <summary>Call this often. It acts only after enough hops were tested.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Poll()
    {
        if (HopsTested >= _nextPoll)
        {
            Look();
        }
    }

    /// <summary>Counts other work as so many hops tested, and polls.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PollAfter(long work)
    {
        _nextPoll -= work;
        Poll();
    }

    /// <summary>Counts a call of the caller's own code, which may be slow, toward the next report.</summary>
    public void AfterCallback()
    {
        ThrowIfCancelled();
        PollAfter(PollWork / 4);
    }

    public void Report()
    {
        ThrowIfCancelled();
        if (Interrupts.Progress is ProgressCallback progress)
        {
            using var scope = new CallbackScope(owner);
            if (!progress(_reported = Math.Clamp(Fraction, _reported, 1)))
            {
                throw new OperationCanceledException("The progress callback cancelled the call.");
            }
        }
    }

    public void ThrowIfCancelled()
    {
        if (Interrupts.IsCancelled || IsAbandoned)
        {
            throw new OperationCanceledException("The call was cancelled.", Interrupts.Token);
        }
    }

    private void Look()
    {
        _nextPoll = HopsTested + PollWork;
        ThrowIfCancelled();
        Interrupts.Pause?.Invoke();
        if (++_polls % PollsForEachReport == 0)
        {
            Report();
        }
    }
}
