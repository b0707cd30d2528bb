using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Results;

namespace FastOracle.Cli;

/// <summary>Finds the points for each of some places, given row after row.</summary>
internal delegate PointLists ManyLookup(double[] places, QueryOptions options);

/// <summary>Looks up every place of a file, which this takes over, and lists the points found for each.</summary>
internal sealed class Places(LoadedPoints file, Terminal terminal, int threads) : IDisposable
{
    // Enough to keep every core busy, and few enough that memory holds all that they find.
    private const int PlacesInABlock = 1 << 12;

    public void List(Dataset data, ResultFormat format, Unit unit, ManyLookup lookUp)
    {
        using var listing = new PointListing(data, format, terminal.Output, "distance", "place");
        var options = new QueryOptions { Threads = threads, Cancellation = terminal.Interruption };
        foreach (int[] rows in Enumerable.Range(0, file.Rows).Where(row => !double.IsNaN(At(row)[0]))
            .Chunk(PlacesInABlock))
        {
            PointLists found = lookUp([.. rows.SelectMany(row => At(row).ToArray())], options);
            for (int i = 0; i < rows.Length; i++)
            {
                terminal.Interruption.ThrowIfCancellationRequested();
                Cell place = PointNames.Label(format == ResultFormat.Ply ? null : file.Names, rows[i]);
                for (int at = (int)found.Starts[i]; at < found.Starts[i + 1]; at++)
                {
                    listing.Write(found.Ids[at], unit.For(format, found.Distances[at]), place);
                }
            }
        }

        listing.Finish();
    }

    public void Dispose() => file.Dispose();

    private ReadOnlySpan<double> At(int row) => file.Coordinates.Slice(row * file.Dimension, file.Dimension);
}
