using System.Globalization;
using System.Security;
using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Plots;

/// <summary>Draws a scene as SVG. Its points take a few hundred kilobytes at most, however many there are.</summary>
internal sealed class SvgPlot
{
    private const int Margin = 20;
    private const int Top = 68;
    private const string Ink = "#1f2933";
    private const string Faint = "#616e7c";
    private const string PointColour = "#c3ccd6";
    private const string RouteColour = "#d1261f";
    private const string LinkColour = "#7b3fb5";
    private const string ObstacleColour = "#52606d";
    private const string ZoneColour = "#3f9142";
    private const string BackdropColour = "#c9b98f";
    private const string StationColour = "#0b7a75";
    private const string Dotted = """ stroke-dasharray="0.1 6" stroke-linecap="round" """;
    private const int LegendLine = 22;
    private const int MostNamedStops = 200;
    private const int MostStopsMarked = 60;
    private const int MostStations = 2000;

    /// <summary>The routes take these in turn, and the legend names as many.</summary>
    private static readonly string[] RouteColours =
        [RouteColour, "#1565c0", "#2e7d32", "#8e24aa", "#ef6c00", "#00838f"];

    private readonly TextWriter _svg;
    private readonly Scene _scene;
    private readonly Projection _projection;
    private readonly Frame _frame;
    private readonly List<(double Left, double Right, double Y)> _labels = [];

    private SvgPlot(TextWriter svg, Scene scene)
    {
        (_svg, _scene) = (svg, scene);
        _projection = Projection.For(scene);
        _frame = new Frame(scene, _projection);
    }

    public static void Write(TextWriter svg, Scene scene) => new SvgPlot(svg, scene).Write();

    private static string Colour(Shade shade) => shade switch
    {
        Shade.Searched => "#f5c26b",
        Shade.StartPiece => "#5b9bd5",
        Shade.SwitchedOff => "#5c3d2e",
        _ => "#e69f00",
    };

    private static (string Colour, double Opacity) Style(Role role) => role switch
    {
        Role.Backdrop => (BackdropColour, 0.2),
        Role.Zone => (ZoneColour, 0.25),
        _ => (ObstacleColour, 0.6),
    };

    private static string Diamond(double x, double y, int size, string fill) =>
        $"""<path d="M{Pixels(x - size)} {Pixels(y)}l{size} {-size} {size} {size} {-size} {size}z" """ +
        $"""fill="{fill}" stroke="{StationColour}"/>""";

    private static string Station(double x, double y) => Diamond(x, y, 4, "#fff");

    private static string Refill(double x, double y) => Diamond(x, y, 7, StationColour);

    private static string Escape(string text) => SecurityElement.Escape(Text.Printable(text));

