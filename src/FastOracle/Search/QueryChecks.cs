using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Search;

/// <summary>Checks a query at the door, so that nothing behind it need.</summary>
internal static class QueryChecks
{
    public static void Radius(double radius) => NotNegative(radius, nameof(radius));

    public static void NotNegative(double value, string name) => InRange(value, double.PositiveInfinity, name);

    [MethodImpl(AggressiveInlining)]
    public static void InRange(double value, double most, string name)
    {
        if (!(value >= 0 && value <= most))
        {
            throw OutOfRange(value, most, name);
        }
    }

    public static void Length(int length, long needed, string name)
    {
        if (length < needed)
        {
            throw new ArgumentException($"'{name}' has room for {length} values, but {needed} are needed.");
        }
    }

    public static void Options(PointSet set, in QueryOptions options)
    {
        if (options.Method is < Method.Auto or > Method.Paper)
        {
            throw new ArgumentException($"There is no method {(int)options.Method}.");
        }

        InRange(options.Tolerance, 1e6, "tolerance");
        NotNegative(options.Limit, "limit");
        InRange(options.HopCost, Metric.Largest, "hop cost");
        InRange(options.FirstHopRange, Metric.Largest, "first hop's range");
        InRange(options.Clearance, Metric.Largest, "clearance");
        NotNegative(options.Snap, "distance to snap");
        InRange(options.PaperConstant, Metric.Largest, "paper's constant");
        if (options.Power is not (>= 1 and <= Powers.MostExponent))
        {
            throw new ArgumentException($"The power is {options.Power}, but must be from 1 to {Powers.MostExponent}.");
        }

        NotNegative(options.Budget, "budget");
        InRange(options.Threads, int.MaxValue, "number of threads");
        NotNegative(options.Tank, "tank");
        if ((options.Via.Length | options.Avoid.Length | options.Refill.Length) != 0)
        {
            set.CheckIds(options.Refill, "refill");
            set.CheckIds(options.Via, "via");
            set.CheckIds(options.Avoid, "avoid");
        }

        if ((options.KeepOutSpheres.Length | options.KeepOutBoxes.Length) != 0)
        {
            Shapes(set, options.KeepOutSpheres, options.KeepOutBoxes);
        }

        if (options.LayerWeights.Length > LayerCounts.Layers)
        {
            throw new ArgumentException(
                $"There are {options.LayerWeights.Length} layer weights, but only {LayerCounts.Layers} layers.");
        }

        foreach (double weight in options.LayerWeights)
        {
            InRange(weight, Map.MostFactor, "weight of a layer");
        }

        if (options is not { Neighbors: -1, MaxHops: -1, Check: CheckMode.Hop, Verdicts: null, HasTank: false })
        {
            RarerOptions(options);
        }

        if (options.FewestHops && (options.Limit < double.PositiveInfinity || options.Tolerance > 0))
        {
            throw new NotSupportedException(
                "Fewest hops cannot go with a limit or a tolerance, as those bound the length and it ranks by hops.");
        }
    }

    public static void Neighbours(long count)
    {
        if (count is 0 or < -1)
        {
            throw new ArgumentException($"The number of neighbours is {count}, but must be at least 1.");
        }
    }

    /// <summary>Refuses the options that are about where a route starts, or how many hops it has.</summary>
    public static void NoHopOptions(in QueryOptions options, string call)
    {
        if (options.FirstHopRange != 1 || options.FewestHops || options.MaxHops >= 0)
        {
            throw new NotSupportedException(
                $"A first hop's range, fewest hops and a limit on hops need a route's own start, which {call} lacks.");
        }
    }

    public static void NoLimitOnHops(in QueryOptions options, string call)
    {
        if (options.MaxHops >= 0)
        {
            throw new NotSupportedException($"A limit on hops cannot go with {call}, which counts no hops.");
        }
    }

