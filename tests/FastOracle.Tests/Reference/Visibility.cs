namespace FastOracle.Tests.Reference;

/// <summary>Shortest paths among polygons in a square from 0 to some size, by a visibility graph.</summary>
public sealed class Visibility
{
    /// <summary>The nodes on a circle round each vertex. Paths are too long by under 1% of what they bend.</summary>
    private const int Sides = 24;

    private readonly double[][][] _polygons;
    private readonly double _clearance;
    private readonly double[][] _nodes;
    private readonly Dictionary<(int, int), bool> _sights = [];

    public Visibility(double[][][] polygons, double clearance, double size)
    {
        (_polygons, _clearance) = (polygons, clearance);
        double radius = (clearance / double.CosPi(1.0 / Sides)) + 1e-7;
        _nodes =
        [
            .. from polygon in polygons
            from vertex in polygon
            from side in Enumerable.Range(0, Sides).Where(side => clearance > 0 || side % 6 == 1)
            let angle = double.SinCosPi(2.0 * side / Sides)
            let node = new[] { vertex[0] + (radius * angle.CosPi), vertex[1] + (radius * angle.SinPi) }
            where node.All(x => x >= 0 && x <= size) && IsFree(node)
            select node,
        ];
    }

    public bool IsFree(double[] place) => Sees(place, place) && !_polygons.Any(polygon => Edges(polygon).Count(edge =>
        (edge.A[1] > place[1]) != (edge.B[1] > place[1])
        && (Turn(edge.A, edge.B, place) > 0) == (edge.B[1] > edge.A[1])) % 2 == 1);

    /// <summary>Whether a line from a free place keeps its clearance.</summary>
    public bool Sees(double[] a, double[] b)
    {
        foreach (double[][] polygon in _polygons)
        {
            for (int i = 0; i < polygon.Length; i++)
            {
                (double[] c, double[] d) = (polygon[i], polygon[(i + 1) % polygon.Length]);
                if ((Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0) || (_clearance > 0
                    && Math.Min(Away(c, a, b), Math.Min(Away(a, c, d), Away(b, c, d))) <= _clearance))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>By A*; infinity if there is no path.</summary>
    public double Shortest(double[] from, double[] to)
    {
        double[][] nodes = [.. _nodes, from, to];
        bool[] done = new bool[nodes.Length];
        var queue = new PriorityQueue<(int From, int To, double Length), double>();
        queue.Enqueue((_nodes.Length, _nodes.Length, 0), 0);
        while (queue.TryDequeue(out (int From, int To, double Length) step, out _))
        {
            if (done[step.To] || !Sees(nodes, step.From, step.To))
            {
                continue;
            }

            if (step.To == nodes.Length - 1)
            {
                return step.Length;
            }

            done[step.To] = true;
            foreach (int next in Enumerable.Range(0, nodes.Length).Where(next => !done[next]))
            {
                double length = step.Length + Away(nodes[step.To], nodes[next], nodes[next]);
                queue.Enqueue((step.To, next, length), length + Away(nodes[next], to, to));
            }
        }

        return double.PositiveInfinity;
    }

    private static IEnumerable<(double[] A, double[] B)> Edges(double[][] polygon) =>
        polygon.Zip([.. polygon[1..], polygon[0]]);

    private static double Turn(double[] a, double[] b, double[] c) =>
        ((b[0] - a[0]) * (c[1] - a[1])) - ((b[1] - a[1]) * (c[0] - a[0]));

    private static double Away(double[] place, double[] a, double[] b)
    {
        (double x, double y, double u, double v) = (b[0] - a[0], b[1] - a[1], place[0] - a[0], place[1] - a[1]);
        double share = x == 0 && y == 0 ? 0 : Math.Clamp(((u * x) + (v * y)) / ((x * x) + (y * y)), 0, 1);
        (u, v) = (u - (share * x), v - (share * y));
        return Math.Sqrt((u * u) + (v * v));
    }

    private bool Sees(double[][] nodes, int a, int b) =>
        Math.Max(a, b) >= _nodes.Length ? Sees(nodes[a], nodes[b])
        : _sights.TryGetValue((a, b), out bool sees) ? sees
        : _sights[(a, b)] = Sees(nodes[a], nodes[b]);
}
