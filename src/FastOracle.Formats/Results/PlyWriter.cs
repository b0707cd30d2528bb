using FastOracle.Formats.Input;

namespace FastOracle.Formats.Results;

/// <summary>
/// PLY in text: a vertex for each row, and an edge for each hop of a route that does not wrap round. PLY holds no text,
/// so names are left out, and an empty cell is -1. The rows are held, since the header counts them.
/// </summary>
internal sealed class PlyWriter(Stream output, string[] columns, Layer layer) : RowWriter
{
    private readonly ReadBuffer<double> _numbers = new();
    private readonly bool[] _isReal = new bool[columns.Length];

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        Span<double> numbers = _numbers.Append(row.Length);
        for (int i = 0; i < row.Length; i++)
        {
            _isReal[i] |= row[i].Real is not null;
            numbers[i] = row[i].Real ?? row[i].Whole ?? -1;
        }
    }

    public override void Flush()
    {
    }

    public override void Finish()
    {
        int rows = _numbers.Count / columns.Length;
        int[] hops = [.. layer.Routes.SelectMany(HasEdges).Index().Where(row => row.Item).Select(row => row.Index)];
        int[] others = [.. Enumerable.Range(0, columns.Length)
            .Where(i => columns[i] != "name" && (layer.SphereRadius > 0 || !layer.Position.Contains(i)))];
        using StreamWriter text = TextOn(output);
        text.WriteLine($"ply\nformat ascii 1.0\nelement vertex {rows}");
        text.WriteLine("property double x\nproperty double y\nproperty double z");
        Array.ForEach(others, i => text.WriteLine($"property {(_isReal[i] ? "double" : "int")} {columns[i]}"));
        text.Write(hops is [] ? "" : $"element edge {hops.Length}\nproperty int vertex1\nproperty int vertex2\n");
        text.WriteLine("end_header");
        for (int row = 0; row < rows; row++)
        {
            double[] numbers = [.. _numbers.Span.Slice(row * columns.Length, columns.Length)];
            text.WriteLine(string.Join(' ', Place(numbers).Concat(others.Select(i => numbers[i])).Select(Text.Number)));
        }

        foreach (int hop in hops)
        {
            text.WriteLine($"{hop} {hop + 1}");
        }
    }

    public override void Dispose() => _numbers.Dispose();

    // For each stop, whether an edge leads on to the next row.
    private static IEnumerable<bool> HasEdges(RouteLine route) => route.Stops.Select((stop, i) =>
        i + 1 < route.Stops.Count && route.Seams?.AreCrossed(stop, route.Stops[i + 1]) != true);

    // Points on a globe are shown on it, in space.
    private double[] Place(double[] row)
    {
        if (layer.SphereRadius == 0)
        {
            return [.. layer.Position.Select(column => row[column]).Concat([0, 0]).Take(3)];
        }

        (double x, double y, double z) =
            Direction.Of(row[layer.Position[1]], row[layer.Position[0]]) * layer.SphereRadius;
        return [x, y, z];
    }
}
