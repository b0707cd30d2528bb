using Direction = (double X, double Y, double Z);

namespace FastOracle.Tests.Reference;

/// <summary>
/// A shape of the map, known only by each place's distance from its edge, negative inside. That changes no faster than
/// the place moves, so halving a hop again and again tells what it touches, with no geometry of crossings.
/// </summary>
public sealed record Region(ShapeKind Kind, double[] Numbers, byte[]? Cells = null, double[]? Factors = null)
{
    /// <summary>A share of a hop that is below what the contract resolves.</summary>
    private const double Finest = 1e-15;

    private double[][][] Rings => field ??=
    [
        .. Numbers.Chunk(2)
            .Aggregate(new List<List<double[]>> { new() }, (rings, row) =>
            {
                rings.AddRange(double.IsNaN(row[0]) ? [[]] : []);
                rings[^1].AddRange(double.IsNaN(row[0]) ? [] : [row]);
                return rings;
            })
            .Select(ring => ring.ToArray()),
    ];

    public bool Touches(Graph graph, double[] a, double[] b, double clearance)
    {
        double length = graph.Length(a, b);
        bool Within(double low, double high)
        {
            double middle = 0.5 * (low + high);
            double spare = DistanceAt(graph, a, b, middle) - clearance;
            return spare <= 0 || (spare <= (high - middle) * length && high - low > 1e-9
                && (Within(low, middle) || Within(middle, high)));
        }

        return Within(0, 1);
    }

    /// <summary>A grid's cells along each axis.</summary>
    public long[] CellCounts() => [.. Numbers[((Numbers.Length / 2) + 1)..].Select(count => (long)count)];

    /// <summary>The numbers of the box that is one of a grid's cells, among points of some dimension.</summary>
    public double[] BoxOf(int cell, int dimension)
    {
        int axes = Numbers.Length / 2;
        (int width, int height) = ((int)Numbers[axes + 1], (int)Numbers[axes + 2]);
        int[] at = [cell % width, cell / width % height, cell / width / height];
        IEnumerable<double> Corner(int side, double beyond) => Enumerable.Range(0, dimension)
            .Select(axis => axis < axes ? Numbers[axis] + ((at[axis] + side) * Numbers[axes]) : beyond);
        return [.. Corner(0, double.NegativeInfinity), .. Corner(1, double.PositiveInfinity)];
    }

    /// <summary>What a zone adds to a hop's factor. A cost grid is a box for each cell.</summary>
    public double ExtraOf(Graph graph, double[] a, double[] b, double factor) => Factors is null
        ? (factor - 1) * ShareOf(graph, a, b)
        : Factors.Index().Where(cell => cell.Item > 1)
            .Sum(cell => new Region(ShapeKind.Box, BoxOf(cell.Index, a.Length)).ExtraOf(graph, a, b, cell.Item));

    private double ShareOf(Graph graph, double[] a, double[] b)
    {
        double length = graph.Length(a, b);
        double Within(double low, double high)
        {
            double middle = 0.5 * (low + high);
            double distance = DistanceAt(graph, a, b, middle);
            bool isDecided = Math.Abs(distance) >= (high - middle) * length || high - low < Finest
                || (high - low) * length < graph.Slack / 1000;
            return isDecided ? (distance <= 0 ? high - low : 0) : Within(low, middle) + Within(middle, high);
        }

        return Within(0, 1);
    }

    private static double FromBox(double[] offset, Func<int, double> low, Func<int, double> high, int axes)
    {
        (double outside, double deepest) = (0, double.NegativeInfinity);
        for (int axis = 0; axis < axes; axis++)
        {
            double beyond = Math.Max(low(axis) - offset[axis], offset[axis] - high(axis));
            (outside, deepest) = (double.Hypot(outside, Math.Max(beyond, 0)), Math.Max(deepest, beyond));
        }

        return deepest > 0 ? outside : deepest;
    }

    private static Direction Unit(double[] place)
    {
        (double sin, double cos) = double.SinCosPi(place[0] / 180);
        return (cos * double.CosPi(place[1] / 180), cos * double.SinPi(place[1] / 180), sin);
    }

