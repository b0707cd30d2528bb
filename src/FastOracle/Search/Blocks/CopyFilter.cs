using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Spots copies of a point that was just scanned. They have equal keys, and so come up together, and only the first has
/// anything to offer. Without this a pile of copies would cost the square of its size.
/// </summary>
internal sealed unsafe class CopyFilter(SearchContext context)
{
    private const int Remembered = 64;

    private readonly int _dimension = context.Set.Metric.Dimension;
    private Scan* _scans;

    public void Begin() => _scans = null;

    /// <summary>Whether a point at this place has just offered as much.</summary>
    /// <param name="point">The point that is being scanned.</param>
    /// <param name="departure">How it leaves.</param>
    /// <param name="offersToAll">It will make all of its offers itself, so later copies may count on it.</param>
    public bool IsRepeat(Point point, in Departure departure, bool offersToAll = true)
    {
        if (!context.Graph.Has(Guarantees.CopiesAreAlike))
        {
            return false;
        }

        if (_scans == null)
        {
            _scans = context.Scratch.Allocate(Remembered, default(Scan));
        }

        Scan* earlier = _scans + (Hash(point) % Remembered);
        if (earlier->IsSet && earlier->Point.SameAs(point, _dimension) && earlier->Departure.Reach >= departure.Reach
            && earlier->Departure.Hops <= departure.Hops && earlier->Departure.Cost <= departure.Cost)
        {
            return true;
        }

        if (offersToAll)
        {
            *earlier = new(true, point, departure);
        }

        return false;
    }

    private ulong Hash(Point point)
    {
        ulong hash = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            // Adding 0 gives minus zero the bits of zero.
            hash = (hash + BitConverter.DoubleToUInt64Bits(point[axis] + 0.0)) * Hashing.Multiplier;
            hash ^= hash >> 29;
        }

        return hash;
    }

    private readonly record struct Scan(bool IsSet, Point Point, Departure Departure);
}
