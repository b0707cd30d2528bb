using FastOracle.Geometry;
using FastOracle.Graphs;

namespace FastOracle.Search;

/// <summary>
/// The options that choose a search and bound its result. The <see cref="HopRules"/> shape its graph.
/// </summary>
internal readonly struct SearchSettings(in QueryOptions options)
{
    public Method Method { get; } = options.Method;

    /// <summary>
    /// A search that may overshoot cannot tell that nothing is within a limit or a tank: then it is 0.
    /// </summary>
    public double Tolerance { get; } =
        options.Limit < double.PositiveInfinity || options.HasTank ? 0 : options.Tolerance;

    public double Tank { get; } = options.Tank;

    public bool HasTank => Tank < double.PositiveInfinity;

    public double Limit { get; } = options.Limit;

    /// <summary>No route may have more hops.</summary>
    public int MaxHops { get; } = (int)Math.Min((ulong)options.MaxHops, int.MaxValue);

    public bool LimitsHops => MaxHops < int.MaxValue;

    /// <summary>The veto is asked about whole routes.</summary>
    public bool ChecksRoutes { get; } =
        options.Check == CheckMode.Route && (options.AllowHop is not null || options.AllowPoint is not null);

    public bool Partial { get; } = options.Partial;

    public bool Smooth { get; } = options.Smooth;

    /// <summary>The search has a budget, and points may change while it is paused.</summary>
    public bool CanPause { get; } = options.Budget > 0;

    public double PaperConstant { get; } = options.PaperConstant;

    public int Threads { get; } = options.Threads;

    public Searches Withheld { get; } = options.Withheld;

    public Searches Forced { get; } = options.Forced;

    /// <summary>What a search toward one goal multiplies its bounds by.</summary>
    public double HeuristicWeight => Tolerance > 0 ? 1 + Tolerance : Margins.TieBreak;
}
