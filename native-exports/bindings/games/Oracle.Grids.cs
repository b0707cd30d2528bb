using static FastOracle.Games.Errors;

namespace FastOracle.Games;

public sealed unsafe partial class Oracle
{
    /// <summary>Adds one obstacle made of square or cubic cells, and returns its id. Flat points only.</summary>
    /// <param name="low">The low corner of the first cell, along the first two or three axes.</param>
    /// <param name="cellSize">The side of a cell.</param>
    /// <param name="counts">The cells along each of those axes.</param>
    /// <param name="cells">Not 0 where a cell is occupied. The first axis runs fastest, as in an image's rows.</param>
    /// <param name="options">The options.</param>
    public long AddOccupancyGrid(
        ReadOnlySpan<double> low,
        double cellSize,
        ReadOnlySpan<long> counts,
        ReadOnlySpan<byte> cells,
        MapOptions? options = null)
    {
        RequireLength(counts.Length, low.Length, nameof(counts));
        fo_map_options native = MapOptions.ToNative(options);
        long id;
        fixed (double* corner = &low.First())
        fixed (long* sizes = &counts.First())
        fixed (byte* first = &cells.First())
        {
            Finish(fo_oracle_add_occupancy_grid(
                Token, low.Length, corner, cellSize, sizes, first, cells.Length, &native, &id));
        }

        return id;
    }

    /// <summary>
    /// Adds one zone with a factor of at least 1 for each cell, and returns its id. It is laid out as in
    /// <see cref="AddOccupancyGrid"/>.
    /// </summary>
    public long AddCostGrid(
        ReadOnlySpan<double> low,
        double cellSize,
        ReadOnlySpan<long> counts,
        ReadOnlySpan<double> factors,
        MapOptions? options = null)
    {
        RequireLength(counts.Length, low.Length, nameof(counts));
        fo_map_options native = MapOptions.ToNative(options);
        long id;
        fixed (double* corner = &low.First(), first = &factors.First())
        fixed (long* sizes = &counts.First())
        {
            Finish(fo_oracle_add_cost_grid(
                Token, low.Length, corner, cellSize, sizes, first, factors.Length, &native, &id));
        }

        return id;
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
        RequireBlock(id, low, counts);
        fixed (long* corner = &low.First(), sizes = &counts.First())
        fixed (byte* first = &cells.First())
        {
            Finish(fo_oracle_set_cells(Token, id, corner, sizes, first, cells.Length));
        }
    }

    /// <inheritdoc cref="SetCells(long, ReadOnlySpan{long}, ReadOnlySpan{long}, ReadOnlySpan{byte})"/>
    public void SetCells(long id, ReadOnlySpan<long> low, ReadOnlySpan<long> counts, ReadOnlySpan<double> cells)
    {
        RequireBlock(id, low, counts);
        fixed (long* corner = &low.First(), sizes = &counts.First())
        fixed (double* first = &cells.First())
        {
            Finish(fo_oracle_set_factors(Token, id, corner, sizes, first, cells.Length));
        }
    }

    /// <summary>How many axes an occupancy grid or a cost grid has: 2 or 3.</summary>
    public int GetGridAxes(long id)
    {
        int axes;
        Finish(fo_oracle_get_grid_axes(Token, id, &axes));
        return axes;
    }

    private void RequireBlock(long id, ReadOnlySpan<long> low, ReadOnlySpan<long> counts)
    {
        int axes = GetGridAxes(id);
        RequireLength(low.Length, axes, nameof(low));
        RequireLength(counts.Length, axes, nameof(counts));
    }
}
