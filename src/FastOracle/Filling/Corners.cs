using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Filling;

/// <summary>
/// The points at which shortest routes turn. A coast or a scanned wall has far more corners than a route needs, so of
/// those that lie close together and face one way, it keeps the one that sticks out farthest.
/// </summary>
internal sealed class Corners(Area area, Roadmap roadmap, Arena arena) : IOutlineVisitor
{
    /// <summary>In spacings: the side of the cubes within which corners compete.</summary>
    private const double Cube = 0.5;

    /// <summary>The ways that a corner can face.</summary>
    private const int Sectors = 8;

    private NativeList<Site> _kept = new(arena);
    private HashTable<long> _rivals = new(arena); // for each cube and sector, its corner plus one

    public bool FollowsEdges => false;

    public void Visit(Slice slice, Vector3d place, double outward)
    {
        if (area.Admit(slice.Lift(place)) is not Site site)
        {
            return;
        }

        // The quarter keeps the usual headings, which are multiples of half a sector, off the borders.
        double sector = Math.Floor((outward * Sectors / Math.Tau) + 0.25);
        long key = (Roadmap.KeyOf(site.Stored, Cube * roadmap.Spacing) * Sectors) + ((int)sector & (Sectors - 1));
        int rival = _rivals[key] - 1;
        double lead = rival < 0 ? 0 : area.Heading(slice.Flatten(_kept[rival].Given), place) - outward;
        if (Trigonometry.OfRadians(lead).Cos <= 0 || !roadmap.IsFree(site))
        {
            return;
        }

        if (rival < 0)
        {
            _kept.Add(site);
            _rivals.At(key) = _kept.Count;
        }
        else
        {
            _kept[rival] = site;
        }
    }

    public void AddToRoadmap()
    {
        foreach (Site site in _kept.Span)
        {
            roadmap.Add(site);
        }
    }
}
