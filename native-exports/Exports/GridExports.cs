using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Occupancy grids and cost grids.</summary>
internal static unsafe class GridExports
{
    [Export("fo_oracle_add_occupancy_grid")]
    public static void OracleAddOccupancyGrid(
        Oracle oracle,
        int axes,
        double* low,
        double cellSize,
        long* counts,
        byte* cells,
        long cellCount,
        NativeMapOptions* options,
        out long id) =>
        id = oracle.AddOccupancyGrid(
            ForEachAxis(low, axes, nameof(low)),
            cellSize,
            ForEachAxis(counts, axes, nameof(counts)),
            Array(cells, cellCount, nameof(cells)),
            Sized.Read(options).ToOptions());

    [Export("fo_oracle_add_cost_grid")]
    public static void OracleAddCostGrid(
        Oracle oracle,
        int axes,
        double* low,
        double cellSize,
        long* counts,
        double* factors,
        long factorCount,
        NativeMapOptions* options,
        out long id) =>
        id = oracle.AddCostGrid(
            ForEachAxis(low, axes, nameof(low)),
            cellSize,
            ForEachAxis(counts, axes, nameof(counts)),
            Array(factors, factorCount, nameof(factors)),
            Sized.Read(options).ToOptions());

    [Export("fo_oracle_set_cells")]
    public static void OracleSetCells(Oracle oracle, long id, long* low, long* counts, byte* cells, long cellCount)
    {
        int axes = oracle.GetGridAxes(id);
        Span<byte> block = Array(cells, cellCount, nameof(cells));
        oracle.SetCells(id, Array(low, axes, nameof(low)), Array(counts, axes, nameof(counts)), block);
    }

    [Export("fo_oracle_set_factors")]
    public static void OracleSetFactors(
        Oracle oracle, long id, long* low, long* counts, double* factors, long factorCount)
    {
        int axes = oracle.GetGridAxes(id);
        Span<double> block = Array(factors, factorCount, nameof(factors));
        oracle.SetCells(id, Array(low, axes, nameof(low)), Array(counts, axes, nameof(counts)), block);
    }

    [Export("fo_oracle_get_grid_axes")]
    public static void OracleGetGridAxes(Oracle oracle, long id, out int axisCount) =>
        axisCount = oracle.GetGridAxes(id);

    private static Span<T> ForEachAxis<T>(T* numbers, int axes, string name)
        where T : unmanaged => axes is 2 or 3
            ? Array(numbers, axes, name)
            : throw new ArgumentException($"A grid has 2 or 3 axes, not {axes}.");
}
