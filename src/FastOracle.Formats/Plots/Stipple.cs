using System.Text;

namespace FastOracle.Formats.Plots;

/// <summary>Draws any number of points in a bounded size: as dots if they are few, else as runs of cells.</summary>
internal sealed class Stipple
{
    private const int MostDots = 5000;
    private const int MostRuns = 14_000;

    private readonly Frame _frame;
    private readonly int[] _counts;

    public Stipple(Scene scene, Frame frame, IEnumerable<long> rows)
    {
        _frame = frame;
        _counts = new int[Frame.Width * frame.Height];
        double[] point = new double[scene.Dimension];
        foreach (long row in rows)
        {
            if (scene.Points(row, point) && frame.ToPixel(point) is var (x, y) && frame.Holds(x, y))
            {
                Shown++;
                _counts[((int)y * Frame.Width) + (int)x]++;
            }
        }
    }

    /// <summary>The points inside the frame.</summary>
    public long Shown { get; }

    /// <summary>The size of a dot, or 0 if there are too many points for dots.</summary>
    public int DotSize => Shown > MostDots ? 0 : Shown > 500 ? 4 : 7;

    /// <summary>Draws the points. Among cells, a second colour marks those that hold far more than most.</summary>
    public void Draw(TextWriter svg, int dotSize, string colour, string? denseColour = null)
    {
        if (dotSize > 0)
        {
            string dots = string.Concat(Enumerable.Range(0, _counts.Length).Where(at => _counts[at] > 0)
                .Select(at => $"M{at % Frame.Width}.5 {at / Frame.Width}.5h.01"));
            svg.WriteLine($"""<path stroke="{colour}" stroke-width="{dotSize}" stroke-linecap="round" d="{dots}"/>""");
            return;
        }

        foreach (int size in (int[])[2, 3, 4, 6])
        {
            int[] cells = Coarsen(size);
            int[] filled = [.. cells.Where(count => count > 0).Order()];
            (string all, int runs) = Runs(cells, size, 1);
            (string dense, int denseRuns) = denseColour is null || filled.Length == 0
                ? ("", 0)
                : Runs(cells, size, 4 + (2 * filled[filled.Length / 2]));
            if (runs + denseRuns <= MostRuns || size == 6)
            {
                svg.WriteLine($"""<g transform="scale({size})" shape-rendering="crispEdges">""");
                svg.WriteLine($"""<path stroke="{colour}" d="{all}"/>""");
                svg.WriteLine(denseRuns > 0 ? $"""<path stroke="{denseColour}" d="{dense}"/></g>""" : "</g>");
                return;
            }
        }
    }

    // A stroke for each run of cells that hold at least this many points.
    private static (string Path, int Runs) Runs(int[] cells, int size, int least)
    {
        var path = new StringBuilder();
        (int columns, int runs) = (Frame.Width / size, 0);
        for (int y = 0; y < cells.Length / columns; y++)
        {
            ReadOnlySpan<int> row = cells.AsSpan(y * columns, columns);
            for (int x = 0; row[x..].IndexOfAnyInRange(least, int.MaxValue) is >= 0 and int gap; runs++)
            {
                int length =
                    row[(x + gap)..].IndexOfAnyInRange(0, least - 1) is >= 0 and int end ? end : columns - x - gap;
                path.Append(x == 0 ? $"M{gap} {y}.5h{length}" : $"m{gap} 0h{length}");
                x += gap + length;
            }
        }

        return (path.ToString(), runs);
    }

    private int[] Coarsen(int size)
    {
        int[] cells = new int[Frame.Width / size * (_frame.Height / size)];
        for (int at = 0; at < _counts.Length; at++)
        {
            cells[(at / Frame.Width / size * (Frame.Width / size)) + (at % Frame.Width / size)] += _counts[at];
        }

        return cells;
    }
}
