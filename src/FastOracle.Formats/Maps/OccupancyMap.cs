namespace FastOracle.Formats.Maps;

/// <summary>Which cells of a <see cref="RosMap"/> are free.</summary>
/// <param name="Low">The corner of the image's bottom left pixel.</param>
/// <param name="Yaw">How far the grid is turned about that corner, from x towards y, in radians.</param>
/// <param name="CellSize">The side of a cell.</param>
/// <param name="Counts">The image's columns and rows.</param>
/// <param name="Cells">1 for each cell that is not known to be free, row after row from the bottom.</param>
internal sealed record OccupancyMap(double[] Low, double Yaw, double CellSize, long[] Counts, byte[] Cells)
{
    /// <summary>As a geometry, so many rectangles take about a gigabyte.</summary>
    private const int MostRectangles = 1 << 21;

    public static OccupancyMap Of(RosMap map) =>
        new(map.Low, map.Yaw, map.CellSize, map.Counts, map.Cells(value => (byte)(map.IsFree(value) ? 0 : 1)));

    /// <summary>The cells as the numbers of a polygon, for when the engine's upright grid cannot hold them.</summary>
    /// <param name="northingFirst">Whether the points have y before x.</param>
    public double[] ToPolygon(bool northingFirst)
    {
        double[] Corner(int column, int row) => CornerAt(column, row, northingFirst);
        return Rectangles().Skip(MostRectangles).Any()
            ? throw new PointFileException($"The map is turned, and is past the limit of {MostRectangles:N0} " +
                "rectangles of occupied cells. Save it with a yaw of 0.")
            : [.. Rectangles().SelectMany(box => (double[])
            [
                double.NaN, double.NaN, .. Corner(box.Left, box.Bottom), .. Corner(box.Right, box.Bottom),
                .. Corner(box.Right, box.Top), .. Corner(box.Left, box.Top),
            ]).Skip(2)];
    }

    /// <summary>The four corners of the whole map, in turn.</summary>
    public double[][] Outline(bool northingFirst) =>
    [
        CornerAt(0, 0, northingFirst), CornerAt(Counts[0], 0, northingFirst),
        CornerAt(Counts[0], Counts[1], northingFirst), CornerAt(0, Counts[1], northingFirst),
    ];

    private double[] CornerAt(long column, long row, bool northingFirst)
    {
        (double sin, double cos) = Geometry.Trigonometry.OfRadians(Yaw);
        double x = Low[0] + (CellSize * ((column * cos) - (row * sin)));
        double y = Low[1] + (CellSize * ((column * sin) + (row * cos)));
        return northingFirst ? [y, x] : [x, y];
    }

    // Each run of occupied cells along a row, merged with the same run in the rows above. No two overlap.
    private IEnumerable<(int Left, int Bottom, int Right, int Top)> Rectangles()
    {
        (int width, int height) = ((int)Counts[0], (int)Counts[1]);
        bool IsSet(int column, int row) =>
            (uint)column < width && (uint)row < height && Cells[(row * width) + column] != 0;
        bool HasRun(int left, int right, int row) => IsSet(left, row) && !IsSet(left - 1, row) && !IsSet(right, row)
            && !Cells.AsSpan((row * width) + left, right - left).Contains((byte)0);
        for (int row = 0; row < height; row++)
        {
            for (int left = 0, right = 0; right <= width; right++)
            {
                if (IsSet(right, row))
                {
                    continue;
                }

                if (left < right && !HasRun(left, right, row - 1))
                {
                    int top = row + 1;
                    while (HasRun(left, right, top))
                    {
                        top++;
                    }

                    yield return (left, row, right, top);
                }

                left = right + 1;
            }
        }
    }
}
