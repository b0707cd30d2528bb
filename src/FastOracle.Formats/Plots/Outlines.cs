using FastOracle.Maps;

namespace FastOracle.Formats.Plots;

/// <summary>Turns the shapes of a map into rings of pixels, which are filled by the even-odd rule.</summary>
internal sealed class Outlines(Scene scene, Projection projection, Frame frame)
{
    private const int CircleSides = 72;

    // A grid's cells are merged until they are this many pixels wide.
    private const int SmallestCell = 2;

    // A stroke along an edge of longitude and latitude is halved until it is this short, in degrees, and this close.
    private const double LongestStroke = 5;
    private const double PixelsAstray = 0.2;
    private const int MostHalvings = 16;

    /// <summary>The rings of an area of one part, less those that lie beside the frame.</summary>
    public IEnumerable<(double X, double Y)[]> Of(Area area)
    {
        (double[] numbers, int dimension) = (area.Numbers, scene.Dimension);
        IEnumerable<(double X, double Y)[]> rings = area.Shape switch
        {
            ShapeKind.Ball => [Circle(numbers[..dimension], numbers[dimension])],
            ShapeKind.Box => [Rectangle(numbers[..dimension], numbers[dimension..])],
            ShapeKind.Geometry when scene.SphereRadius > 0 => OnGlobe(numbers),
            ShapeKind.Polygon or ShapeKind.Geometry =>
                Rings(numbers).Select(ring => projection.Trace(ring).Select(point => frame.ToPixel(point)).ToArray()),
            _ => Grid(numbers, area.Cells),
        };
        return rings.Where(frame.Overlaps);
    }

    private (double X, double Y)[] Circle(double[] centre, double radius)
    {
        IEnumerable<(double Sin, double Cos)> turns =
            Enumerable.Range(0, CircleSides).Select(step => double.SinCosPi(2.0 * step / CircleSides));
        if (scene.SphereRadius == 0)
        {
            ((double x, double y), double pixels) = (frame.ToPixel(centre), radius * frame.Scale);
            return [.. turns.Select(turn => (x + (pixels * turn.Cos), y + (pixels * turn.Sin)))];
        }

        (double outward, double along) = Math.SinCos(Math.Min(Math.PI, radius / scene.SphereRadius));
        (Direction east, Direction north) = (Direction.Of(0, centre[1] + 90), Direction.Of(centre[0] + 90, centre[1]));
        Direction middle = Direction.Of(centre[0], centre[1]) * along;
        return [.. turns.Select(turn =>
            frame.ToPixel((middle + (((east * turn.Cos) + (north * turn.Sin)) * outward)).ToDegrees()))];
    }

    private (double X, double Y)[] Rectangle(double[] low, double[] high)
    {
        ((double left, double bottom), (double right, double top)) = (frame.ToPixel(low), frame.ToPixel(high));
        return [(left, bottom), (right, bottom), (right, top), (left, top)];
    }

    private List<(double X, double Y)[]> OnGlobe(double[] numbers)
    {
        List<(double X, double Y)[]> rings = [.. Rings(numbers).Select(ring =>
            ring.Zip(ring.Skip(1), (from, to) => Strokes(from, to, 0)).SelectMany(pixels => pixels).ToArray())];

        // A part that holds the far side of the globe is drawn inside out. One more ring turns it back.
        double[] probe = scene.Start.Point;
        (Direction place, (double x, double y)) = (Direction.Of(probe[0], probe[1]), frame.ToPixel(probe));
        var ray = new FlatRay(new(x, y, 0));
        int crossings = rings.Sum(ring =>
            ring.Zip([.. ring[1..], ring[0]]).Count(edge =>
                ray.Crosses(new(edge.First.X, edge.First.Y, 0), new(edge.Second.X, edge.Second.Y, 0))));
        if (new LonLatPolygon(numbers).Contains(new(place.X, place.Y, place.Z)) != (crossings % 2 == 1))
        {
            rings.Add([(-1, -1), (Frame.Width + 1, -1), (Frame.Width + 1, frame.Height + 1), (-1, frame.Height + 1)]);
        }

        return rings;
    }

    // The pixels after the start of an edge that is straight in longitude and latitude.
    private IEnumerable<(double X, double Y)> Strokes(double[] from, double[] to, int halvings)
    {
        (double X, double Y) Pixel(double[] at) => frame.ToPixel([at[1], at[0]]);
        double[] middle = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
        ((double X, double Y) a, (double X, double Y) b, (double X, double Y) half) =
            (Pixel(from), Pixel(to), Pixel(middle));
        bool isClose = double.Hypot(to[0] - from[0], to[1] - from[1]) <= LongestStroke
            && double.Hypot(half.X - ((a.X + b.X) / 2), half.Y - ((a.Y + b.Y) / 2))
                <= PixelsAstray * Math.Max(1, double.Hypot(half.X, half.Y) / Frame.Width);
        return isClose || halvings == MostHalvings
            ? [b]
            : Strokes(from, middle, halvings + 1).Concat(Strokes(middle, to, halvings + 1));
    }

    // Each ends where it starts.
    private static IEnumerable<double[][]> Rings(double[] numbers)
    {
        var ring = new List<double[]>();
        foreach (double[] vertex in numbers.Chunk(2).Append([double.NaN]))
        {
            if (!double.IsNaN(vertex[0]))
            {
                ring.Add(vertex);
            }
            else if (ring.Count > 0)
            {
                yield return [.. ring, ring[0]];
                ring.Clear();
            }
        }
    }

    // A rectangle for each run of occupied cells. A grid in space is seen from above.
    private IEnumerable<(double X, double Y)[]> Grid(double[] numbers, ReadOnlyMemory<byte> cells)
    {
        int axes = numbers.Length / 2;
        (double size, int columns, int rows) = (numbers[axes], (int)numbers[axes + 1], (int)numbers[axes + 2]);
        int step = (int)Math.Clamp(Math.Ceiling(SmallestCell / (size * frame.Scale)), 1, Math.Max(columns, rows));
        bool[,] isOccupied = new bool[((rows - 1) / step) + 1, ((columns - 1) / step) + 2];
        for (int at = 0; at < cells.Length; at++)
        {
            isOccupied[at / columns % rows / step, at % columns / step] |= cells.Span[at] != 0;
        }

        double[] Corner(long column, long row) =>
            [numbers[0] + (Math.Min(column * step, columns) * size), numbers[1] + (Math.Min(row * step, rows) * size)];
        for (int row = 0; row < isOccupied.GetLength(0); row++)
        {
            for (int column = 0, start = 0; column < isOccupied.GetLength(1); column++)
            {
                if (!isOccupied[row, column] && start < column)
                {
                    yield return Rectangle(Corner(start, row), Corner(column, row + 1));
                }

                start = isOccupied[row, column] ? start : column + 1;
            }
        }
    }
}
