using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle;

public sealed unsafe partial class Oracle
{
    /// <summary>Copies and indexes points. Their ids are their row numbers, from 0.</summary>
    /// <param name="coordinates">The points, row after row. There may be none.</param>
    /// <param name="dimension">The coordinates of each point, from 1 to 4096; on a sphere, 2.</param>
    /// <param name="options">The options.</param>
    /// <exception cref="ArgumentException">A coordinate is not finite or is too large, or sizes disagree.</exception>
    public Oracle(ReadOnlySpan<double> coordinates, int dimension, OracleOptions options = default)
        : this(dimension, options, Specialization.WidestBits) => Build(coordinates, options);

    /// <inheritdoc cref="Oracle(ReadOnlySpan{double}, int, OracleOptions)"/>
    public Oracle(ReadOnlySpan<float> coordinates, int dimension, OracleOptions options = default)
        : this(dimension, options, Specialization.WidestBits) => Build(coordinates, options);

    internal Oracle(byte* first, int numberBytes, long count, int dimension, OracleOptions options)
        : this(dimension, options, Specialization.WidestBits) =>
        Build(first, numberBytes, count, countsRows: true, options);

    internal Oracle(ReadOnlySpan<double> coordinates, int dimension, OracleOptions options, int vectorBits)
        : this(dimension, options, vectorBits) => Build(coordinates, options);

    private Oracle(int dimension, OracleOptions options, int vectorBits)
    {
        if (Fault(dimension, options) is Exception fault)
        {
            Release();
            throw fault;
        }

        var heap = new NativeHeap(options.Allocator, options.MemoryLimit);
        Set = new(heap, dimension, options, vectorBits);
        Periods = [.. Enumerable.Range(0, dimension).Select(Set.Metric.Space.PeriodOf)];
        Weights = [.. Enumerable.Range(0, dimension).Select(Set.Metric.Space.WeightOf)];
        Map = new(Set);
        Map.Watcher = _upkeep = new(Set, Map, Prepared);
    }

    private static Exception? Fault(int dimension, OracleOptions options) => options switch
    {
        _ when dimension is < 1 or > MaxWideDimension =>
            new ArgumentException($"The dimension is {dimension}, but must be from 1 to {MaxWideDimension}."),
        _ when Space.Fault(dimension, options.Periods ?? [], options.Weights ?? []) is string fault =>
            new ArgumentException(fault),
        { IsScaled: true } and ({ SphereRadius: > 0 } or { Index: IndexKind.Grid }) =>
            new NotSupportedException("Periods and weights cannot go with a sphere, or with the grid index."),
        { SphereRadius: not (0 or (>= Metric.SmallestSphere and <= Metric.LargestSphere)) } =>
            new ArgumentException(
                $"The sphere's radius is {options.SphereRadius}, but must be 0 or from 1e-50 to 1e50."),
        { SphereRadius: > 0 } when dimension != 2 =>
            new ArgumentException(
                $"The dimension is {dimension}, but a point on a sphere is a latitude and a longitude."),
        { Index: < IndexKind.Auto or > IndexKind.Grid } =>
            new ArgumentException($"There is no index {(int)options.Index}."),
        { Index: IndexKind.Grid } when options.SphereRadius > 0 || dimension is < 2 or > 4 =>
            new NotSupportedException("The grid index serves flat points in 2 to 4 dimensions only."),
        { MemoryLimit: < 0 } =>
            new ArgumentException($"The memory limit is {options.MemoryLimit}, but cannot be negative."),
        _ => null,
    };

    private long StrideOf(OracleOptions options, int numberBytes)
    {
        int rowBytes = Dimension * numberBytes;
        return options.StrideBytes == 0 ? rowBytes
            : options.StrideBytes >= rowBytes ? options.StrideBytes
            : throw new ArgumentException(
                $"The stride is {options.StrideBytes} bytes, but a point's coordinates take {rowBytes}.");
    }

    private void Build<T>(ReadOnlySpan<T> coordinates, OracleOptions options) where T : unmanaged
    {
        fixed (T* first = coordinates)
        {
            Build((byte*)first, sizeof(T), coordinates.Length, countsRows: false, options);
        }
    }

    // The count is of rows, or else of numbers.
    private void Build(byte* first, int numberBytes, long count, bool countsRows, OracleOptions options)
    {
        try
        {
            long stride = StrideOf(options, numberBytes);
            long rows = countsRows ? count : RowsIn(count, numberBytes, stride);
            if (rows is < 0 or > PointSet.MaxCount)
            {
                throw new ArgumentException(
                    $"The count is {rows}, but an oracle holds from 0 to {PointSet.MaxCount} points.");
            }

            if ((Int128)stride * rows > long.MaxValue)
            {
                throw new ArgumentException($"The stride is {stride} bytes, so {rows} rows cannot lie in memory.");
            }

            Set.Build(new(first, rows, Dimension, stride, numberBytes == sizeof(float)), options.AllowHoles);
        }
        catch
        {
            Release();
            throw;
        }
    }

    private long RowsIn(long numbers, int numberBytes, long stride)
    {
        (long rows, long rest) = Math.DivRem(numbers * numberBytes, stride);
        return rest == 0 || rest >= Dimension * numberBytes
            ? rows + Math.Sign(rest)
            : throw new ArgumentException(
                $"'coordinates' holds {numbers} numbers, which is not whole rows of "
                + (stride == Dimension * numberBytes ? $"{Dimension}." : $"{stride} bytes."));
    }
}