    private static double Dot(Direction a, Direction b) => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z);

    private static Direction Less(Direction a, Direction b) => (a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    private static Direction Cross(Direction a, Direction b) =>
        ((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));

    // Flat places are measured from the hop's start, which keeps them precise far from the origin.
    private double DistanceAt(Graph graph, double[] a, double[] b, double moment)
    {
        if (graph.SphereRadius > 0)
        {
            double[] place = KeptOut.OnArc(a, b, moment);
            return Kind == ShapeKind.Ball ? graph.Length(place, Numbers[..2]) - Numbers[2] : FromArcs(graph, place);
        }

        double[] offset = [.. a.Select((x, axis) => moment * (b[axis] - x))];
        double At(int axis) => Numbers[axis] - a[axis];
        return Kind switch
        {
            ShapeKind.Ball => Math.Max(FromBox(offset, At, At, a.Length), 0) - Numbers[^1],
            ShapeKind.Box => FromBox(offset, At, axis => Numbers[a.Length + axis] - a[axis], a.Length),
            ShapeKind.Polygon => FromLines(a, offset),
            _ => FromCells(a, offset),
        };
    }

    private double FromCells(double[] a, double[] offset)
    {
        int axes = Numbers.Length / 2;
        double least = double.PositiveInfinity;
        foreach (int cell in Enumerable.Range(0, Cells!.Length).Where(cell => Cells[cell] != 0))
        {
            (int width, int height) = ((int)Numbers[axes + 1], (int)Numbers[axes + 2]);
            int[] at = [cell % width, cell / width % height, cell / width / height];
            double Edge(int axis, int side) => Numbers[axis] + ((at[axis] + side) * Numbers[axes]) - a[axis];
            least = Math.Min(least, FromBox(offset, axis => Edge(axis, 0), axis => Edge(axis, 1), axes));
        }

        return least;
    }

    // A place is inside a ring if the ring winds round it an odd number of times.
    private double FromLines(double[] a, double[] offset)
    {
        (double least, double winding) = (double.PositiveInfinity, 0);
        foreach (double[][] ring in Rings)
        {
            for (int i = 0; i < ring.Length; i++)
            {
                double[] next = ring[(i + 1) % ring.Length];
                Direction p = (ring[i][0] - a[0] - offset[0], ring[i][1] - a[1] - offset[1], 0);
                Direction q = (next[0] - a[0] - offset[0], next[1] - a[1] - offset[1], 0);
                Direction edge = Less(q, p);
                double t = edge == default ? 0 : Math.Clamp(-Dot(p, edge) / Dot(edge, edge), 0, 1);
                least = Math.Min(least, double.Hypot(p.X + (t * edge.X), p.Y + (t * edge.Y)));
                winding += double.Atan2Pi(Cross(p, q).Z, Dot(p, q)) / 2;
            }
        }

        return double.IsOddInteger(Math.Round(winding)) ? -least : least;
    }

    // The same by bearings. Rings are small here, so one that winds round a far place holds that place's antipode.
    private double FromArcs(Graph graph, double[] place)
    {
        Direction at = Unit(place);
        (double least, double winding) = (double.PositiveInfinity, 0);
        foreach (double[][] ring in Rings)
        {
            for (int i = 0; i < ring.Length; i++)
            {
                (Direction p, Direction q) = (Unit(ring[i]), Unit(ring[(i + 1) % ring.Length]));
                Direction pole = Cross(p, Less(q, p));
                least = Math.Min(least, graph.Length(place, ring[i]));
                if (Dot(Cross(pole, p), Less(at, p)) > 0 && Dot(Cross(q, pole), Less(at, q)) > 0)
                {
                    double sine = Math.Abs(Dot(pole, Less(at, p))) / Math.Sqrt(Dot(pole, pole));
                    least = Math.Min(least, graph.SphereRadius * Math.Asin(Math.Min(sine, 1)));
                }

                (Direction u, Direction v) = (Cross(at, Less(p, at)), Cross(at, Less(q, at)));
                winding += Dot(at, Unit(ring[0])) > 0 ? double.Atan2Pi(Dot(at, Cross(u, v)), Dot(u, v)) / 2 : 0;
            }
        }

        return double.IsOddInteger(Math.Round(winding)) ? -least : least;
    }
}
