using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

internal enum PassResult
{
    /// <summary>The shortest route is on the trail, backward.</summary>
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
    /// <summary>How much of the way a pass that missed got.</summary>
    public double Progress { get; protected set; }

    public static CorridorPass Create(Workspace space) => space.Set.Kind.Create<Factory, CorridorPass>(new(space));

    /// <summary>
    /// Looks for the shortest route of at most a bound among some slots in scratch memory, which hold both ends.
    /// </summary>
    public abstract PassResult Run(Span<int> slots, Stop from, Stop to, double bound, double mostWork);

    private readonly struct Factory(Workspace space) : ISpecializable<CorridorPass>
    {
        public CorridorPass Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new Kernel<TV, TDim>(space);
    }

    private sealed class Kernel<TV, TDim>(Workspace space) : CorridorPass
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        public override PassResult Run(Span<int> slots, Stop from, Stop to, double bound, double mostWork)
        {
            Lineup lineup = default;
            lineup.Arrange<TV, TDim>(space, slots, from, to, bound);
            if (lineup.Source < 0 || lineup.Target < 0 || lineup.Work(space.Rules.Radius) > mostWork * lineup.Count)
            {
                return PassResult.GaveUp;
            }

            double error = RoughLabels<TDim>.ErrorFor(bound, space.Rules.Radius);
            bool thins = lineup.Count > 64 && RoughLabels<TDim>.Suits(lineup, error);
            return (thins ? RunThinned(lineup, from, to, error) : null) ?? RunExact(lineup);
        }

        private PassResult RunExact(in Lineup lineup)
        {
            var labels = new ExactLabels<TV, TDim>(space, lineup);
            int last = Sweep.Run(space, lineup, ref labels);
            if (last == Sweep.GaveUp || !labels.HasArrived(lineup))
            {
                return Miss(lineup, last);
            }

            labels.TraceBack(lineup, space.Set.Tree, space.Trail);
            return PassResult.Found;
        }

        // Null where the rough route took a hop that is not allowed, and so promised too much.
        private PassResult? RunThinned(in Lineup lineup, Stop from, Stop to, double error)
        {
            var rough = new RoughLabels<TDim>(space, lineup, error);
            Span<int> labels = rough.Labels;
            int unreached = labels[lineup.Target];
            int last = Sweep.Run(space, lineup, ref rough);
            if (last == Sweep.GaveUp || labels[lineup.Target] == unreached)
            {
                return Miss(lineup, last);
            }

            // Errors mostly cancel, so the shortest route is nearly always within this bound; the exact sweep tells.
            // A route of at most `bound` has a rough length of at most `most`. Labels from the target start at what is
            // left of that, so those that fall are of the points on such routes.
            double bound = Math.Min(lineup.Bound, (labels[lineup.Target] * rough.Quantum) + (0.5 * error));
            int most = (int)((bound + error) / rough.Quantum) + 2;
            foreach (ref int label in labels[..lineup.Count])
            {
                label = Math.Max(most - label, 0);
            }

            int* before = space.Scratch.Copy<int>(labels);
            rough.StartAt(lineup.Target);
            if (Sweep.Run(space, lineup, ref rough, backward: true) == Sweep.GaveUp)
            {
                return PassResult.GaveUp;
            }

            var kept = new NativeList<int>(space.Scratch);
            for (int place = 0; place < lineup.Count; place += Lineup.Group)
            {
                var now = Ints8.Load((int*)Unsafe.AsPointer(ref labels[place]));
                for (uint lanes = Ints8.Below(now, Ints8.Load(before + place)); lanes != 0;)
                {
                    kept.Add(lineup.Slots[lineup.Order[place + Bits.Take(ref lanes)]]);
                }
            }

            Lineup thin = default;
            if (labels[lineup.Source] < before[lineup.Source] && before[lineup.Target] > 0)
            {
                thin.Arrange<TV, TDim>(space, kept.Span, from, to, bound);
            }

            return thin is { Count: > 0, Source: >= 0, Target: >= 0 } && RunExact(thin) == PassResult.Found
                ? PassResult.Found
                : null;
        }

        private PassResult Miss(in Lineup lineup, int last)
        {
            Progress = last == Sweep.GaveUp ? 0 : 1 - (lineup.LeftAt(last) / lineup.LeftAt(lineup.Source));
            return last == Sweep.GaveUp ? PassResult.GaveUp : PassResult.Missed;
        }
    }
}
