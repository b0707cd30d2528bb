using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;

namespace FastOracle.Graphs;

internal enum Verdict
{
    Unknown,
    Allowed,
    Refused,
}

/// <summary>
/// The caller's tests of hops and of points, either of which may be missing, and its memory for them.
/// </summary>
internal readonly record struct VetoTests(AllowHopCallback? Hops, AllowPointCallback? Points, VerdictStore? Store);

/// <summary>
/// The caller's veto, and what it has said in one call. It is never asked twice, so if a search pauses and an end of a
/// hop is then moved or removed, that hop counts as vetoed. A point is known here as the hop from it to itself.
/// </summary>
internal sealed unsafe class Veto(PointSet set, WorkCounters counters)
{
    private const int VerdictBits = 2;
    private const int KeyShift = 31;

    /// <summary>Where its memory is bounded, it remembers no refusal beyond so many verdicts: some 8 MB.</summary>
    private const int MostVerdicts = 1 << 18;

    /// <summary>After so many refusals, if they are most of its answers, it keeps verdicts in rows.</summary>
    private const int RefusalsForRows = 512;

    private readonly int _dimension = set.Metric.GivenDimension;
    private Arena _arena = null!;
    private VetoTests _tests;
    private long _asked;
    private long _refusals;
    private double* _freeEnds;
    private long _version;
    private bool _canPause;

    // Each hop's verdict; and above its bits, in a search that can pause, the hop's number among those that were shown.
    private HashTable<long> _verdicts;
    private NativeList<double> _shown;
    private VerdictRows _rows;
    private bool _hasRows;

    public bool IsSet { get; private set; }

    /// <summary>There is no veto, or the caller has promised that it says the same both ways.</summary>
    public bool IsSymmetric => !IsSet || _tests.Store is { IsSymmetric: true };

    public bool HasEarlierVerdicts => _tests.Store?.Count > 0;

    public bool IsBounded { get; set; }

    /// <summary>The free ends stand for one place after another, so nothing is remembered about them.</summary>
    public bool HasMovingEnds { get; set; }

    public void Start(Arena arena, in VetoTests tests, bool canPause)
    {
        IsSet = tests.Hops is not null || tests.Points is not null;
        _tests = tests;
        if (IsSet)
        {
            tests.Store?.CatchUp();
            _asked = 0;
            _arena = arena;
            _shown = new(arena);
            Forget();
            IsBounded = HasMovingEnds = false;
            _version = set.Version;
            _canPause = canPause;
            _freeEnds = arena.Allocate<double>(2 * _dimension);
        }
    }

    public void Forget()
    {
        if (IsSet)
        {
            _verdicts = new(_arena);
            (_rows, _hasRows, _refusals) = (new(_arena), false, 0);
            _shown.Clear();
        }
    }

    /// <summary>Takes note of how the caller gave a free end, to show it so.</summary>
    public void NoteFreeEnd(int id, ReadOnlySpan<double> given)
    {
        if (IsSet)
        {
            given.CopyTo(new(FreeEnd(id), _dimension));
        }
    }

    public void Prefetch(int id) => _tests.Store?.Prefetch(id);

    /// <summary>Asks for the memory of the verdict on one hop.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int from, int to) => _rows.Prefetch(from, to);

    /// <summary>What is known about a hop without asking. With no veto, each is allowed.</summary>
    public Verdict Known(int from, int to)
    {
        if (!IsSet)
        {
            return Verdict.Allowed;
        }

        Verdict hop = _tests.Hops is null || from == to ? Verdict.Allowed : Recall(from, to);
        if (_tests.Points is null || hop == Verdict.Refused)
        {
            return hop;
        }

        (Verdict start, Verdict end) = (Recall(from, from), Recall(to, to));
        return start == Verdict.Refused || end == Verdict.Refused ? Verdict.Refused
            : start == Verdict.Unknown || end == Verdict.Unknown ? Verdict.Unknown
            : hop;
    }

    /// <summary>Whether a hop may pass. The caller is asked if that is not known: first about its ends.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Passes(Stop from, Stop to) =>
        (_tests.Points is null || (Known(from.Id, to.Id) != Verdict.Refused && PassesPoint(from) && PassesPoint(to)))
        && (_tests.Hops is null || from.Id == to.Id || Settle(from, to));

