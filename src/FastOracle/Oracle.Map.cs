using FastOracle.Maps;

namespace FastOracle;

// The map's items share one run of ids, apart from those of the points. An id is never given out twice.
public sealed partial class Oracle
{
    /// <summary>Adds a shape that no hop may touch, and returns its id. It is on, and prepared radii stay.</summary>
    /// <param name="kind">Its form.</param>
    /// <param name="numbers">Its numbers, as <see cref="ShapeKind"/> lists them.</param>
    /// <param name="options">The options.</param>
    public long AddObstacle(ShapeKind kind, ReadOnlySpan<double> numbers, MapOptions options = default)
    {
        using Access access = Write();
        return Map.AddShape(MapItemKind.Obstacle, ShapeSource.Checked(Set, kind, numbers), 1, options.Layer);
    }

    /// <summary>Adds one obstacle made of square or cubic cells, and returns its id. Flat points only.</summary>
    /// <param name="low">
    /// The low corner of the first cell, along the first two or three axes. The grid has no end along the others.
    /// </param>
    /// <param name="cellSize">The side of a cell.</param>
    /// <param name="counts">The cells along each of those axes.</param>
    /// <param name="cells">Not 0 where a cell is occupied. The first axis runs fastest, as in an image's rows.</param>
    /// <param name="options">The options.</param>
    public long AddOccupancyGrid(
        ReadOnlySpan<double> low,
        double cellSize,
        ReadOnlySpan<long> counts,
        ReadOnlySpan<byte> cells,
        MapOptions options = default)
    {
        using Access access = Write();
        var source = ShapeSource.CheckedGrid(Set, GridNumbers(low, cellSize, counts), cells);
        return Map.AddShape(MapItemKind.Obstacle, source, 1, options.Layer);
    }

    /// <summary>
    /// Adds one zone with a factor for each of its square or cubic cells, and returns its id. A hop that runs along the
    /// edge between cells pays for the dearest of them. Flat points only. Prepared radii stay.
    /// </summary>
    /// <param name="low">
    /// The low corner of the first cell, along the first two or three axes. The grid has no end along the others.
    /// </param>
    /// <param name="cellSize">The side of a cell.</param>
    /// <param name="counts">The cells along each of those axes.</param>
    /// <param name="factors">Each from 1 to 1e15. The first axis runs fastest, as in an image's rows.</param>
    /// <param name="options">The options.</param>
    public long AddCostGrid(
        ReadOnlySpan<double> low,
        double cellSize,
        ReadOnlySpan<long> counts,
        ReadOnlySpan<double> factors,
        MapOptions options = default)
    {
        using Access access = Write();
        var source = ShapeSource.CheckedCostGrid(Set, GridNumbers(low, cellSize, counts), factors);
        return Map.AddShape(MapItemKind.Zone, source, 1, options.Layer);
    }

    /// <summary>
    /// Overwrites a block of a grid's cells, in a time that goes by the block. If a cell becomes free or cheaper, the
    /// radii that were prepared with the grid are dropped, unless they are kept.
    /// </summary>
    /// <param name="id">An occupancy grid or a cost grid.</param>
    /// <param name="low">The block's first cell, along each of the grid's axes.</param>
    /// <param name="counts">The block's cells along each of those.</param>
    /// <param name="cells">
    /// Not 0 where a cell is occupied or, for a cost grid, the factors. The first axis runs fastest.
    /// </param>
    public void SetCells(long id, ReadOnlySpan<long> low, ReadOnlySpan<long> counts, ReadOnlySpan<byte> cells)
    {
        using Access access = Write();
        Map.SetCells(id, low, counts, cells);
    }

    /// <inheritdoc cref="SetCells(long, ReadOnlySpan{long}, ReadOnlySpan{long}, ReadOnlySpan{byte})"/>
    public void SetCells(long id, ReadOnlySpan<long> low, ReadOnlySpan<long> counts, ReadOnlySpan<double> cells)
    {
        using Access access = Write();
        Map.SetCells(id, low, counts, cells);
    }

