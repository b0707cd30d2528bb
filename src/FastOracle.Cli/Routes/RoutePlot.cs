using FastOracle.Cli.Arguments;
using FastOracle.Formats.Input;
using FastOracle.Formats.Plots;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Routes;

/// <summary>Sets the scene for --plot.</summary>
internal static class RoutePlot
{
    public static void Write(
        string path, Dataset data, Searcher searcher, Query query, Outcome outcome, RouteReport report)
    {
        Marker Mark(RouteStop stop) => new(stop.Point, report.Name(stop));
        IEnumerable<long> Piece(RouteStop end, double firstHopRange)
        {
            double[] distances = new double[data.Rows];
            Query hops = query.HopsOnly with { FirstHopRange = firstHopRange };
            searcher.DistancesFrom(end.Place, query.Radius, distances, hops.Options("plotting"));
            return data.Ids.Where(id => double.IsFinite(distances[id]));
        }

        string points = Text.Counted(data.Count, "point");
        var scene = new Scene(data.TryGetPoint, data.Rows, Mark(outcome.Start), Mark(outcome.Target))
        {
            Title =
                $"{Text.Shorten(report.Name(outcome.Start), 25)} to {Text.Shorten(report.Name(outcome.Target), 25)}: " +
                (outcome.Found ? report.Headline : "no route"),
            Subtitle = $"{points}, hops of at most {report.Unit.Show(query.Radius)}" +
                (report.HasGap ? $"; the gap needs {report.Unit.Show(outcome.Gap!.Radius)}" : ""),
            Unit = report.Unit.Name,
            SphereRadius = report.Unit.FromEngine(data.SphereRadius),
            Route = [.. outcome.Stops.Select(stop => stop.Point)],
            Gap = report.HasGap ? [outcome.Gap!.From.Point, outcome.Gap.To.Point] : [],
            Highlights = outcome.Found || outcome.Gap?.Radius <= query.Radius
                ? [new Highlight(Shade.Searched, "searched", outcome.Searched)]
                :
                [
                    new Highlight(Shade.TargetPiece, "the target's piece", Piece(outcome.Target, 1)),
                    new Highlight(Shade.StartPiece, "the start's piece", Piece(outcome.Start, query.FirstHopRange)),
                ],
        };
        OutputFile.Write(path, file =>
        {
            using StreamWriter svg = RowWriter.TextOn(file);
            SvgPlot.Write(svg, scene);
        });
    }
}
