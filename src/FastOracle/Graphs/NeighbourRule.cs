using FastOracle.Indexing;

namespace FastOracle.Graphs;

/// <summary>
/// One query's rule of nearest neighbours. A free end has nearest stored points of its own, and is nobody's neighbour
/// in their place.
/// </summary>
internal sealed class NeighbourRule(PointSet set)
{
    private readonly (Stop End, double Radius)[] _freeEnds = new (Stop, double)[2];
    private int _freeCount;

    /// <summary>Null if the query has no such rule.</summary>
    public Neighbourhoods? Stored { get; private set; }

    /// <summary>No hop is longer.</summary>
    public double Longest { get; private set; }

    public void Start(Neighbourhoods? stored)
    {
        Stored = stored;
        Longest = stored?.Longest ?? double.PositiveInfinity;
        _freeCount = 0;
    }

    /// <summary>Takes note of where a free end is now, and the distance to its last nearest neighbour.</summary>
    public void AddFreeEnd(Stop end, double radius)
    {
        int index = _freeCount > 0 && _freeEnds[0].End.Id != end.Id ? 1 : 0;
        _freeEnds[index] = (end, radius);
        _freeCount = Math.Max(_freeCount, index + 1);
        Longest = Math.Max(Longest, radius);
    }

    /// <summary>No hop at a point is longer.</summary>
    [MethodImpl(AggressiveInlining)]
    public double ReachOf(int id) => Stored is null || id < 0 ? Longest : ReachOfStored(id);

    [MethodImpl(AggressiveInlining)]
    public bool Allows(Stop from, Stop to) => Stored is null || AreNeighbours(from, to);

    private double ReachOfStored(int id)
    {
        double reach = Stored!.Reaches[set.Tree.SlotOf(id)];
        foreach ((Stop end, double radius) in _freeEnds.AsSpan(0, _freeCount))
        {
            double length = set.Metric.Length(set.PointOf(id), end.Point);
            reach = length <= radius ? Math.Max(reach, length) : reach;
        }

        return reach;
    }

    private bool AreNeighbours(Stop from, Stop to) =>
        set.Metric.Length(from.Point, to.Point) <= Math.Max(RadiusOf(from.Id), RadiusOf(to.Id));

    private double RadiusOf(int id) =>
        id >= 0 ? Stored!.Radii[set.Tree.SlotOf(id)] : _freeEnds[_freeEnds[0].End.Id == id ? 0 : 1].Radius;
}
