using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Routes;

/// <summary>Writes the routes to standard output, in any format.</summary>
internal sealed class RouteListing(Dataset data, Query query, Outcome outcome, RouteReport report)
{
    private readonly RouteJson _json = new(data, query, outcome, report);

    /// <param name="format">The format.</param>
    /// <param name="asStops">Whether GeoJSON has the stops in place of the lines. A shapefile cannot hold both.</param>
    /// <param name="terminal">The terminal.</param>
    public void Write(ResultFormat format, bool asStops, Terminal terminal)
    {
        switch (format)
        {
            case ResultFormat.Json:
                Json.WriteObject(terminal.Output, _json.Write);
                break;
            case ResultFormat.GeoJson:
                List(format, terminal.Output, withLines: !asStops, withStops: asStops);
                break;
            case not ResultFormat.Table:
                List(format, terminal.Output);
                break;
            case ResultFormat.Table when outcome.Best.Stops.Length > 0:
                List(format, terminal.Output);
                terminal.Print("");
                report.Summary().ToList().ForEach(terminal.Print);
                break;
        }
    }

    private void List(ResultFormat format, Stream output, bool withLines = true, bool withStops = true)
    {
        Column[] columns = [.. Columns(format)];
        using var listing = new PointListing(
            data, format, output, withLines ? [.. outcome.Trips.Select(LineOf)] : [], [.. columns.Select(c => c.Name)]);
        foreach ((int index, Trip trip) in withStops ? outcome.Trips.Index() : [])
        {
            double total = 0;
            foreach ((int i, RouteStop stop) in trip.Stops.Index())
            {
                total = i == trip.Hops.Length ? trip.Length : i == 0 ? 0 : total + trip.Hops[i - 1];
                var row = new Row(trip, index + 1, i, total);
                double[] point = format == ResultFormat.Table ? report.Shown(stop.Point) : stop.Point;
                listing.WriteAt(stop.Id, point, Array.ConvertAll(columns, column => column.Value(row)));
            }
        }

        listing.Finish();
    }

    private IEnumerable<Column> Columns(ResultFormat format)
    {
        yield return new("hop_length", row => report.Unit.For(format, row.Stop == 0 ? 0 : row.Trip.Hops[row.Stop - 1]));
        yield return new("length_so_far", row => report.Unit.For(format, row.LengthSoFar));
        if (data.Map.Any(item => item.Kind == MapItemKind.Link))
        {
            yield return new("by_link", row => row.Stop > 0 && row.Trip.HopIsLink[row.Stop - 1] ? 1L : 0);
        }

        if (query.HasTank)
        {
            yield return new("fuel", row => report.CostUnit.For(format, row.Trip.Fuel[row.Stop]));
            yield return new("refill", row => Array.BinarySearch(row.Trip.Refills, row.Stop) >= 0 ? 1L : 0);
        }

        if (query.WantsSeveral)
        {
            yield return new("route", row => row.Number);
        }
    }

    private RouteLine LineOf(Trip trip, int index) => new(
        [.. trip.Stops.Select(stop => stop.Point)],
        $"{report.Name(outcome.Start)} to {report.Name(outcome.Target)}" +
            (!outcome.Found ? " (partial)" : query.WantsSeveral ? $", route {index + 1}" : ""),
        [
            ("distance", report.CostUnit.FromEngine(trip.Cost)), ("length", report.Unit.FromEngine(trip.Length)),
            ("unit", report.Unit.Name),
        ],
        json => _json.Write(json, trip),
        new(data.Periods));

    /// <summary>A stop of a route, whose number counts from 1.</summary>
    private readonly record struct Row(Trip Trip, long Number, int Stop, double LengthSoFar);

    private sealed record Column(string Name, Func<Row, Cell> Value);
}
