using FastOracle.Graphs;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

internal enum PassResult
{
    /// <summary>The shortest route is on the route buffer, backward.</summary>
    Found,

    /// <summary>No route is within the bound.</summary>
    Missed,

    /// <summary>It would take too long to tell.</summary>
    GaveUp,
}

/// <summary>
/// One pass of the corridor. Where it pays, a rough sweep each way first thins the points to those on routes that tie
/// with the shortest to within its error. The exact sweep then has little more than the route to look at.
/// </summary>
internal abstract unsafe class CorridorPass
{
    /// <summary>Among fewer points, two rough sweeps cost more than they save.</summary>
    private const int FewestToThin = 64;

    /// <summary>How much of the way a pass that missed got.</summary>
    public double Progress { get; protected set; }

    /// <summary>Where it adds the route that it finds.</summary>
    public RouteBuffer Route { get; set; } = null!;

    public static CorridorPass Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, CorridorPass>(new(context));

    /// <summary>
    /// Looks for the shortest route of at most a bound among some slots in scratch memory, which hold both ends.
    /// </summary>
    public abstract PassResult Run(Span<int> slots, Stop from, Stop to, double bound, double mostWork);

    private readonly struct Factory(SearchContext context) : ISpecializable<CorridorPass>
    {
        public CorridorPass Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            TV.Count == Lanes512.Count
                ? new Kernel<TV, Words512, TDim>(context)
                : new Kernel<TV, Words256, TDim>(context);
    }

    private sealed class Kernel<TV, TW, TDim>(SearchContext context) : CorridorPass
        where TV : struct, IVector<TV>
        where TW : struct, IWords<TW>
        where TDim : struct, IDimension
    {
        public override PassResult Run(Span<int> slots, Stop from, Stop to, double bound, double mostWork)
        {
            CorridorPoints points = default;
            points.Arrange<TV, TDim>(context, slots, from, to, bound);
            if (points.Source < 0 || points.Target < 0 || points.Work(context.Graph.Radius) > mostWork * points.Count)
            {
                return PassResult.GaveUp;
            }

            double error = RoughLabels<TW, TDim>.ErrorFor(bound, context.Graph.Radius);
            bool thins = points.Count > FewestToThin && RoughLabels<TW, TDim>.Suits(points, error);
            return (thins ? RunThinned(points, from, to, error) : null) ?? RunExact(points);
        }

        private PassResult RunExact(in CorridorPoints points)
        {
            var labels = new ExactLabels<TV, TDim>(context, points);
            int last = Sweep.Run(context, points, ref labels);
            if (last == Sweep.GaveUp || !labels.HasArrived(points))
            {
                return Miss(points, last);
            }

            labels.TraceBack(points, context.Set.Tree, Route);
            return PassResult.Found;
        }

        // Null where the rough route took a hop that is not allowed, and so promised too much.
        private PassResult? RunThinned(in CorridorPoints points, Stop from, Stop to, double error)
        {
            var rough = new RoughLabels<TW, TDim>(context, points, error);
            Span<int> labels = rough.Labels;
            int unreached = labels[points.Target];
            int last = Sweep.Run(context, points, ref rough);
            if (last == Sweep.GaveUp || labels[points.Target] == unreached)
            {
                return Miss(points, last);
            }

            // Errors mostly cancel, so the shortest route is nearly always within this bound; the exact sweep tells.
            // A route of at most `bound` has a rough length of at most `most`. Labels from the target start at what is
            // left of that, so those that fall are of the points on such routes.
            double bound = Math.Min(points.Bound, (labels[points.Target] * rough.Quantum) + (0.5 * error));
            int most = (int)((bound + error) / rough.Quantum) + 2;
            foreach (ref int label in labels[..points.Count])
            {
                label = Math.Max(most - label, 0);
            }

            int* before = context.Scratch.Copy<int>(labels);
            rough.StartAt(points.Target);
            if (Sweep.Run(context, points, ref rough, backward: true) == Sweep.GaveUp)
            {
                return PassResult.GaveUp;
            }

            var kept = new NativeList<int>(context.Scratch);
            for (int place = 0; place < points.Count; place += CorridorPoints.Group)
            {
                var now = Words256.Load((uint*)Unsafe.AsPointer(ref labels[place]));
                for (uint lanes = Words256.Below(now, Words256.Load((uint*)before + place)); lanes != 0;)
                {
                    kept.Add(points.Slots[points.Order[place + Bits.Take(ref lanes)]]);
                }
            }

            CorridorPoints thin = default;
            if (labels[points.Source] < before[points.Source] && before[points.Target] > 0)
            {
                thin.Arrange<TV, TDim>(context, kept.Span, from, to, bound);
            }

            return thin is { Count: > 0, Source: >= 0, Target: >= 0 } && RunExact(thin) == PassResult.Found
                ? PassResult.Found
                : null;
        }

        private PassResult Miss(in CorridorPoints points, int last)
        {
            Progress = last == Sweep.GaveUp ? 0 : 1 - (points.LeftAt(last) / points.LeftAt(points.Source));
            return last == Sweep.GaveUp ? PassResult.GaveUp : PassResult.Missed;
        }
    }
}
