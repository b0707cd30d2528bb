using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>Where a search ends: at the best of its goals, at the last of them, or at a limit on cost.</summary>
internal sealed unsafe class GoalSet(Arena arena, LabelStore store)
{
    private NativeList<LabelRef> _goals;
    private int _settled;
    private bool _needsAll;
    private double _coarseness;

    /// <summary>The search ends at this key.</summary>
    public double Cutoff { get; private set; }

    /// <summary>The best goal that was scanned, if any was.</summary>
    public LabelRef Best { get; private set; }

    public bool HasAny => _goals.Count > 0;

    public Label First => store[_goals[0]];

    /// <summary>A goal that the tree does not lead to: a free end, or a point that has moved. Or null.</summary>
    public BlockLabels* OutsideTree { get; set; }

    public void Begin(double cutoff, in LabelScale scale)
    {
        _goals = new(arena);
        _settled = 0;
        _needsAll = false;
        _coarseness = scale.Coarseness;
        Cutoff = cutoff;
        Best = LabelRef.None;
        OutsideTree = null;
    }

    /// <summary>Adds a goal. Either all goals are needed, or none is and the best ends the search.</summary>
    public void Add(Label goal, bool isNeeded)
    {
        _goals.Add(goal.Ref);
        _needsAll = isNeeded;
        if (!isNeeded)
        {
            goal.Block->Goals |= (ushort)(1 << goal.Lane);
        }

        if (goal.Stop.IsFree)
        {
            OutsideTree = goal.Block;
        }
    }

    public void KeepTies() => _coarseness *= 1 + (2 * Margins.WithinFrame);

    /// <summary>Takes note that a goal was scanned.</summary>
    public void Arrive(Label goal)
    {
        if (Best.IsNone || Best == goal.Ref || goal.Beats(store[Best]))
        {
            Best = goal.Ref;
            Cutoff = Math.Min(Cutoff, goal.Block->Labels[goal.Lane] * _coarseness);
        }
    }

    /// <summary>Whether a search whose least open key is this has nothing more to find.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsDoneAt(double key) => !(key < Cutoff) || (_needsAll && AreAllSettled(key));

    private bool AreAllSettled(double key)
    {
        for (; _settled < _goals.Count; _settled++)
        {
            Label goal = store[_goals[_settled]];
            if (goal.Block->Labels[goal.Lane] * _coarseness > key || (goal.Block->Open & (1u << goal.Lane)) != 0)
            {
                return false;
            }
        }

        return true;
    }
}
