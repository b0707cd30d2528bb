using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search;
using FastOracle.Search.Climbs;
using FastOracle.Workers;

namespace FastOracle.Matrices;

/// <summary>
/// A matrix by a <see cref="Hierarchy"/>. The sources climb together, and so do the targets. Each node that has some
/// of both below it then lowers their block of the matrix with two products. A part is a tile of the matrix.
/// </summary>
internal sealed unsafe class HierarchyMatrix(Worker leader) : IPartSearch, IJob
{
    /// <summary>
    /// A tile climbs afresh, which a larger one repays better. This one takes some tens of megabytes.
    /// </summary>
    private const int LargestTile = 1024;

    private readonly Seeds _seeds = new(leader.Context);
    private Hierarchy _hierarchy = null!;
    private Request _request;
    private Side _sources;
    private Side _targets;

    public Searches Name => Searches.Hierarchy;

    public Coverage Coverage => new(Wanted.Matrix, Demands.ManyEnds | Demands.Tolerance);

    public IPreparedPart? PartOf(PreparedRadius prepared) => prepared.Hierarchy;

    public Progress Begin(in Request request, in Plan plan)
    {
        SearchContext context = leader.Context;
        if (plan.Fit != Fit.Exact)
        {
            return Progress.GaveUp;
        }

        // The tiles change no sum, so they may follow the number of threads.
        (_hierarchy, _request) = ((Hierarchy)plan.Part!, request);
        int tile = context.Settings.Threads == 1 ? LargestTile : LargestTile / 2;
        _sources = SideOf(_seeds.OfSources(request.From, isFirstLeg: true, context.CallMemory), tile);
        _targets = SideOf(_seeds.OfTargets(request.To, context.CallMemory), tile);
        context.Counters.Passes++;
        context.Counters.HopsTested += (long)request.From.Count * request.To.Count;
        leader.Pool.Run(
            this,
            checked((_sources.Starts.Count - 1) * (_targets.Starts.Count - 1)),
            context.Settings.Threads,
            (context.Counters.Fraction, 1),
            partsAreLong: true);
        return Progress.Done;
    }

    public void Do(Worker worker, int part)
    {
        Arena arena = worker.Context.FreshScratch();
        Span<Seed> sources = _sources.Tile(part / (_targets.Starts.Count - 1), arena);
        Span<Seed> targets = _targets.Tile(part % (_targets.Starts.Count - 1), arena);
        foreach (Seed source in sources)
        {
            double* row = _request.Matrix + ((long)source.End * _request.To.Count);
            new Span<double>(row + targets[0].End, targets.Length).Fill(double.PositiveInfinity);
        }

        int firstColumn = targets[0].End;
        ManyClimbs.Sort(_hierarchy, sources, arena);
        ManyClimbs.Sort(_hierarchy, targets, arena);
        int width = MinPlus.Padded(targets.Length) + MinPlus.Step;
        var tile = new Strided(arena.Allocate(sources.Length * width, double.PositiveInfinity), width);
        ManyClimbs* forward = ManyClimbs.Run(_hierarchy, sources, isBackward: false, arena);
        Meet(worker, forward, ManyClimbs.Run(_hierarchy, targets, isBackward: true, arena), tile);
        int* places = arena.Allocate<int>(targets.Length);
        for (int j = 0; j < targets.Length; j++)
        {
            places[targets[j].End - firstColumn] = j;
        }

        for (int i = 0; i < sources.Length; i++)
        {
            double* row = _request.Matrix + ((long)sources[i].End * _request.To.Count) + firstColumn;
            double* costs = tile.First + (i * tile.RowStep);
            for (int j = 0; j < targets.Length; j++)
            {
                row[j] = double.MinNative(row[j], costs[places[j]]);
            }
        }
    }

    // All the seeds of one end go into one tile, so that no two threads write one entry.
    private Side SideOf(Span<Seed> seeds, int size)
    {
        Arena arena = leader.Context.CallMemory;
        var side = new Side { Seeds = arena.Copy<Seed>(seeds), Starts = new(arena) };
        for (int i = 0; i < seeds.Length; i++)
        {
            if (i == 0 || (i - side.Starts.Span[^1] >= size && seeds[i].End != seeds[i - 1].End))
            {
                side.Starts.Add(i);
            }
        }

        side.Starts.Add(seeds.Length);
        return side;
    }

    private void Meet(Worker worker, ManyClimbs* from, ManyClimbs* to, Strided tile)
    {
        if (from == null || to == null)
        {
            return;
        }

        int own = from->Node->Own;
        int width = MinPlus.Padded(to->Count);
        var onward = new Strided(worker.Context.Scratch.Allocate(own * width, double.PositiveInfinity), width);
        _hierarchy.Math.Multiply(onward, new(from->Node->Inward, own), to->Labels, (own, own, to->Count));
        _hierarchy.Math.Multiply(
            new(tile.First + (from->First * tile.RowStep) + to->First, tile.RowStep),
            new(from->Labels.First, 1, from->Labels.RowStep),
            onward,
            (from->Count, own, to->Count));
        worker.Context.Counters.PollAfter((long)own * from->Count * to->Count / MinPlus.Step);
        Meet(worker, from->Left, to->Left, tile);
        Meet(worker, from->Right, to->Right, tile);
    }

    /// <summary>The seeds of the sources or of the targets, and where each tile's start.</summary>
    private struct Side
    {
        public Seed* Seeds;
        public NativeList<int> Starts;

        public readonly Span<Seed> Tile(int index, Arena arena)
        {
            int count = Starts[index + 1] - Starts[index];
            return new(arena.Copy(new ReadOnlySpan<Seed>(Seeds + Starts[index], count)), count);
        }
    }
}