    /// <summary>Refuses the options that mean something only for a single route.</summary>
    public static void NoRouteOptions(in QueryOptions options, string call)
    {
        if (!options.Via.IsEmpty || options.Partial || options.Budget > 0)
        {
            throw new NotSupportedException($"Waypoints, a partial route and a budget serve one route, not {call}.");
        }

        if (options.Smooth)
        {
            throw new NotSupportedException($"Smoothing needs the stops of one route, so it cannot go with {call}.");
        }

        if (options.HasTank)
        {
            throw new NotSupportedException(
                $"A tank serves a route between two ends, or a batch of pairs, not {call}.");
        }
    }

    public static void Alternatives(int count, double? apart, in QueryOptions options)
    {
        SeveralRoutes(count, options, "alternatives");
        InRange(apart ?? 0, Metric.Largest, "distance apart");
        if (options.FirstHopRange != 1)
        {
            throw new NotSupportedException(
                "A first hop's range cannot go with alternatives, which need the distances to the target.");
        }
    }

    public static void DisjointRoutes(int count, in QueryOptions options)
    {
        SeveralRoutes(count, options, "disjoint routes");
        if (options.Limit is >= 0 and < double.PositiveInfinity)
        {
            throw new NotSupportedException(
                "A limit cannot go with disjoint routes, which have the least total cost whatever each one costs.");
        }
    }

    public static void Shares(ReadOnlySpan<double> shares)
    {
        foreach (double share in shares)
        {
            if (share is not (> 0 and <= 1))
            {
                throw new ArgumentException($"The share of the points is {share}, but must be above 0 and at most 1.");
            }
        }
    }

    public static void NoSnap(in QueryOptions options, string call)
    {
        if (options.Snap > 0)
        {
            throw new NotSupportedException($"Snapping cannot go with {call}, which is about the very places given.");
        }
    }

    /// <summary>Refuses what the paper's methods and its grid do not serve.</summary>
    public static void Scope(PointSet set, HopGraph graph, in QueryOptions options, bool hasFreeEnd)
    {
        string? subject = options.Method == Method.WangXue ? "The method wang-xue"
            : options.Method == Method.Paper ? "The method paper"
            : set.Index == IndexKind.Grid ? "The grid index"
            : null;
        if (subject is null)
        {
            return;
        }

        if (set.Metric.IsSphere || set.Metric.Dimension is < 2 or > 4)
        {
            throw new NotSupportedException($"{subject} serves flat points in 2 to 4 dimensions only.");
        }

        if (!graph.IsPlain || graph.DeclaresShapes || hasFreeEnd || !options.Via.IsEmpty || options.Partial
            || options.Budget > 0 || options.Neighbors > 0 || options.MaxHops >= 0 || options.HasTank)
        {
            throw new NotSupportedException(
                $"{subject} serves plain queries only: no costs, power, ranges, fewest hops, keep-out, map, veto, "
                + "free ends, waypoints, partial route, budget, neighbours, limit on hops, tank, periods or weights.");
        }
    }

    private static void SeveralRoutes(int count, in QueryOptions options, string call)
    {
        if (count < 1)
        {
            throw new ArgumentException($"The count of {call} is {count}, but must be at least 1.");
        }

        NoRouteOptions(options, call);
        if (options.FewestHops || options.MaxHops >= 0)
        {
            throw new NotSupportedException(
                $"Fewest hops and a limit on hops cannot go with {call}, which rank by cost.");
        }
    }

