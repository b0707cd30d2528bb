using FastOracle.Cli.Arguments;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Routes;

/// <summary>Puts the routes, or why there is none, in words.</summary>
internal sealed class RouteReport(Dataset data, Query query, Outcome outcome, Unit unit)
{
    /// <summary>The last is about a metre.</summary>
    private const int DecimalsOfDegrees = 5;

    public Unit Unit => unit;

    public Unit CostUnit { get; } = unit.ToThe(query.Power);

    /// <summary>The result in one line.</summary>
    public string Headline => outcome.Found ? SizeOf(outcome.Best) : $"No route at radius {unit.Show(query.Radius)}";

    /// <summary>The best route's cost, unless that is its length.</summary>
    public string? Cost => CostOf(outcome.Best);

    /// <summary>Whether a larger radius is what it takes.</summary>
    public bool HasGap => outcome.Gap is { Radius: < double.PositiveInfinity } gap && gap.Radius > query.Radius;

    private string Ends => outcome.HasSeveralPairs ? $"{Name(outcome.Start)} to {Name(outcome.Target)}" : "them";

    private string Graph => (query.HasRadius && !data.IsFilled ? $" at --radius {unit.Exact(query.Radius)}" : "") +
        (query.Neighbors is long count ? $" with --neighbors {count}" : "");

    private string Limits => query.MaxHops is not long most ? $"--limit {CostUnit.Exact(query.Limit)}"
        : $"--max-hops {most}" + (double.IsFinite(query.Limit) ? $" and --limit {CostUnit.Exact(query.Limit)}" : "");

    // The connecting radius takes no notice of a limit on hops.
    private string Proviso => query.MaxHops is null ? "" : " A route within --max-hops may need more.";

    public string ObstacleTitle => outcome.Obstacle < 0 ? "a keep-out shape"
        : data.ObstacleTitles.GetValueOrDefault(outcome.Obstacle) ?? $"obstacle {outcome.Obstacle}";

    public string Name(RouteStop stop) => stop.Id < 0 ? $"({Text.List(Shown(stop.Point).Select(Text.Number))})"
        : data.Names?[stop.Id] is { Length: > 0 } name ? name
        : $"row {stop.Id}";

    /// <summary>That there is no route, which can be said before the gap is known.</summary>
    public string Verdict() =>
        $"No route from {(outcome.SourceCount > 1 ? "any source" : Name(outcome.Start))} " +
        $"to {(outcome.TargetCount > 1 ? "any target" : Name(outcome.Target))}{Graph}" +
        (outcome.Reason == NoRouteReason.Tank ? $" with --tank {CostUnit.Exact(query.Tank)}" : "") +
        (outcome.Reason == NoRouteReason.Limit ? $" within {Limits}." : ".");

    /// <summary>What would give a route.</summary>
    public string Advice() => outcome.Gap switch
    {
        _ when outcome is { Reason: NoRouteReason.SwitchedOff, FailedEnd: RouteStop end } =>
            $"No radius gives one: {Name(end)} is switched off.",
        _ when outcome is { Reason: NoRouteReason.InsideShape, FailedEnd: RouteStop end } =>
            (data.IsFilled ? "" : "No radius gives one: ") +
            $"{Name(end)} is in {(query.Clearance > 0 ? "or near " : "")}{ObstacleTitle}." +
            (end.Id < 0 ? $" {(query.Snap > 0 ? "A larger " : "")}--snap moves it to a point that is free." : ""),
        _ when outcome.LeastTank is double tank => tank <= query.Tank
            ? $"There are routes that never run dry, but none within {Limits}."
            : $"The least that gives one is --tank {CostUnit.Exact(tank)}." +
                (double.IsFinite(query.Limit) ? " A route within --limit may need more." : ""),
        _ when data.IsFilled => outcome.Reason == NoRouteReason.Limit
            ? "There may be one beyond that."
            : $"No gap {(query.Clearance > 0 ? "of three times the clearance " : "")}leads between them.",
        null => "Gave up on the least radius that gives one, as that is too much work. " +
            "Add --find-radius to wait for it.",
        { Radius: double.PositiveInfinity } when query.Neighbors is long count =>
            $"No radius gives one with --neighbors {count}. Try more neighbours.",
        { Radius: double.PositiveInfinity } => "No radius gives one.",
        _ when !HasGap => $"There are routes, but none within {Limits}.",
        { MissesByRounding: true } gap =>
            $"The radius misses by rounding alone: give --radius {unit.Exact(gap.Radius)}.{Proviso}",
        var gap => $"The least that connects {Ends} is --radius {unit.Exact(gap.Radius)}, " +
            $"for the hop from {Name(gap.From)} to {Name(gap.To)}.{Proviso}",
    };