    private static string Pixels(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static IEnumerable<long> UpTo(long count)
    {
        for (long row = 0; row < count; row++)
        {
            yield return row;
        }
    }

    private void Write()
    {
        (string legend, int legendBottom) = Legend(_frame.Height + 24);
        (int width, int height) = (Frame.Width + (2 * Margin), Top + legendBottom + 52);
        _svg.WriteLine($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
             font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{Ink}">
            <title>{Escape(_scene.Title)}</title>
            <rect width="{width}" height="{height}" fill="#fff"/>
            <text x="{Margin}" y="32" font-size="18" font-weight="bold">{Escape(_scene.Title)}</text>
            <text x="{Margin}" y="53" fill="{Faint}">{Escape(_scene.Subtitle)}</text>
            <clipPath id="frame"><rect width="{Frame.Width}" height="{_frame.Height}"/></clipPath>
            <g transform="translate({Margin} {Top})">
            <g clip-path="url(#frame)" fill="none" stroke-linejoin="round">
            """);
        DrawAreas(Role.Backdrop);
        DrawPoints();
        DrawAreas(Role.Zone);
        DrawAreas(Role.Obstacle);
        DrawLinks();
        DrawStations(_scene.Stations, Station);
        foreach ((int index, DrawnRoute route) in _scene.Routes.Index().Reverse())
        {
            DrawRoute(route, RouteColours[index % RouteColours.Length]);
        }

        DrawStations(_scene.Refills, Refill);
        DrawGap();
        _svg.WriteLine($"""</g><rect width="{Frame.Width}" height="{_frame.Height}" fill="none" stroke="#d9dee4"/>""");
        DrawEnd(_scene.Start, _scene.Target, "#fff");
        DrawEnd(_scene.Target, _scene.Start, Ink);
        DrawNames();
        _svg.Write(legend);
        DrawScale(legendBottom + 30);
        _svg.WriteLine("</g></svg>");
    }

    private void DrawPoints()
    {
        string lines = string.Concat(_projection.Graticule(Frame.Width / _frame.Scale).Select(line => Path(line, 200)));
        if (lines.Length > 0)
        {
            _svg.WriteLine($"""<path stroke="#e8ecf0" d="{lines}"/>""");
        }

        var points = new Stipple(_scene, _frame, UpTo(_scene.HidesPoints ? 0 : _scene.Rows));
        points.Draw(_svg, points.DotSize, PointColour, "#9aa7b5");
        foreach (Highlight highlight in _scene.Highlights)
        {
            new Stipple(_scene, _frame, highlight.Rows).Draw(_svg, points.DotSize, Colour(highlight.Shade));
        }
    }

    private void DrawAreas(Role role)
    {
        var outlines = new Outlines(_scene, _projection, _frame);
        if (_scene.Areas.Where(area => area.Role == role).ToArray() is [_, ..] areas)
        {
            (string colour, double opacity) = Style(role);
            _svg.WriteLine(
                $"""<g fill="{colour}" fill-opacity="{opacity}" fill-rule="evenodd" stroke="{colour}">""");
            foreach (Area area in areas.SelectMany(area => area.Parts))
            {
                string rings = string.Concat(outlines.Of(area).Select(r => Path(r, double.PositiveInfinity) + "Z"));
                string style = area.Shape == ShapeKind.Grid ? """stroke="none" shape-rendering="crispEdges" """ : "";
                _svg.Write(rings.Length == 0 ? "" : $"<path {style}d=\"{rings}\"/>\n");
            }

            _svg.WriteLine("</g>");
        }
    }

    private void DrawLinks()
    {
        if (_scene.Links.Count == 0)
        {
            return;
        }

        _svg.WriteLine($"""
            <marker id="head" orient="auto" markerWidth="8" markerHeight="6" refX="11" refY="3">
            <path d="M0 0L8 3L0 6Z" fill="{LinkColour}"/></marker>
            <g stroke="{LinkColour}" stroke-width="1.5" marker-end="url(#head)">
            """);
        foreach (double[][] ends in _scene.Links)
        {
            (double X, double Y)[] pixels = [.. _projection.Trace(ends).Select(point => _frame.ToPixel(point))];
            _svg.Write(_frame.Overlaps(pixels) ? $"<path d=\"{Path(pixels, double.PositiveInfinity)}\"/>\n" : "");
        }

        _svg.WriteLine("</g>");
    }

    private void DrawRoute(DrawnRoute route, string colour)
    {
        bool IsLink(int hop) => hop < route.HopIsLink.Count && route.HopIsLink[hop];
        for (int start = 0, end = 1; end < route.Stops.Count; end++)
        {
            if (end + 1 == route.Stops.Count || IsLink(end) != IsLink(start))
            {
                double[][] stops = [.. route.Stops.Take(start..(end + 1))];
                string style = IsLink(start) ? $"stroke-width=\"4\"{Dotted}" : """stroke-width="2.5" """;
                string path = Hops(stops);
                _svg.WriteLine($"""<path stroke="{colour}" {style}d="{path}"/>""");
                start = end;
            }
        }

        foreach (double[] stop in route.Stops.Count <= MostStopsMarked ? route.Stops : [])
        {
            _svg.WriteLine($"""<circle {Centre(stop)} r="3" fill="{colour}"/>""");
        }
    }

    // Of very many in view, an even share is drawn.
    private void DrawStations(IReadOnlyList<double[]> stations, Func<double, double, string> symbol)
    {
        (double X, double Y)[] pixels =
            [.. stations.Select(station => _frame.ToPixel(station)).Where(at => _frame.Holds(at.X, at.Y))];
        for (int i = 0; i < pixels.Length; i += 1 + (pixels.Length / MostStations))
        {
            _svg.WriteLine(symbol(pixels[i].X, pixels[i].Y));
        }
    }

    private void DrawGap()
    {
        if (_scene.Gap.Count > 0)
        {
            string path = Hops(_scene.Gap);
            _svg.WriteLine($"""<path stroke="{RouteColour}" stroke-width="2.5" stroke-dasharray="5 3" d="{path}"/>""");
            foreach (double[] end in _scene.Gap)
            {
                _svg.WriteLine($"""<circle {Centre(end)} r="8" stroke="{RouteColour}" stroke-width="1.5"/>""");
            }
        }
    }

    // The label goes on the side away from the other end, unless the frame's edge is in the way.
    private void DrawEnd(Marker end, Marker other, string fill)
    {
        (double x, double y) = _frame.ToPixel(end.Point);
        string label = Text.Shorten(end.Label, 30);
        double room = 14 + (8.5 * label.Length);
        bool left = x > Frame.Width - room || (x > room && x < _frame.ToPixel(other.Point).X);
        (x, y) = (left ? x - 11 : x + 11, Math.Clamp(y + 5, 14, _frame.Height - 4));
        _svg.WriteLine($"""<circle {Centre(end.Point)} r="5.5" fill="{fill}" stroke="{Ink}" stroke-width="2"/>""");
        DrawLabel(label, x, y, $"text-anchor=\"{(left ? "end" : "start")}\" font-weight=\"bold\"");
        _labels.Add(left ? (x - room, x + 18, y) : (x - 18, x + room, y));
    }

    // A name goes to the right of its stop, clear of the route. One that would cover another is left out.
    private void DrawNames()
    {
        foreach (Marker stop in _scene.NamedStops.Count <= MostNamedStops ? _scene.NamedStops : [])
        {
            string label = Text.Shorten(stop.Label, 30);
            (double x, double y) = _frame.ToPixel(stop.Point);
            bool routeRises = _scene.Routes.SelectMany(route => route.Stops.Zip(route.Stops.Skip(1)))
                .Where(hop => hop.First == stop.Point || hop.Second == stop.Point)
                .Select(hop => _frame.ToPixel(hop.First == stop.Point ? hop.Second : hop.First))
                .Any(neighbour => neighbour.X > x && neighbour.Y < y);
            (double left, double right) = (x + 6, x + 12 + (6.5 * label.Length));
            double baseline = routeRises ? y + 14 : y - 6;
            if (_frame.Holds(right, baseline - 11) && _frame.Holds(left, baseline) && !_labels.Exists(other =>
                other.Left < right && left < other.Right && Math.Abs(other.Y - baseline) < 14))
            {
                DrawLabel(label, left, baseline, "font-size=\"11\"");
                _labels.Add((left, right, baseline));
            }
        }
    }

    private void DrawLabel(string label, double x, double y, string style)
    {
        string text = $"""x="{Pixels(x)}" y="{Pixels(y)}" {style}>{Escape(label)}</text>""";
        _svg.WriteLine($"""<text stroke="#fff" stroke-width="4" stroke-linejoin="round" {text}<text {text}""");
    }

    private (string Svg, int Bottom) Legend(int y)
    {
        static string Square(string colour) => $"""<rect x="3" y="-10" width="12" height="12" fill="{colour}"/>""";
        static string Line(string more) => $"""<path d="M0-4h18" stroke="{RouteColour}" stroke-width="2.5"{more}/>""";
        static string Ring(string fill) =>
            $"""<circle cx="9" cy="-4" r="5" fill="{fill}" stroke="{Ink}" stroke-width="2"/>""";
        (string Symbol, string? Caption)[] entries =
        [
            (Square(PointColour), _scene.HidesPoints ? null : "points"),
            .. _scene.Highlights.Select(highlight => (Square(Colour(highlight.Shade)), (string?)highlight.Caption)),
            (Square(ObstacleColour), _scene.Areas.Any(area => area.Role == Role.Obstacle) ? "obstacle" : null),
            (Square(ZoneColour + "60"), _scene.Areas.Any(area => area.Role == Role.Zone) ? "zone" : null),
            (Line("").Replace(RouteColour, LinkColour), _scene.Links.Count > 0 ? "link" : null),
            (Line(Dotted), _scene.Routes.Any(route => route.HopIsLink.Contains(true)) ? "by link" : null),
            .. _scene.Routes.Zip(RouteColours, (route, colour) =>
                (Line("").Replace(RouteColour, colour), route.Stops.Count > 1 ? Escape(route.Caption) : null)),
            (Station(9, -4), _scene.Stations.Count > 0 ? "station" : null),
            (Refill(9, -4), _scene.Refills.Count > 0 ? "refill" : null),
            (Line(" stroke-dasharray=\"5 3\""), _scene.Gap.Count > 0 ? "gap" : null),
            (Ring("#fff"), "start"),
            (Ring(Ink), "target"),
        ];
        (int x, var legend) = (0, new StringWriter { NewLine = "\n" });
        foreach ((string symbol, string? caption) in entries)
        {
            if (caption is not null)
            {
                int width = 44 + (int)(6.6 * caption.Length);
                (x, y) = x + width > Frame.Width + Margin ? (0, y + LegendLine) : (x, y);
                legend.WriteLine($"""<g transform="translate({x} {y})">{symbol}<text x="23">{caption}</text></g>""");
                x += width;
            }
        }

        return (legend.ToString(), y);
    }

    private void DrawScale(int y)
    {
        double most = 180 / _frame.Scale;
        double power = Math.Pow(10, Math.Floor(Math.Log10(most)));
        double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
        double pixels = length * _frame.Scale;
        string label = $"{length.ToString("G7", CultureInfo.InvariantCulture)} {_scene.Unit}".TrimEnd();
        _svg.WriteLine($"""
            <path d="M3 {y - 8}v6h{Pixels(pixels)}v-6" fill="none" stroke="{Ink}" stroke-width="1.5"/>
            <text x="{Pixels(pixels + 11)}" y="{y}">{Escape(label)}</text>
            <text x="{Frame.Width}" y="{y}" text-anchor="end" fill="{Faint}">{_projection.Caption}</text>
            """);
    }

    private string Centre(double[] point)
    {
        (double x, double y) = _frame.ToPixel(point);
        return $"cx=\"{Pixels(x)}\" cy=\"{Pixels(y)}\"";
    }

    private string Hops(IReadOnlyList<double[]> stops) =>
        string.Concat(_scene.Seams.Cut(stops).Select(line => Path(_projection.Trace(line), double.PositiveInfinity)));

    private string Path(IEnumerable<double[]> points, double longestStroke) =>
        Path([.. points.Select(point => _frame.ToPixel(point))], longestStroke);

    // Leaves out points that lie too close to the last to show, and lifts the pen over any longer jump.
    private static string Path((double X, double Y)[] pixels, double longestStroke)
    {
        double length = pixels.Zip(pixels.Skip(1), (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y)).Sum();
        double shortestStroke = pixels.Length > 8000 ? Math.Max(1, length / 8000) : 1;
        var path = new StringBuilder();
        (double X, double Y) last = default;
        for (int i = 0; i < pixels.Length; i++)
        {
            double stroke = double.Hypot(pixels[i].X - last.X, pixels[i].Y - last.Y);
            if (i == 0 || i == pixels.Length - 1 || stroke >= shortestStroke)
            {
                last = pixels[i];
                path.Append(i == 0 || stroke > longestStroke ? 'M' : ' ').Append(Pixels(last.X) + " " + Pixels(last.Y));
            }
        }

        return path.ToString();
    }
}
