namespace FastOracle.Formats.Plots;

/// <summary>Turns the shapes of a map into rings of pixels, which are filled by the even-odd rule.</summary>
internal sealed class Outlines(Scene scene, Projection projection, Frame frame)
{
    private const int CircleSides = 72;

    // A grid's cells are merged until they are this many pixels wide.
    private const int SmallestCell = 2;

    /// <summary>The rings of an area, less those that lie beside the frame.</summary>
    public IEnumerable<(double X, double Y)[]> Of(Area area)
    {
        (double[] numbers, int dimension) = (area.Numbers, scene.Dimension);
        IEnumerable<(double X, double Y)[]> rings = area.Shape switch
        {
            ShapeKind.Ball => [Circle(numbers[..dimension], numbers[dimension])],
            ShapeKind.Box => [Rectangle(numbers[..dimension], numbers[dimension..])],
            ShapeKind.Polygon => Polygon(numbers),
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

    private IEnumerable<(double X, double Y)[]> Polygon(double[] numbers)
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
                yield return [.. projection.Trace([.. ring, ring[0]]).Select(point => frame.ToPixel(point))];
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