    /// <summary>Why there are fewer routes than were asked for; null if there are as many.</summary>
    public string? Shortfall()
    {
        int count = outcome.Trips.Length;
        string routes = $"There {(count == 1 ? "is" : "are")} only {Text.Counted(count, "such route")}";
        return count < query.Alternatives ? $"{routes}. A smaller --apart may give more."
            : count >= (query.Disjoint ?? 0) ? null
            : outcome.Trips.Any(trip => trip.Hops.Length < 2) ? $"{routes}. One needs no relay."
            : $"{routes}: the loss of {Text.Counted(count, "relay")} can cut the ends apart.";
    }

    /// <summary>The points of a fill have all their digits, of which people need only so many.</summary>
    public double[] Shown(double[] point) => !data.IsFilled ? point
        : [.. point.Select(x => data.OnEarth ? Math.Round(x, DecimalsOfDegrees) : Unit.None.Round(x))];

    /// <summary>The lines under a table of stops.</summary>
    public IEnumerable<string> Summary()
    {
        if (!outcome.Found)
        {
            yield return $"partial   {SizeOf(outcome.Best)}, as far as {Name(outcome.Best.Stops[^1])}";
            yield break;
        }

        if (query.WantsSeveral)
        {
            foreach ((int index, Trip trip) in outcome.Trips.Index())
            {
                yield return $"route {index + 1,-3} {SizeOf(trip)}" +
                    (CostOf(trip) is string cost ? $", cost {cost}" : "");
            }

            yield break;
        }

        yield return $"length    {Headline}";
        if (Cost is not null)
        {
            yield return $"distance  {Cost}, costs included";
        }

        if (outcome.Best.HopIsLink.Count(isLink => isLink) is > 0 and int links)
        {
            yield return $"links     {links:N0} of the hops; the length counts each as if it were straight";
        }

        if (query.HasTank)
        {
            yield return $"fuel      {Text.Counted(outcome.Best.Refills.Length, "refill")}, " +
                $"never under {CostUnit.Show(outcome.Best.Fuel.Min())}";
        }

        if (query.Tolerance > 0)
        {
            yield return $"bound     the least distance is at least {CostUnit.Show(outcome.LowerBound)}";
        }

        if (outcome.StraightLine > 0)
        {
            double detour = Math.Max(0, (outcome.Best.Length / outcome.StraightLine) - 1);
            yield return $"detour    {100 * detour:0.###}% over the " +
                $"{(data.SphereRadius > 0 ? "great circle" : "straight line")} of {unit.Show(outcome.StraightLine)}";
        }

        long scans = outcome.Statistics.PointsScanned;
        yield return $"work      {Text.Counted(scans, "scan")} among {Text.Counted(data.Count, "point")}";
    }

    private string SizeOf(Trip trip) => $"{unit.Show(trip.Length)} in {Text.Counted(trip.Hops.Length, "hop")}";

    private string? CostOf(Trip trip) => trip.Cost != trip.Length || query.Power != 1 ? CostUnit.Show(trip.Cost) : null;
}
