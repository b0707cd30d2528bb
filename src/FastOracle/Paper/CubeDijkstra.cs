using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>
/// Dijkstra's search as the paper has it: a point's edges are found among the points of its own cube of side r, and of
/// the cubes that touch it. It is written to be read, not to be fast.
/// </summary>
internal sealed unsafe class CubeDijkstra(SearchContext context, Subgraph graph, Cells cubes) : ICellSearch
{
    private readonly Metric _metric = context.Set.Metric;
    private BinaryHeap<Keyed<int>> _queue;

    public double CellsPerRadius => 1 - Margins.CellSize;

    public void Run(Stop from, int targetId, int targetCell)
    {
        for (int cube = 0; cube < graph.Groups; cube++)
        {
            graph.Load(cube);
        }

        int source = graph.IndexOf(from.Id, cubes.CellOf(from.Point));
        int target = targetId == ICellSearch.Everywhere ? targetId : graph.IndexOf(targetId, targetCell);
        double limit = _metric.OuterLimit(context.Graph.Radius);
        _queue = new(context.Scratch);
        _queue.Push(new(graph.Labels[source] = 0, source));
        while (_queue.Count > 0 && _queue.Top.Value != target)
        {
            (double label, int u) = _queue.Pop();
            if (label == graph.Labels[u])
            {
                context.Counters.PointsScanned++;
                foreach (int cube in cubes.PatchOf(cubes.CellOf(graph[u])))
                {
                    Relax(u, cube, limit);
                }

                context.Counters.Poll();
            }
        }
    }

    private void Relax(int u, int cube, double limit)
    {
        double* labels = graph.Labels;
        for (int v = graph.StartOf(cube), end = graph.EndOf(cube); v < end; v++)
        {
            double squared = _metric.Squared(graph[u], graph[v]);
            if (squared <= limit && labels[u] + Math.Sqrt(squared) is double offer && offer < labels[v])
            {
                labels[v] = offer;
                graph.Parents[v] = u;
                _queue.Push(new(offer, v));
            }
        }

        context.Counters.HopsTested += graph.SizeOf(cube);
    }
}