    /// <summary>How many axes an occupancy grid or a cost grid has: 2 or 3.</summary>
    public unsafe int GetGridAxes(long id)
    {
        using Access access = Read();
        return Map.FindGrid(id)->Grid->Field.Frame.Axes;
    }

    /// <summary>
    /// Switches an obstacle on or off, in constant time. Switching one off drops the radii that were prepared while it
    /// was on, so prepare with the doors open.
    /// </summary>
    public void SwitchObstacle(long id, bool on)
    {
        using Access access = Write();
        Map.Switch(MapItemKind.Obstacle, id, on);
    }

    /// <summary>Removes an obstacle. That drops the radii that were prepared while it was on.</summary>
    public void RemoveObstacle(long id) => RemoveFromMap(MapItemKind.Obstacle, id);

    /// <summary>Adds a shape in which length costs more, and returns its id. Prepared radii stay.</summary>
    /// <param name="kind">Its form.</param>
    /// <param name="numbers">Its numbers, as <see cref="ShapeKind"/> lists them.</param>
    /// <param name="factor">
    /// From 1 to 1e15. A hop costs <c>factor - 1</c> times the part of its length in the zone, on top of its length.
    /// </param>
    /// <param name="options">The options.</param>
    public long AddZone(ShapeKind kind, ReadOnlySpan<double> numbers, double factor, MapOptions options = default)
    {
        using Access access = Write();
        return Map.AddShape(MapItemKind.Zone, ShapeSource.Checked(Set, kind, numbers), factor, options.Layer);
    }

    /// <summary>Removes a zone. That drops the radii that were prepared with it.</summary>
    public void RemoveZone(long id) => RemoveFromMap(MapItemKind.Zone, id);

    /// <summary>
    /// Adds a one-way hop between two points, and returns its id. The radius, ranges, shapes and the veto do not apply
    /// to it. It is on, and goes when either point is removed. Prepared radii are dropped.
    /// </summary>
    /// <param name="from">The point that it leaves.</param>
    /// <param name="to">The point that it arrives at.</param>
    /// <param name="cost">What it costs in place of a length: 0 or more.</param>
    /// <param name="options">The options.</param>
    public long AddLink(long from, long to, double cost, MapOptions options = default)
    {
        using Access access = Write();
        return Map.AddLink(from, to, cost, options.Layer);
    }

    /// <summary>
    /// Switches a link on or off, in constant time. Switching one on drops the radii that were prepared while it was
    /// off.
    /// </summary>
    public void SwitchLink(long id, bool on)
    {
        using Access access = Write();
        Map.Switch(MapItemKind.Link, id, on);
    }

    /// <summary>Removes a link. Prepared radii stay.</summary>
    public void RemoveLink(long id) => RemoveFromMap(MapItemKind.Link, id);

    /// <summary>The ids of all obstacles, zones and links, in the order in which they were added.</summary>
    public long[] GetMapIds()
    {
        using Access access = Read();
        return Map.ListIds();
    }

    /// <summary>A copy of an obstacle, a zone or a link.</summary>
    public MapItem GetMapItem(long id)
    {
        using Access access = Read();
        return Map.Describe(id, withCells: true);
    }

    /// <summary>For C, whose managed heap is too small for a large grid: its cells go straight to the caller.</summary>
    internal MapItem ReadMapItem(long id, Span<byte> cells, Span<double> factors, out (int Cells, int Factors) counts)
    {
        using Access access = Read();
        counts = Map.CopyCells(id, cells, factors);
        return Map.Describe(id, withCells: false);
    }

    private static double[] GridNumbers(ReadOnlySpan<double> low, double cellSize, ReadOnlySpan<long> counts) =>
        low.Length == counts.Length
            ? [.. low, cellSize, .. counts.ToArray().Select(count => (double)count)]
            : throw new ArgumentException($"'low' holds {low.Length} numbers, but 'counts' holds {counts.Length}.");

    private void RemoveFromMap(MapItemKind kind, long id)
    {
        using Access access = Write();
        Map.Remove(kind, id);
    }
}
