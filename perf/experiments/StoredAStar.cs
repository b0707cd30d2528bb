namespace FastOracle.Experiments;

/// <summary>
/// Sedgewick and Vitter's A*, over stored lists of neighbours. The whole graph would not fit in memory, so a first run
/// of a pair makes the lists that it needs, and a second run of the same pair finds them ready.
/// </summary>
internal sealed class StoredAStar(Cloud cloud, double radius)
{
    private readonly Edge[]?[] _edges = new Edge[cloud.Count][];
    private readonly double[] _labels = [.. Enumerable.Repeat(double.PositiveInfinity, cloud.Count)];
    private readonly PriorityQueue<(int Id, double Label), double> _queue = new();
    private readonly List<int> _reached = [];
    private Pair _pair;

    public double Distance(Pair pair)
    {
        foreach (int id in _reached)
        {
            (_labels[id], _edges[id]) = (double.PositiveInfinity, pair == _pair ? _edges[id] : null);
        }

        _pair = pair;
        _reached.Clear();
        _queue.Clear();
        Reach(pair.From, 0);
        while (_queue.TryDequeue(out (int Id, double Label) top, out _) && top.Id != pair.To)
        {
            foreach (Edge edge in top.Label == _labels[top.Id] ? _edges[top.Id] ??= EdgesOf(top.Id) : [])
            {
                if (top.Label + edge.Length < _labels[edge.To])
                {
                    Reach(edge.To, top.Label + edge.Length);
                }
            }
        }

        return _labels[pair.To];
    }

    private void Reach(int id, double label)
    {
        if (double.IsPositiveInfinity(_labels[id]))
        {
            _reached.Add(id);
        }

        double squared = 0;
        for (int axis = 0, d = cloud.Dimension; axis < d; axis++)
        {
            double step = cloud.Coordinates[(id * d) + axis] - cloud.Coordinates[(_pair.To * d) + axis];
            squared += step * step;
        }

        _labels[id] = label;
        _queue.Enqueue((id, label), label + Math.Sqrt(squared));
    }

    private Edge[] EdgesOf(int id)
    {
        PointList near = cloud.Searcher.Within(cloud.Coordinates.AsSpan(id * cloud.Dimension, cloud.Dimension), radius);
        var edges = new Edge[near.Ids.Length];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = new((int)near.Ids[i], near.Distances[i]);
        }

        return edges;
    }

    private readonly record struct Edge(int To, double Length);
}
