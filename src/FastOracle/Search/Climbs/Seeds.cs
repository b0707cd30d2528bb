using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search.Pointwise;
using FastOracle.Simd;

namespace FastOracle.Search.Climbs;

/// <summary>
/// Where the climbs of a request's ends start. A stored end is its own seed. The tables know nothing of a free end,
/// nor that a route's start pays no cost and may reach farther, so such ends have the points within a hop as seeds.
/// </summary>
internal sealed unsafe class Seeds(SearchContext context)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly HopFinder _finder = new(context);

    /// <summary>The seeds of some sources. With a veto, hops that it has not refused count.</summary>
    public Span<Seed> OfSources(in Ends ends, bool isFirstLeg, Arena arena)
    {
        var seeds = new NativeList<Seed>(arena);
        _finder.Begin(arena);
        for (int end = 0; end < ends.Count; end++)
        {
            int id = ends.IdAt(end);
            if (id >= 0)
            {
                seeds.Add(new(id, 0, end));
            }

            if (id >= 0 && _graph.Rules.Attributes.Costs[id] == 0 && (!isFirstLeg || _graph.Rules.FirstHopRange <= 1))
            {
                continue;
            }

            Stop from = ends.StopAt(end, context);
            foreach (Hop hop in _finder.From(_finder.AddEnd(from, isGoal: false), isFirstLeg))
            {
                if (_finder.StopAt(hop.Slot) is Stop to && (hop.IsLink || _graph.Judge(from, to) != Verdict.Refused))
                {
                    seeds.Add(new(to.Id, _graph.Rules.HopCost + hop.Cost, end));
                }
            }
        }

        return seeds.Span;
    }

    /// <summary>The seeds of some targets. Without tolls, a free one's cost only the travel to it.</summary>
    public Span<Seed> OfTargets(in Ends ends, Arena arena, bool withTolls = true)
    {
        var seeds = new NativeList<Seed>(arena);
        for (int end = 0; !ends.IsFree && end < ends.Count; end++)
        {
            seeds.Add(new(ends.IdAt(end), 0, end));
        }

        if (!ends.IsFree)
        {
            return seeds.Span;
        }

        Tree tree = context.Set.Tree;
        Stop to = ends.Only;
        var list = new NativeList<ChildRef>(arena);
        double limit = _metric.LooseLimit(_graph.MaxReach);
        double* squared = stackalloc double[Block.Size];
        tree.Kernels.FindNear(new(to.Point), limit, int.MaxValue, ref list, out Span<ChildRef> leaves);
        foreach (ChildRef leaf in leaves)
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            for (uint lanes = tree.Kernels.Within(block, to.Point, limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                var from = new Stop(block->Ids[lane], (*block)[lane]);
                double length = _metric.Length(squared[lane], from.Point, to.Point);
                if (length <= _graph.ForwardReach(from.Id) && !_graph.IsForbidden(from, to))
                {
                    double toll = withTolls ? _graph.Toll(from.Id, isStart: false) : 0;
                    seeds.Add(new(from.Id, toll + _graph.TravelCost(from.Point, to.Point, length), 0));
                }
            }
        }

        return seeds.Span;
    }
}