    private static void RarerOptions(in QueryOptions options)
    {
        Neighbours(options.Neighbors);
        if (options.MaxHops < -1)
        {
            throw new ArgumentException($"The limit on hops is {options.MaxHops}, but must be at least 0.");
        }

        if (options.Check is not (CheckMode.Hop or CheckMode.Route))
        {
            throw new ArgumentException($"There is no way to check {(int)options.Check}.");
        }

        if (options is { Verdicts: not null, AllowHop: null, AllowPoint: null })
        {
            throw new ArgumentException("There are verdicts, but no veto whose answers they could keep.");
        }

        string? reason = options switch
        {
            { Budget: > 0, Neighbors: > 0 } =>
                "Nearest neighbours cannot go with a budget or slices: any change in a pause would alter who they are.",
            { Budget: > 0, Verdicts: not null } =>
                "Verdicts cannot go with a budget or slices: a paused search sees points where they were before.",
            { MaxHops: >= 0 } and ({ Budget: > 0 } or { Partial: true } or { Via.IsEmpty: false }) =>
                "A limit on hops cannot go with waypoints, a partial route, a budget or slices: it ranks whole routes.",
            { Check: CheckMode.Route } and ({ Budget: > 0 } or { Partial: true }) =>
                "Checking whole routes cannot go with a partial route, a budget or slices, which have no whole one.",
            { Check: CheckMode.Route } and ({ FewestHops: true } or { MaxHops: >= 0 }) =>
                "Checking whole routes cannot go with fewest hops or a limit on hops: it ranks by cost alone.",
            { HasTank: true } and ({ Budget: > 0 } or { Partial: true }) =>
                "A tank cannot go with a partial route, a budget or slices: a route so far may be left with no refill.",
            { HasTank: true } and ({ FewestHops: true } or { MaxHops: >= 0 }) =>
                "A tank cannot go with fewest hops or a limit on hops: it ranks routes by their cost and fuel alone.",
            { HasTank: true, Smooth: true } => "A tank cannot go with smoothing, which may skip a refill.",
            _ => null,
        };
        if (reason is not null)
        {
            throw new NotSupportedException(reason);
        }
    }

    private static ArgumentException OutOfRange(double value, double most, string name) =>
        new($"The {name} is {value}, but must be {(value > most ? $"at most {most}" : "a number, and not negative")}.");

    // Whether every number is at most so large in size, which NaN is not.
    private static bool AreWithin(ReadOnlySpan<double> numbers, double most)
    {
        bool areWithin = true;
        for (; numbers.Length >= Vector<double>.Count; numbers = numbers[Vector<double>.Count..])
        {
            areWithin &= Vector.LessThanOrEqualAll(Vector.Abs(new Vector<double>(numbers)), new(most));
        }

        foreach (double number in numbers)
        {
            areWithin &= Math.Abs(number) <= most;
        }

        return areWithin;
    }

    private static void Shapes(PointSet set, ReadOnlySpan<double> spheres, ReadOnlySpan<double> boxes)
    {
        set.CheckTakesShapes();
        int dimension = set.Metric.GivenDimension;
        if (spheres.Length % (dimension + 1) != 0 || boxes.Length % (2 * dimension) != 0)
        {
            throw new ArgumentException(
                $"A keep-out sphere takes {dimension + 1} numbers, its centre and radius, and a box {2 * dimension}, "
                + "its two corners.");
        }

        // A query may bring thousands, so flat ones are first checked all at once.
        bool areSound = !set.Metric.IsSphere && AreWithin(spheres, Metric.Largest);
        for (int radius = dimension; radius < spheres.Length; radius += dimension + 1)
        {
            if (!areSound || spheres[radius] < 0)
            {
                set.CheckPoints(spheres[(radius - dimension)..radius], 1, "keep-out spheres");
                InRange(spheres[radius], Metric.Largest, "radius of a keep-out sphere");
            }
        }

        if (set.Metric.IsSphere && !boxes.IsEmpty)
        {
            throw new NotSupportedException("A box has no meaning on a sphere: keep out of circles instead.");
        }

        if (!AreWithin(boxes, Metric.Largest))
        {
            set.CheckPoints(boxes, boxes.Length / dimension, "keep-out boxes");
        }

        for (int box = 0, low = 0; low < boxes.Length; box++, low += 2 * dimension)
        {
            for (int i = low; i < low + dimension; i++)
            {
                if (boxes[i] > boxes[i + dimension])
                {
                    throw new ArgumentException(
                        $"Keep-out box {box} starts at {boxes[i]} but ends at {boxes[i + dimension]}.");
                }
            }
        }
    }
}
