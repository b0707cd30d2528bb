using System.Text.Json;
using FastOracle.Cli.Arguments;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Routes;

/// <summary>Writes the members that JSON and GeoJSON have for routes, or for why there is none.</summary>
internal sealed class RouteJson(Dataset data, Query query, Outcome outcome, RouteReport report)
{
    /// <summary>
    /// Writes all of the result. It starts with the best route, and lists them all if several are wanted.
    /// </summary>
    public void Write(Utf8JsonWriter json)
    {
        Write(json, outcome.Best);
        if (query.WantsSeveral)
        {
            json.WriteStartArray("routes");
            foreach (Trip trip in outcome.Found ? outcome.Trips : [])
            {
                json.WriteStartObject();
                WriteRoute(json, trip);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    /// <summary>Writes one route, or why there is none, with what holds for all.</summary>
    public void Write(Utf8JsonWriter json, Trip trip)
    {
        if (outcome.Found)
        {
            WriteRoute(json, trip);
            json.Write("lower_bound", report.CostUnit.FromEngine(outcome.LowerBound));
        }
        else
        {
            json.WriteNull("distance");
            json.WriteNull("length");
            json.WriteArray("route", Array.Empty<Cell>());
            json.Write("connecting_radius", report.Unit.FromEngine(outcome.Gap?.Radius ?? double.PositiveInfinity));
            json.WriteBoolean("gave_up_on_radius", outcome.GaveUpOnGap);
            WriteReason(json);
            if (report.HasGap)
            {
                json.WriteArray("gap", [Row(outcome.Gap!.From), Row(outcome.Gap.To)]);
                json.WriteBoolean("misses_by_rounding", outcome.Gap.MissesByRounding);
            }

            if (trip.Stops.Length > 0)
            {
                json.WriteStartObject("partial");
                WriteRoute(json, trip);
                json.WriteEndObject();
            }
        }

        json.Write("straight_line", report.Unit.FromEngine(outcome.StraightLine));
        json.Write("unit", report.Unit.Name.Length > 0 ? report.Unit.Name : null);
        if (query.ReportsWork)
        {
            QueryStatistics work = outcome.Statistics;
            json.WriteStartObject("statistics");
            json.Write("method", SearchOptions.Name(work.Method));
            json.WriteArray("searches", Enum.GetValues<Searches>().Where(search => (work.Searches & search) != 0)
                .Select(search => (Cell)SnakeCase($"{search}")));
            json.Write("passes", (long)work.Passes);
            json.Write("points_reported", work.PointsReported);
            json.Write("points_scanned", work.PointsScanned);
            json.Write("hops_tested", work.HopsTested);
            json.Write("seconds", outcome.Elapsed.TotalSeconds);
            json.WriteEndObject();
        }
    }

    private static Cell Row(RouteStop stop) => stop.Id < 0 ? default(Cell) : stop.Id;

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private void WriteReason(Utf8JsonWriter json)
    {
        json.Write("reason", SnakeCase($"{outcome.Reason}"));
        json.Write("failed_end", outcome.FailedEnd is null ? default : Row(outcome.FailedEnd));
        if (outcome.Reason == NoRouteReason.InsideShape)
        {
            json.Write("obstacle", report.ObstacleTitle);
        }

        if (outcome.LeastTank is double tank)
        {
            json.Write("least_tank", report.CostUnit.FromEngine(tank));
        }
    }

    private void WriteRoute(Utf8JsonWriter json, Trip trip)
    {
        json.Write("distance", report.CostUnit.FromEngine(trip.Cost));
        json.Write("length", report.Unit.FromEngine(trip.Length));
        json.Write("hops", (long)trip.Hops.Length);
        json.WriteArray("route", trip.Stops.Select(Row));
        if (data.Names is not null)
        {
            json.WriteArray("names", trip.Stops.Select(stop => (Cell)(stop.Id < 0 ? null : data.Names[stop.Id])));
        }

        if (data.IsFilled)
        {
            json.WriteStartArray("points");
            foreach (RouteStop stop in trip.Stops)
            {
                json.WriteStartArray();
                Array.ForEach(stop.Point, json.WriteNumberValue);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        json.WriteArray("hop_lengths", trip.Hops.Select(report.Unit.FromEngine));
        json.WriteArray("links", trip.HopIsLink.Index().Where(hop => hop.Item).Select(hop => (Cell)(long)hop.Index));
        if (query.HasTank)
        {
            json.WriteArray("fuel", trip.Fuel.Select(report.CostUnit.FromEngine));
            json.WriteArray("refills", trip.Refills.Select(stop => (Cell)(long)stop));
            json.Write("least_fuel", report.CostUnit.FromEngine(trip.Fuel.Min()));
        }
    }
}
