using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FastOracle.Experiments;

/// <summary>One plot. Measurements are marked lines, and theory is dashed.</summary>
internal sealed class Panel
{
    private const int Width = 330;
    private const int Height = 380;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000"];
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private readonly PlotModel _model;

    public Panel(string title, string x, string y, bool isLinearX = false)
    {
        _model = new()
        {
            Title = title,
            TitleFontSize = 14,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotMargins = new(72, 0, 8, 50),
        };
        _model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendMargin = 0,
            LegendLineSpacing = 5,
        });
        Axis across = isLinearX ? new LinearAxis { MinimumMajorStep = 1 } : new LogarithmicAxis();
        _model.Axes.Add(Style(across, AxisPosition.Bottom, x));
        _model.Axes.Add(Style(new LogarithmicAxis(), AxisPosition.Left, y));
    }

    public static string SideBySide(IReadOnlyList<Panel> panels)
    {
        IEnumerable<string> parts = panels.Select((panel, i) =>
            $"<g transform=\"translate({i * Width})\">{panel.ToSvg()}</g>\n");
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{panels.Count * Width}\" height=\"{Height}\">\n"
            + $"<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{string.Concat(parts)}</svg>\n";
    }

    public void Measured(string name, int style, IEnumerable<(double X, double Y)> points) =>
        Add(new() { Title = name, MarkerType = Markers[style], MarkerSize = 3 }, style, points);

    public void Theory(string name, int style, IEnumerable<(double X, double Y)> points) =>
        Add(new() { Title = name, LineStyle = LineStyle.Dash }, style, points);

    private static Axis Style(Axis axis, AxisPosition position, string title)
    {
        (axis.Position, axis.Title, axis.MajorGridlineStyle) = (position, title, LineStyle.Solid);
        (axis.MinimumPadding, axis.MaximumPadding, axis.MinorTickSize) = (0.05, 0.05, 0);
        (axis.IntervalLength, axis.AxisTitleDistance) = position == AxisPosition.Left ? (28, 22) : (45, 8);
        axis.LabelFormatter = value => value is >= 0.01 and < 10_000 ? $"{value:0.###}" : $"{value:0.#e0}";
        return axis;
    }

    private void Add(LineSeries series, int style, IEnumerable<(double X, double Y)> points)
    {
        series.Color = series.MarkerFill = OxyColor.Parse(Colours[style]);
        series.StrokeThickness = 1.5;
        series.Points.AddRange(points.Where(point => point.Y > 0).Select(point => new DataPoint(point.X, point.Y)));
        _model.Series.Add(series);
    }

    // Clipping goes, as the panels' names for it would clash, and a reader's font may be wider than the one measured.
    private string ToSvg()
    {
        var exporter = new SvgExporter { Width = Width, Height = Height, UseVerticalTextAlignmentWorkaround = true };
        string svg = exporter.ExportToString(_model);
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..];
        return Regex.Replace(svg, @"\s*<defs>.*?</defs>| clip-path=""[^""]*""", "", RegexOptions.Singleline);
    }
}
