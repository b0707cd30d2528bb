using FastOracle.Memory;
using FastOracle.Simd;
using FastOracle.Storage;

namespace FastOracle;

public sealed partial class Oracle
{
    /// <summary>The bytes that saving would write now.</summary>
    public long SavedSize
    {
        get
        {
            using Access access = Read();
            return OracleWriter.SizeOf(Set, Map, Prepared);
        }
    }

    /// <summary>Loads a saved oracle, which then gives the very routes that it gave before.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Its memory limit and allocator are used; the file has the rest.</param>
    /// <exception cref="InvalidDataException">The file is cut short, damaged, too new, or no saved oracle.</exception>
    public static Oracle Load(string path, OracleOptions options = default)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 0);
        return Load(stream, options);
    }

    /// <summary>Loads a saved oracle from a stream's position. One that can seek is left just past it.</summary>
    /// <param name="stream">The stream. One that cannot seek is first read to its end, into managed memory.</param>
    /// <param name="options">Its memory limit and allocator are used; the stream has the rest.</param>
    /// <exception cref="InvalidDataException">The data is cut short, damaged, too new, or no saved oracle.</exception>
    public static Oracle Load(Stream stream, OracleOptions options = default) =>
        Load(stream, options, Specialization.WidestBits);

    /// <summary>
    /// Saves the points with their ids, what is stored with them, the map and the prepared radii. The path holds its
    /// old file until the new one is whole.
    /// </summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        using Access access = Read();
        FileReplacement.Write(path, stream => OracleWriter.Save(Set, Map, Prepared, stream));
    }

    /// <summary>Saves to a stream.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        SaveIfRoom(stream, long.MaxValue);
    }

    /// <summary>Whether a file that starts with these bytes, eight at least, is a saved oracle.</summary>
    internal static bool IsSaved(ReadOnlySpan<byte> start) => start.StartsWith(SavedHeader.MagicBytes);

    /// <summary>Returns the bytes that saving takes, and saves if they are no more than a capacity.</summary>
    internal long SaveIfRoom(Stream stream, long capacity)
    {
        using Access access = Read();
        using var scope = new CallbackScope(Set.Heap);
        return OracleWriter.Save(Set, Map, Prepared, stream, capacity);
    }

    internal static Oracle Load(Stream stream, OracleOptions options, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reader = new OracleReader(stream);
        options = options with
        {
            SphereRadius = reader.Metric.SphereRadius,
            Index = reader.Index,
            Periods = reader.Periods,
            Weights = reader.Weights,
        };
        var oracle = new Oracle(reader.Metric.GivenDimension, options, vectorBits);
        try
        {
            reader.ReadInto(oracle.Set, oracle.Map, oracle.Prepared);
            return oracle;
        }
        catch
        {
            oracle.Release();
            throw;
        }
    }
}
