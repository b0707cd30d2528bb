using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Graphs;

/// <summary>
/// A veto's answers about stored points, which outlast a call. Each is listed at both ends of its hop, so that those
/// about one point can be found when it moves. The answer about a point is that about a hop from it to itself.
/// </summary>
internal sealed unsafe class VerdictStore(PointSet set, bool isSymmetric) : IDisposable
{
    // An entry is the id of the hop's other end, above these two flags. Ids are under 2^30.
    private const uint Refused = 1;
    private const uint Arriving = 2;
    private const int FlagBits = 2;

    private const int FirstCapacity = 8;

    private readonly int _dimension = set.Metric.GivenDimension;
    private SparseArray<Listed> _points = new(set.Heap);
    private int _idBound;
    private long _changesSeen = set.Changes.Count;

    public bool IsSymmetric => isSymmetric;

    public long Count { get; private set; }

    public Verdict this[int from, int to]
    {
        get
        {
            Span<uint> entries = EntriesOf(_points[from]);
            uint allowed = (uint)to << FlagBits;
            int at = entries.IndexOfAnyInRange(allowed, allowed | Refused);
            return at < 0 ? Verdict.Unknown : entries[at] == allowed ? Verdict.Allowed : Verdict.Refused;
        }
    }

    /// <summary>Asks for the memory of the answers about a point's hops.</summary>
    public void Prefetch(int id) => Specialization.Prefetch(_points[id].Place + _dimension, 1);

    /// <summary>Adds an answer that it does not have. Without the memory for that, it stays as it was.</summary>
    public void Add(int from, int to, Verdict verdict)
    {
        ref Listed start = ref WithRoom(from);
        ref Listed end = ref WithRoom(to);
        uint flags = verdict == Verdict.Refused ? Refused : 0;
        start.Count++;
        EntriesOf(start)[^1] = ((uint)to << FlagBits) | flags;
        if (from != to)
        {
            end.Count++;
            EntriesOf(end)[^1] = ((uint)from << FlagBits) | flags | (isSymmetric ? 0 : Arriving);
        }

        Count++;
    }

    /// <summary>Forgets the answers about the points that have moved or gone since it was last called.</summary>
    public void CatchUp()
    {
        ChangeLog log = set.Changes;
        bool areLogged = log.ReachesBackTo(_changesSeen);
        for (long i = 0; i < (areLogged ? log.Count - _changesSeen : _idBound); i++)
        {
            int id = areLogged ? log.IdAt(_changesSeen + i) : (int)i;
            if (_points[id] is var point && point.Place != null && !(set.Contains(id)
                && set.Attributes.Reuses[id] == point.Reuses
                && set.GivenPointOf(id).SameAs(new(point.Place), _dimension)))
            {
                ForgetPoint(id);
            }
        }

        _changesSeen = log.Count;
    }

    public void Forget(in ShapeSource source)
    {
        CatchUp();
        using var scratch = new Arena(set.Heap);
        var region = new ChangedRegion(set.Metric, source, scratch);
        for (int id = 0; id < _idBound; id++)
        {
            Span<uint> entries = EntriesOf(_points[id]);
            int kept = 0;
            foreach (uint entry in entries)
            {
                // Both ends of a hop must come to the same result, so they ask in the same order.
                int other = (int)(entry >> FlagBits);
                bool isTouched = region.Touches(set.PointOf(Math.Min(id, other)), set.PointOf(Math.Max(id, other)));
                entries[kept] = entry;
                kept += isTouched ? 0 : 1;
                Count -= isTouched && id <= other ? 1 : 0;
            }

            if (kept < entries.Length)
            {
                _points.At(id).Count = kept;
            }
        }
    }

    /// <summary>Forgets everything. It can still be used.</summary>
    public void Dispose()
    {
        for (int id = 0; id < _idBound; id++)
        {
            Free(_points[id]);
        }

        _points.Dispose();
        Count = _idBound = 0;
    }

    private Span<uint> EntriesOf(in Listed point) => new(point.Place + _dimension, point.Count);

    private long BytesFor(int capacity) => (_dimension * sizeof(double)) + ((long)capacity * sizeof(uint));

    private void Free(in Listed point) => set.Heap.Free(point.Place, BytesFor(point.Capacity));

    private ref Listed WithRoom(int id)
    {
        ref Listed point = ref _points.At(id);
        _idBound = Math.Max(_idBound, id + 1);
        if (point.Count == point.Capacity)
        {
            Listed larger = point with { Capacity = Math.Max(2 * point.Capacity, FirstCapacity) };
            larger.Place = (double*)set.Heap.Allocate(BytesFor(larger.Capacity));
            larger.Reuses = set.Attributes.Reuses[id];
            set.GivenPointOf(id).CopyTo(larger.Place, _dimension);
            EntriesOf(point).CopyTo(EntriesOf(larger));
            Free(point);
            point = larger;
        }

        return ref point;
    }

    private void ForgetPoint(int id)
    {
        Listed point = _points[id];
        _points.At(id) = default;
        Count -= point.Count;
        foreach (uint entry in EntriesOf(point))
        {
            ref Listed other = ref _points.At((int)(entry >> FlagBits));
            Span<uint> entries = EntriesOf(other);
            if (entries.IndexOfAnyInRange((uint)id << FlagBits, ((uint)id << FlagBits) | Refused | Arriving) is >= 0
                and int at)
            {
                entries[at] = entries[--other.Count];
            }
        }

        Free(point);
    }

    private struct Listed
    {
        /// <summary>Where the point was, followed in memory by its entries.</summary>
        public double* Place;

        public int Count;
        public int Capacity;
        public uint Reuses;
    }
}
