using Spot = (long X, long Y);

namespace FastOracle.Tests.Reference;

/// <summary>Geometry in whole numbers. It has no rounding, so it can tell a touch from a near miss.</summary>
public static class WholePlane
{
    /// <summary>Whether the hop from a to b comes within a distance of a place.</summary>
    public static bool IsNear(Spot a, Spot b, Spot place, long distance)
    {
        (long along, long squared) = (Dot(a, b, place), Dot(a, b, b));
        return along <= 0 ? Dot(a, place, place) <= distance * distance
            : along >= squared ? Dot(b, place, place) <= distance * distance
            : Turn(a, b, place) * Turn(a, b, place) <= distance * distance * squared;
    }

    /// <summary>Whether it comes within a distance of some rings, or of their inside by the even-odd rule.</summary>
    public static bool IsNear(Spot a, Spot b, Spot[][] rings, long distance)
    {
        bool isInside = false;
        foreach (Spot[] ring in rings)
        {
            for (int i = 0; i < ring.Length; i++)
            {
                (Spot c, Spot d) = (ring[i], ring[(i + 1) % ring.Length]);
                if ((Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0)
                    || IsNear(a, b, c, distance) || IsNear(c, d, a, distance) || IsNear(c, d, b, distance))
                {
                    return true;
                }

                // Counts the edges straight above the start.
                isInside ^= (c.X > a.X) != (d.X > a.X) && Turn(c, d, a) * (d.X - c.X) < 0;
            }
        }

        return isInside;
    }

    public static Spot[] Rectangle(Spot low, Spot high) => [low, (high.X, low.Y), high, (low.X, high.Y)];

    private static long Dot(Spot origin, Spot a, Spot b) =>
        ((a.X - origin.X) * (b.X - origin.X)) + ((a.Y - origin.Y) * (b.Y - origin.Y));

    private static long Turn(Spot origin, Spot a, Spot b) =>
        ((a.X - origin.X) * (b.Y - origin.Y)) - ((a.Y - origin.Y) * (b.X - origin.X));
}
