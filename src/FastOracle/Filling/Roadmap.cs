using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Filling;

/// <summary>A place that was tried, and a point of the roadmap within one spacing that it can hop to.</summary>
internal record struct Sample(Site Site, int Guard);

/// <summary>
/// The points of a fill so far. Far more places are tried than kept: one is kept if it can hop to no point, or if it
/// joins two that have no short way between them. So a chain of samples, each of which can hop to the next, becomes a
/// route at a radius of twice the spacing.
/// </summary>
internal sealed unsafe class Roadmap(Area area, FreeSpace space, double spacing, double clearance, Arena arena)
{
    /// <summary>As a share of the spacing: what points keep from obstacles beyond the clearance, at most.</summary>
    private const double LeewayOfSpacing = 1.0 / 4096;

    /// <summary>The same as a share of the clearance, so that it closes no gap that must stay open.</summary>
    private const double LeewayOfClearance = 1.0 / 64;

    /// <summary>As a share of the spacing: the leeway with no clearance, when any gap should stay open.</summary>
    private const double LeastLeeway = 1.0 / 65536;

    /// <summary>In radians: over twice what the arcs of a geometry on a sphere are taken to stray by.</summary>
    private const double LeewayOnSphere = 1e-7;

    private NativeList<double> _coordinates = new(arena);
    private NativeList<Guard> _guards = new(arena); // the points near obstacles
    private CellTable _cubes = new(arena, KeyOf, area.Metric.Dimension); // a spacing wide: each one's last guard plus 1
    private HashTable<long> _joined = new(arena); // the pairs of guards that have no hop, but a way
    private NativeList<Hit> _near = new(arena);
    private int _latest = -1;
    private long _latestPair = -1;

    public double Spacing => spacing;

    public double Clearance => clearance;

    /// <summary>How far from obstacles points are put, at least: a little more than the clearance.</summary>
    public double Standoff { get; } = clearance + (LeewayOnSphere * area.Metric.SphereRadius)
        + (clearance > 0 ? Math.Min(LeewayOfSpacing * spacing, LeewayOfClearance * clearance) : LeastLeeway * spacing);

    /// <summary>The points, row after row.</summary>
    public ReadOnlySpan<double> Coordinates => _coordinates.Span;

    /// <summary>A key for the cube of some size that a place lies in. Far cubes may share one.</summary>
    public static long KeyOf(Vector3d place, double size) =>
        KeyOf(CubeOf(place.X, size), CubeOf(place.Y, size), CubeOf(place.Z, size));

    /// <summary>Whether a point may be put at a place.</summary>
    public bool IsFree(Site site) => space.IsClear(site.Stored, (clearance + Standoff) / 2);

    /// <summary>Adds a point so far from obstacles that no sample will come near it.</summary>
    public void AddInOpen(Vector3d given) => _coordinates.AddRange(new(&given, area.Axes));

    public int Add(Site site)
    {
        AddInOpen(site.Given);
        Vector3d place = site.Stored;
        ref int last = ref _cubes.At(CubeOf(place.X, spacing), CubeOf(place.Y, spacing), CubeOf(place.Z, spacing));
        _guards.Add(new(place, Next: last - 1));
        return (last = _guards.Count) - 1;
    }

    /// <summary>Finds a guard for a free place, which becomes a point if there is none.</summary>
    public Sample Visit(Site site)
    {
        if (_latest >= 0 && CanHop(site.Stored, _guards[_latest].Place, spacing))
        {
            return new(site, _latest);
        }

        foreach (Hit near in GuardsNear(site.Stored))
        {
            if (CanHop(site.Stored, _guards[near.Id].Place, spacing))
            {
                return new(site, _latest = near.Id);
            }
        }

        return new(site, _latest = Add(site));
    }

    /// <summary>Whether two guards have a hop between them, or have been given a way.</summary>
    public bool AreJoined(int guard, int other)
    {
        long pair = PairOf(guard, other);
        bool areJoined = guard == other || pair == _latestPair
            || CanHop(_guards[guard].Place, _guards[other].Place) || _joined[pair] != 0;
        _latestPair = areJoined ? pair : _latestPair;
        return areJoined;
    }

    /// <summary>If there is a hop between two samples within a spacing, sees that their guards are joined.</summary>
    public void Join(ref Sample a, ref Sample b)
    {
        if (AreJoined(a.Guard, b.Guard) || !CanHop(a.Site.Stored, b.Site.Stored))
        {
            return;
        }

        _joined.At(PairOf(a.Guard, b.Guard)) = 1;
        (Vector3d first, Vector3d last) = (_guards[a.Guard].Place, _guards[b.Guard].Place);
        if (!HaveCommonNeighbour(first, last, a.Site.Stored))
        {
            bool needsA = !CanHop(first, b.Site.Stored);
            a.Guard = needsA ? Add(a.Site) : a.Guard;
            b.Guard = needsA && CanHop(a.Site.Stored, last) ? b.Guard : Add(b.Site);
        }
    }

    private static long PairOf(int guard, int other) => ((long)Math.Min(guard, other) << 32) + Math.Max(guard, other);

    private static long CubeOf(double at, double size) => double.ConvertToIntegerNative<long>(Math.Floor(at / size));

    private static long KeyOf(long x, long y, long z)
    {
        const int BitsOfAxis = 20;
        return (x + (y << BitsOfAxis) + (z << (2 * BitsOfAxis))) & ((1L << (3 * BitsOfAxis)) - 1);
    }

    private bool HaveCommonNeighbour(Vector3d first, Vector3d last, Vector3d between)
    {
        foreach (Hit near in GuardsNear(between))
        {
            if (CanHop(first, _guards[near.Id].Place) && CanHop(_guards[near.Id].Place, last))
            {
                return true;
            }
        }

        return false;
    }

    private bool CanHop(Vector3d from, Vector3d to) => CanHop(from, to, 2 * spacing);

    private bool CanHop(Vector3d from, Vector3d to, double radius) =>
        area.Length(from, to) <= radius && space.FindBlocker(from, to, clearance) == null;

    // Those within a spacing, nearest first.
    private Span<Hit> GuardsNear(Vector3d place)
    {
        _near.Clear();
        (long x, long y, long z) = (CubeOf(place.X, spacing), CubeOf(place.Y, spacing), CubeOf(place.Z, spacing));
        bool isPlane = area.Metric.Dimension == 2;
        for (int cube = 0; cube < (isPlane ? 9 : 27); cube++)
        {
            int guard = _cubes[x + (cube % 3) - 1, y + (cube / 3 % 3) - 1, isPlane ? z : z + (cube / 9) - 1] - 1;
            for (; guard >= 0; guard = _guards[guard].Next)
            {
                if ((_guards[guard].Place - place).Squared is double squared && squared <= spacing * spacing)
                {
                    _near.Add(new(squared, guard));
                }
            }
        }

        _near.Span.SortAscending();
        return _near.Span;
    }

    private readonly record struct Guard(Vector3d Place, int Next);
}
