using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>
/// Wang and Xue's search, from "Near-Optimal Algorithms for Shortest Paths in Weighted Unit-Disk Graphs". Cells are at
/// most a radius across, so once a cell holds the least live label, the stop before each of its points has its final
/// label already, and the whole cell can be settled at once. <see cref="Needles"/> stand in for their Voronoi diagrams.
/// </summary>
internal sealed unsafe class WangXue(SearchContext context, Subgraph graph, Cells cells, Needles needles) : ICellSearch
{
    private const double Retired = -1;

    public double CellsPerRadius { get; } = Math.Sqrt(context.Set.Metric.Dimension) * (1 + Margins.CellSize);

    public void Run(Stop from, int targetId, int targetCell)
    {
        double* least = context.Scratch.Allocate(graph.Groups, double.PositiveInfinity);
        var queue = new BinaryHeap<Keyed<int>>(context.Scratch);
        int first = cells.CellOf(from.Point);
        needles.Begin(from, first);
        queue.Push(new(least[first] = 0, first));
        for (int settled = 0; queue.Count > 0;)
        {
            int cell = queue.Pop().Value;
            if (least[cell] == Retired)
            {
                continue;
            }

            ReadOnlySpan<int> patch = cells.PatchOf(cell);
            foreach (int other in patch)
            {
                if (least[other] is not (Retired or double.PositiveInfinity))
                {
                    needles.Offer(other, cell);
                }
            }

            least[cell] = Retired;
            settled += graph.SizeOf(cell);
            context.Counters.PointsScanned += graph.SizeOf(cell);
            if (cell == targetCell)
            {
                return;
            }

            if (targetId == ICellSearch.Everywhere)
            {
                context.Counters.Fraction = (double)settled / graph.Count;
            }

            foreach (int other in patch)
            {
                if (least[other] != Retired && needles.Offer(cell, other) is double label && label < least[other])
                {
                    queue.Push(new(least[other] = label, other));
                }
            }
        }
    }
}