    /// <summary>Whether hops may start and end at a point. The caller is asked if that is not known.</summary>
    public bool PassesPoint(Stop point) => _tests.Points is null || Settle(point, point);

    public static long Key(int from, int to) =>
        ((long)(from - Stop.FreeTarget) << KeyShift) | (uint)(to - Stop.FreeTarget);

    [MethodImpl(NoInlining)]
    private void MoveToRows()
    {
        foreach (long key in _verdicts.ListKeys())
        {
            int from = (int)(key >> KeyShift) + Stop.FreeTarget;
            int to = (int)(key & int.MaxValue) + Stop.FreeTarget;
            _rows.Add(from, to, Recall(from, to));
        }

        _hasRows = true;
    }

    private double* FreeEnd(int id) => _freeEnds + (id == Stop.FreeSource ? 0 : _dimension);

    private Point Given(int id) => id < 0 ? new(FreeEnd(id)) : set.GivenPointOf(id);

    private VerdictStore? StoreFor(int from, int to) => (from | to) >= 0 ? _tests.Store : null;

    // A stop's own place is the quicker to read, unless it is another form or an older copy.
    [MethodImpl(AggressiveInlining)]
    private Point Given(in Stop stop) => stop.IsFree || _canPause || set.KeepsGiven ? Given(stop.Id) : stop.Point;

    [MethodImpl(NoInlining)]
    private bool Settle(in Stop from, in Stop to) =>
        (Recall(from.Id, to.Id) is Verdict known and not Verdict.Unknown ? known : Ask(from, to)) == Verdict.Allowed;

    [MethodImpl(AggressiveInlining)]
    private Verdict Recall(int from, int to)
    {
        if (StoreFor(from, to) is VerdictStore store)
        {
            return store[from, to];
        }

        if (_hasRows)
        {
            return _rows[from, to];
        }

        int entry = _verdicts[Key(from, to)];
        return _version == set.Version || IsUnchanged(from, to, entry)
            ? (Verdict)(entry & ((1 << VerdictBits) - 1))
            : Verdict.Refused;
    }

    private bool IsUnchanged(int from, int to, int entry)
    {
        double* shown = _shown.Items + ((nint)(entry >>> VerdictBits) * 2 * _dimension);
        return (from < 0 || set.Contains(from)) && (to < 0 || set.Contains(to))
            && (entry == 0 || (IsAt(from, shown) && IsAt(to, shown + _dimension)));

        bool IsAt(int id, double* place) => Given(id).SameAs(new(place), _dimension);
    }

    private Verdict Ask(in Stop start, in Stop end)
    {
        (int from, int to) = (start.Id, end.Id);
        double* ends = _shown.Room(2 * _dimension);
        Given(start).CopyTo(ends, _dimension);
        Given(end).CopyTo(ends + _dimension, _dimension);
        Verdict verdict;
        using (new CallbackScope(set.Heap))
        {
            int a = Math.Max(from, -1);
            int b = Math.Max(to, -1);
            bool passes = from == to
                ? _tests.Points!(a, new(ends, _dimension))
                : _tests.Hops!(a, b, new(ends, _dimension), new(ends + _dimension, _dimension));
            verdict = passes ? Verdict.Allowed : Verdict.Refused;
        }

        // A test that was cut short by the cancelling may have refused for that reason alone.
        counters.ThrowIfCancelled();
        bool isKept = ++_asked <= MostVerdicts || !IsBounded || verdict == Verdict.Allowed || from == to;
        isKept &= !HasMovingEnds || (from | to) >= 0;
        if (isKept && StoreFor(from, to) is VerdictStore store)
        {
            store.Add(from, to, verdict);
        }
        else if (isKept && _hasRows)
        {
            _rows.Add(from, to, verdict);
        }
        else if (isKept)
        {
            _verdicts.At(Key(from, to)) = (_shown.Count / (2 * _dimension) << VerdictBits) | (int)verdict;
            _shown.Resize(_shown.Count + (_canPause ? 2 * _dimension : 0));
            _refusals += verdict == Verdict.Refused && from != to ? 1 : 0;
            if (_refusals > RefusalsForRows && 2 * _refusals > _asked && !_canPause && !IsBounded)
            {
                MoveToRows();
            }
        }

        counters.AfterCallback();
        return verdict;
    }
}
