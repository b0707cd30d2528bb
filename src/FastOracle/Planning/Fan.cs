using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Planning;

/// <summary>Searches with many ends: to every point, to several, to the nearest, or within a limit.</summary>
internal sealed unsafe class Fan(Planner planner)
{
    private readonly Workspace _space = planner.Space;

    /// <summary>The distance to every id and, if there is room for them, the predecessors.</summary>
    public void ToAll(Stop from, Span<double> distances, Span<long> predecessors)
    {
        if (planner.Paper.TryToAll(from, distances, predecessors))
        {
            return;
        }

        BlockSearch blocks = planner.Blocks;
        blocks.Begin(planner.Settings.Limit);
        blocks.AddSource(from);
        RunToEnd();
        distances.Fill(double.PositiveInfinity);
        predecessors.Fill(-1);
        for (int index = 0; index < blocks.TileCount; index++)
        {
            Tile* tile = blocks.TileAt(index);
            for (uint lanes = Reached(tile); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                distances[tile->Block->Ids[lane]] = tile->CostAt(lane);
                if (!predecessors.IsEmpty)
                {
                    predecessors[tile->Block->Ids[lane]] = blocks.PredecessorOf(tile, lane);
                }
            }
        }
    }

    /// <summary>Every point within the limit of the nearest source, in no order.</summary>
    public Span<Hit> Within(ReadOnlySpan<long> sources)
    {
        BlockSearch blocks = planner.Blocks;
        blocks.Begin(planner.Settings.Limit);
        AddSources(sources);
        RunToEnd();
        var hits = new NativeList<Hit>(_space.Scratch);
        hits.Room((long)blocks.TileCount * Block.Size);
        for (int index = 0; index < blocks.TileCount; index++)
        {
            Tile* tile = blocks.TileAt(index);
            for (uint lanes = Reached(tile); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                hits.Add(new(tile->CostAt(lane), tile->Block->Ids[lane], blocks.PredecessorOf(tile, lane)));
            }
        }

        return hits.Span;
    }

    /// <summary>The best route from any source to any target.</summary>
    public Outcome ToNearest(ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        (BlockSearch blocks, Settings settings) = (planner.Blocks, planner.Settings);
        blocks.Begin(settings.Limit);
        bool isAimed = settings.Method != Method.Dijkstra;
        for (int i = 0; isAimed && i < targets.Length; i++)
        {
            blocks.AimAt(_space.Set.PointOf((int)targets[i]), settings.Tolerance);
        }

        foreach (long target in targets)
        {
            blocks.AddGoal(_space.StopAt((int)target));
        }

        AddSources(targets.IsEmpty ? [] : sources);
        RunToEnd();
        if (blocks.Best == Tile.NoParent)
        {
            const double Infinity = double.PositiveInfinity;
            return new(RouteStatus.Unreachable, RouteProof.Proven, Infinity, Infinity, settings.Limit);
        }

        blocks.TraceBack(blocks.Best, _space.Trail);
        return planner.Journey.Adopt(isAimed && settings.Tolerance > 0);
    }

    /// <summary>
    /// Fills in the distance and the predecessor of each hit, whose id is a target. It takes the pairs one at a time
    /// until the work that those took shows that one search for all the rest is cheaper.
    /// </summary>
    public void ToEach(int source, Span<Hit> targets)
    {
        Meter meter = _space.Meter;
        long firstWork = meter.HopsTested + meter.PointsReported;
        for (int done = 0; done < targets.Length; done++)
        {
            double each = done == 0 ? 0 : (double)(meter.HopsTested + meter.PointsReported - firstWork) / done;
            if (done + 1 < targets.Length && BitOperations.IsPow2(done) && SharingPays(source, targets[done..], each))
            {
                Share(source, targets[done..]);
                return;
            }

            _space.Trail.Truncate(0);
            planner.Journey.Start(_space.StopAt(source), [], _space.StopAt(targets[done].Id));
            double cost = planner.Journey.Advance(0).Cost;
            int stops = _space.Trail.Count;
            targets[done] = new(cost, targets[done].Id, stops < 2 ? -1 : _space.Trail[stops - 2].Id);
            meter.HopsTested += 8 * Block.Size;
            meter.Poll();
        }
    }

    private bool SharingPays(int source, Span<Hit> targets, double workForEach)
    {
        if (planner.Settings.Method is Method.Corridor or Method.WangXue or Method.Paper)
        {
            return false;
        }

        // One search scans about the points that are no farther than the farthest target.
        (PointSet set, Point from) = (_space.Set, _space.Set.PointOf(source));
        double workForBlock = Block.Size * (48 + (_space.Set.NeighboursNear(source, _space.Rules.Radius) / 2));
        double affordable = workForEach * targets.Length / Math.Min(workForBlock, (double)Block.Size * set.Count);
        if (!(affordable < set.Tree.Blocks.Count))
        {
            return true;
        }

        double farthest = 0;
        foreach (Hit target in targets)
        {
            farthest = Math.Max(farthest, set.Metric.Squared(from, set.PointOf(target.Id)));
        }

        _space.Scratch.Reset();
        var list = new NativeList<int>(_space.Scratch);
        return set.Tree.Kernels.FindNear(new(from), farthest, (int)affordable, ref list, out _);
    }

    private void Share(int source, Span<Hit> targets)
    {
        BlockSearch blocks = planner.Blocks;
        Tree tree = _space.Set.Tree;
        blocks.Begin(planner.Settings.Limit);
        for (int i = 0; planner.Settings.Method != Method.Dijkstra && targets.Length <= 256 && i < targets.Length; i++)
        {
            blocks.AimAt(_space.Set.PointOf(targets[i].Id));
        }

        // The source is a goal too, so that the search ends at once if no target can be reached.
        blocks.AddGoal(_space.StopAt(source), isNeeded: true);
        foreach (Hit target in targets)
        {
            if (!planner.AreApart(source, target.Id))
            {
                blocks.AddGoal(_space.StopAt(target.Id), isNeeded: true);
            }
        }

        blocks.AddSource(_space.StopAt(source));
        blocks.Run();
        foreach (ref Hit target in targets)
        {
            int slot = tree.SlotOf(target.Id);
            Tile* tile = blocks.Touched(slot >> Block.Shift);
            int lane = slot & (Block.Size - 1);
            target = tile != null && IsReached(tile, lane)
                ? new(tile->CostAt(lane), target.Id, blocks.PredecessorOf(tile, lane))
                : new(double.PositiveInfinity, target.Id, -1);
        }
    }

    private void AddSources(ReadOnlySpan<long> sources)
    {
        foreach (long source in sources)
        {
            planner.Blocks.AddSource(_space.StopAt((int)source));
        }
    }

    private void RunToEnd()
    {
        Meter meter = _space.Meter;
        while (!planner.Blocks.Run(meter.PointsScanned + 4096))
        {
            meter.Fraction = (double)planner.Blocks.TileCount / (_space.Set.Tree.Blocks.Count + 1);
        }
    }

    private bool IsReached(Tile* tile, int lane) =>
        (tile->Scanned & (1 << lane)) != 0 && tile->CostAt(lane) <= planner.Settings.Limit;

    private uint Reached(Tile* tile)
    {
        uint reached = tile->Number < 0 ? 0u : tile->Scanned;
        for (uint lanes = planner.Settings.Limit < double.PositiveInfinity ? reached : 0; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            reached &= IsReached(tile, lane) ? ~0u : ~(1u << lane);
        }

        return reached;
    }
}
