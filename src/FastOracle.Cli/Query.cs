using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;

namespace FastOracle.Cli;

/// <summary>What the user asked of a search, in the engine's units. It can be kept, as QueryOptions cannot.</summary>
internal sealed record Query(Terminal Terminal, double Radius, Unit RadiusUnit)
{
    // How the engine is told that there is no rule of neighbours, or no limit on hops.
    private const long NoCount = -1;

    public long? Neighbors { get; init; }

    public long? MaxHops { get; init; }

    public Method Method { get; init; }

    public double Tolerance { get; init; }

    public double Limit { get; init; } = double.PositiveInfinity;

    public bool FewestHops { get; init; }

    public double HopCost { get; init; }

    public double Power { get; init; } = 1;

    public double FirstHopRange { get; init; } = 1;

    public long[] Via { get; init; } = [];

    public long[] Avoid { get; init; } = [];

    public uint AvoidCategories { get; init; }

    public double[] Spheres { get; init; } = [];

    public double[] Boxes { get; init; } = [];

    public double Clearance { get; init; }

    public uint IgnoreLayers { get; init; }

    public double[] LayerWeights { get; init; } = [];

    public bool Partial { get; init; }

    public bool Smooth { get; init; }

    public double Snap { get; init; }

    public double Tank { get; init; } = double.PositiveInfinity;

    public long[] Refill { get; init; } = [];

    /// <summary>How many routes that go different ways are wanted, if any are.</summary>
    public int? Alternatives { get; init; }

    public double? Apart { get; init; }

    /// <summary>How many disjoint routes are wanted, if any are.</summary>
    public int? Disjoint { get; init; }

    public bool HasTank => Tank < double.PositiveInfinity;

    public bool WantsSeveral => (Alternatives ?? Disjoint) is not null;

    public int Threads { get; init; }

    public bool ReportsWork { get; init; }

    /// <summary>Only what decides which hops exist.</summary>
    public Query HopsOnly => this with
    {
        Method = Method.Auto,
        Tolerance = 0,
        Limit = double.PositiveInfinity,
        MaxHops = null,
        FewestHops = false,
        HopCost = 0,
        Power = 1,
        Via = [],
        Partial = false,
        Smooth = false,
        Snap = 0,
        Tank = double.PositiveInfinity,
    };

    /// <summary>Whether the radius is part of the question, as it is unless neighbours stand in for it.</summary>
    public bool HasRadius => Neighbors is null || Radius < double.PositiveInfinity;

    /// <summary>The points that no route may arrive at.</summary>
    public long[] SwitchedOff(Dataset data)
    {
        bool IsOff(long id) => (data.CategoriesOf(id) & AvoidCategories) != 0;
        return [.. Avoid, .. AvoidCategories == 0 ? [] : data.Ids.Where(IsOff)];
    }

    /// <summary>The options for a call that takes a task's progress from one fraction to another.</summary>
    public QueryOptions Options(string task = "searching", double from = 0, double to = 1) => new()
    {
        Neighbors = Neighbors ?? NoCount,
        MaxHops = MaxHops ?? NoCount,
        Method = Method,
        Tolerance = Tolerance,
        Limit = Limit,
        FewestHops = FewestHops,
        HopCost = HopCost,
        Power = Power,
        FirstHopRange = FirstHopRange,
        Via = Via,
        Avoid = Avoid,
        AvoidCategories = AvoidCategories,
        KeepOutSpheres = Spheres,
        KeepOutBoxes = Boxes,
        Clearance = Clearance,
        IgnoreLayers = IgnoreLayers,
        LayerWeights = LayerWeights,
        Partial = Partial,
        Smooth = Smooth,
        Snap = Snap,
        Tank = Tank,
        Refill = Refill,
        Threads = Threads,
        Progress = Terminal.ShowsProgress ? done => Terminal.ShowProgress(task, double.Lerp(from, to, done)) : null,
        Cancellation = Terminal.Interruption,
    };

    public void Prepare(Oracle oracle, long memoryBudget = 0, bool keep = false) => oracle.Prepare(Radius, new()
    {
        Neighbors = Neighbors ?? NoCount,
        Clearance = Clearance,
        Power = Power,
        HopCost = HopCost,
        IgnoreLayers = IgnoreLayers,
        LayerWeights = LayerWeights,
        MemoryBudget = memoryBudget,
        Keep = keep,
        Threads = Threads,
        Progress = done => Terminal.ShowProgress("preparing", done),
        Cancellation = Terminal.Interruption,
    });

    public void PrepareForBatch(Oracle oracle)
    {
        Prepare(oracle);
        if (ReportsWork)
        {
            Terminal.Say($"Prepared the radius, in {oracle.GetPrepared(Radius).Bytes:N0} bytes.");
        }
    }

    /// <summary>Ends the progress bar and, if that was asked for, says what work these calls did.</summary>
    public void Report(params IReadOnlyList<QueryStatistics> calls)
    {
        Terminal.HideProgress();
        if (ReportsWork && calls.Count > 0)
        {
            Terminal.Say(
                $"method {SearchOptions.Name(calls[^1].Method)}, passes {calls.Sum(call => (long)call.Passes):N0}, " +
                $"points reported {calls.Sum(call => call.PointsReported):N0}, " +
                $"points scanned {calls.Sum(call => call.PointsScanned):N0}, " +
                $"hops tested {calls.Sum(call => call.HopsTested):N0}.");
        }
    }
}
