using FastOracle.Cli.Arguments;
using FastOracle.Formats.Input;
using FastOracle.Formats.Plots;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Routes;

/// <summary>Sets the scene for --plot.</summary>
internal static class RoutePlot
{
    private const int ShadesOfCost = 4;

    public static void Write(
        string path,
        Dataset data,
        Searcher searcher,
        Query query,
        Outcome outcome,
        RouteReport report,
        List<Area> backdrop)
    {
        Marker Mark(RouteStop stop) => new(stop.Point, report.Name(stop));
        IEnumerable<long> Piece(RouteStop end, double firstHopRange)
        {
            double[] distances = new double[data.Rows];
            Query hops = query.HopsOnly with { FirstHopRange = firstHopRange };
            searcher.DistancesFrom(end.Place, query.Radius, distances, hops.Options("plotting"));
            return data.Ids.Where(id => double.IsFinite(distances[id]));
        }

        long[] off = query.SwitchedOff(data);
        MapItem[] map = [.. data.Map.Where(item => item.IsOn && (query.IgnoreLayers & (1u << item.Layer)) == 0)];
        string points = Text.Counted(data.Count, "point");
        var scene = new Scene(data.TryGetPoint, data.Rows, Mark(outcome.Start), Mark(outcome.Target))
        {
            Title =
                $"{Text.Shorten(report.Name(outcome.Start), 25)} to {Text.Shorten(report.Name(outcome.Target), 25)}: " +
                (outcome.Found ? report.Headline : "no route") +
                (outcome.Found && report.Cost is string cost ? $", cost {cost}" : ""),
            Subtitle = (data.IsFilled ? $"clearance {report.Unit.Show(query.Clearance)}; filled with " : "") +
                points + (query.Neighbors is long count ? $", {Text.Counted(count, "neighbour")}" : "") +
                (query.HasRadius && !data.IsFilled ? $", hops of at most {report.Unit.Show(query.Radius)}" : "") +
                (query.HasTank ? $", a tank of {report.CostUnit.Show(query.Tank)}" : "") +
                (outcome.LeastTank > query.Tank ? $"; it needs {report.CostUnit.Show(outcome.LeastTank.Value)}" : "") +
                (query.Smooth && outcome.Found ? ", smoothed" : "") +
                (report.HasGap ? $"; the gap needs {report.Unit.Show(outcome.Gap!.Radius)}" : "") +
                (data.Wraps ? "; hops may wrap round" : "") + (data.HasWeights ? "; drawn without weights" : ""),
            Unit = report.Unit.Name,
            SphereRadius = report.Unit.FromEngine(data.SphereRadius),
            Routes = [.. outcome.Trips.Select((trip, index) => new DrawnRoute(
                [.. trip.Stops.Select(stop => stop.Point)],
                trip.HopIsLink,
                query.WantsSeveral ? $"route {index + 1}: {report.Unit.Show(trip.Length)}" : "route"))],
            Seams = new(data.Periods),
            Stations = [.. query.Refill.Distinct().Except(off).Select(data.Point)],
            Refills = [.. outcome.Best.Refills.Select(stop => outcome.Best.Stops[stop].Point)],
            NamedStops = [.. outcome.Trips.SelectMany(trip => trip.Stops.Skip(1).SkipLast(1))
                .Where(stop => data.Names?[stop.Id] is [_, ..]).DistinctBy(stop => stop.Id).Select(Mark)],
            Areas = [.. backdrop, .. Areas(data, query, map).Select(area => area.Shape != ShapeKind.Ball ? area
                : area with { Numbers = [.. area.Numbers[..^1], report.Unit.FromEngine(area.Numbers[^1])] })],
            Links = [.. map.Where(item => item.Kind == MapItemKind.Link)
                .Select(link => new[] { data.Point(link.From), data.Point(link.To) })],
            Gap = report.HasGap ? [outcome.Gap!.From.Point, outcome.Gap.To.Point] : [],
            HidesPoints = data.IsFilled && outcome.Found,
            Highlights = data.IsFilled && outcome.Found ? []
                : outcome.Found || outcome.Gap?.Radius <= query.Radius
                ? outcome.Searched is null ? [] : [new Highlight(Shade.Searched, "searched", outcome.Searched)]
                :
                [
                    new Highlight(Shade.TargetPiece, "the target's piece", Piece(outcome.Target, 1)),
                    new Highlight(Shade.StartPiece, "the start's piece", Piece(outcome.Start, query.FirstHopRange)),
                ],
        };
        if (off.Length > 0)
        {
            scene = scene with { Highlights = [.. scene.Highlights, new(Shade.SwitchedOff, "switched off", off)] };
        }

        OutputFile.Write(path, file =>
        {
            using StreamWriter svg = RowWriter.TextOn(file);
            SvgPlot.Write(svg, scene);
        });
    }

    // The cells above each of some factors, which lie on top of one another, so that dearer cells are darker.
    private static IEnumerable<Area> Shades(MapItem grid)
    {
        double[] factors = grid.Factors.ToArray();
        double most = factors.Max();
        return Enumerable.Range(0, ShadesOfCost).Select(shade => Math.Pow(most, (double)shade / ShadesOfCost))
            .Select(floor => Array.ConvertAll(factors, factor => (byte)(factor > floor ? 1 : 0)))
            .Select(cells => new Area(Role.Zone, ShapeKind.Grid, grid.Numbers.ToArray(), cells));
    }

    private static IEnumerable<Area> Areas(Dataset data, Query query, MapItem[] map) =>
    [
        .. map.Where(item => !item.Factors.IsEmpty).SelectMany(Shades),
        .. map.Where(item => item.Kind != MapItemKind.Link && item.Factors.IsEmpty)
            .Select(item => new Area(
                item.Kind == MapItemKind.Zone ? Role.Zone : Role.Obstacle,
                item.Shape,
                item.Numbers.ToArray(),
                item.Cells)),
        .. query.Spheres.Chunk(data.Dimension + 1).Select(ball => new Area(Role.Obstacle, ShapeKind.Ball, ball)),
        .. query.Boxes.Chunk(2 * data.Dimension).Select(box => new Area(Role.Obstacle, ShapeKind.Box, box)),
    ];
}
