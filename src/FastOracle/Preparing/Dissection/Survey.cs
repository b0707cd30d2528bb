using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Preparing.Dissection;

/// <summary>
/// What the surroundings of a few points tell about a hierarchy, before any hop is listed. Its figures are fits to
/// built ones.
/// </summary>
/// <param name="Neighbours">The mean number of points within a hop of one.</param>
/// <param name="Pays">The separators will be small: the points are sparse somewhere, and do not fill a volume.</param>
/// <param name="NearObstacles">The share of blocks that have an obstacle within reach.</param>
/// <param name="IsOpenLattice">Nearly all points have as many neighbours as any, so no cut finds a thin place.</param>
internal readonly unsafe record struct Survey(double Neighbours, bool Pays, double NearObstacles, bool IsOpenLattice)
{
    private const int Samples = 128;

    /// <summary>So many hops out, a surface has 9 times the points and a volume 27. This is between them.</summary>
    private const int HopsOut = 3;
    private const double MostGrowth = 15;

    /// <summary>Cuts pass where points are sparse. A quarter of them must have at most so many neighbours.</summary>
    private const int MostSparseNeighbours = 40;

    /// <summary>Counting stops at so many blocks around a point, which then has too many neighbours anyway.</summary>
    private const int MostBlocks = 1024;

    /// <summary>Up to one point in so many of an open lattice lies at an edge, or near an obstacle.</summary>
    private const int EdgeShare = 8;

    /// <summary>An open lattice takes so many times the memory of random points with as many neighbours.</summary>
    private const double LatticeFactor = 2.5;

    /// <summary>About the memory for each point. Cuts that can follow obstacles save up to a third.</summary>
    public double BytesOfPoint => (50 + (30 * Neighbours)) * (IsOpenLattice ? LatticeFactor : 1 - (NearObstacles / 3));

    /// <summary>About the time of building for each point, as the hops that a search tests in it.</summary>
    public double WorkOfPoint => 200 + (80 * Neighbours);

    public static Survey Of(SearchContext context)
    {
        (PointSet set, HopGraph graph) = (context.Set, context.Graph);
        Arena arena = context.FreshScratch();
        var list = new NativeList<ChildRef>(arena);
        Span<int> near = stackalloc int[Samples];
        (long sum, long wide, int count, int nearObstacles) = (0, 0, 0, 0);
        for (int i = 0; i < Samples; i++)
        {
            int slot = Block.SlotOf((int)((long)i * set.Tree.Blocks.Count / Samples), i % (Block.Size / 2));
            if (set.Tree.IdAt(slot) is not Block.NoId and int id)
            {
                double reach = Math.Min(graph.MaxReach, graph.Rules.Neighbourhoods?.Radii[slot] ?? graph.MaxReach);
                sum += near[count++] = CountWithin(set, id, reach, ref list);
                wide += near[count - 1] <= MostSparseNeighbours ? CountWithin(set, id, HopsOut * reach, ref list) : 0;
                Block* block = set.Tree.BlockAt(Block.NumberOf(slot));
                bool isClear = !graph.HasObstacles || graph.Survey(block, reach, withZones: false, arena).IsEmpty;
                nearObstacles += isClear ? 0 : 1;
            }
        }

        near = near[..count];
        near.SortAscending();
        long sparse = 0;
        foreach (int neighbours in near)
        {
            sparse += neighbours <= MostSparseNeighbours ? neighbours + 1 : 0;
        }

        // Along a line there are as many times the points as there are hops out, and every cut is small.
        bool isOpenLattice = count > 0 && near[count / EdgeShare] == near[^1] && nearObstacles * EdgeShare < count
            && wide > (HopsOut + 1) * sparse;
        return new(
            (double)sum / Math.Max(count, 1),
            count > 0 && near[count / 4] <= MostSparseNeighbours && wide <= MostGrowth * sparse,
            (double)nearObstacles / Math.Max(count, 1),
            isOpenLattice);
    }

    private static int CountWithin(PointSet set, int id, double reach, ref NativeList<ChildRef> list)
    {
        Tree tree = set.Tree;
        var point = new Box(set.PointOf(id));
        double limit = set.Metric.LooseLimit(reach);
        if (!tree.Kernels.FindNear(point, limit, MostBlocks, ref list, out Span<ChildRef> leaves))
        {
            return MostBlocks * Block.Size / 2;
        }

        int count = -1;
        foreach (ChildRef leaf in leaves)
        {
            count += BitOperations.PopCount(
                tree.Kernels.Near(tree.BlockAt(tree.ChildAt(leaf)), point, limit) & tree.LanesAt(leaf));
        }

        return count;
    }
}
