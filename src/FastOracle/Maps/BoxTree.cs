using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// A tree over boxes that never changes. The boxes keep the order in which they are given, every eight share a box on
/// the level above, and so on up to one group of eight. It owns no memory.
/// </summary>
internal unsafe struct BoxTree
{
    public const int Fan = 8;
    public const int FanShift = 3;

    /// <summary>Eight to this power is more than there can be boxes.</summary>
    private const int MostLevels = 11;

    /// <summary>A group has a column of low edges and one of high edges for each axis.</summary>
    private const int GroupSize = 2 * Extent.Axes * Fan;

    private readonly double* _groups;
    private fixed int _firstGroups[MostLevels];

    /// <summary>Starts a tree in <see cref="BytesFor"/> of memory. Set each box, and then finish it.</summary>
    public BoxTree(void* memory, int count)
    {
        _groups = (double*)memory;
        Count = count;
        for (int first = 0, groups = GroupsOf(count); ; first += groups, groups = GroupsOf(groups), Top++)
        {
            _firstGroups[Top] = first;
            if (groups == 1)
            {
                break;
            }
        }
    }

    public int Count { get; }

    /// <summary>The level of the root's children. The given boxes are on level 0.</summary>
    public int Top { get; }

    public static long BytesFor(int count)
    {
        int groups = GroupsOf(count);
        return ((long)groups * GroupSize * sizeof(double)) + (groups == 1 ? 0 : BytesFor(groups));
    }

    /// <summary>
    /// Orders rows by k-d cuts, so that those which would share a box on any level lie close together.
    /// </summary>
    public static void Order(Rows centres, int count)
    {
        if (count <= Fan)
        {
            return;
        }

        int subtree = 1 << (BitOperations.Log2((uint)count - 1) / FanShift * FanShift);
        int first = (count + subtree - 1) / subtree / 2 * subtree;
        centres.Cut(count, first);
        Order(centres, first);
        Order(centres.From(first), count - first);
    }

    public readonly Extent BoxAt(int level, int index)
    {
        double* column = GroupAt(level, index >> FanShift) + (index & (Fan - 1));
        Extent box;
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            box.Low[axis] = column[2 * axis * Fan];
            box.High[axis] = column[((2 * axis) + 1) * Fan];
        }

        return box;
    }

    public readonly void Set(int index, in Extent box) => Set(0, index, box);

    /// <summary>Fills in the upper levels, and returns the box around all.</summary>
    public readonly Extent Finish()
    {
        Extent around = Extent.Empty;
        for (int level = 0, count = Count; level <= Top; level++, count = GroupsOf(count))
        {
            for (int group = 0; group < GroupsOf(count); group++)
            {
                around = Extent.Empty;
                for (int index = group * Fan; index < (group + 1) * Fan; index++)
                {
                    if (index >= count)
                    {
                        Set(level, index, Extent.Empty);
                    }

                    around.Include(BoxAt(level, index));
                }

                if (level < Top)
                {
                    Set(level + 1, group, around);
                }
            }
        }

        return around;
    }

    /// <summary>
    /// The indexes of the boxes that meet another, in order. Both must stay where they are meanwhile.
    /// </summary>
    public Walk Meeting(Extent* box) => new((BoxTree*)Unsafe.AsPointer(ref this), box);

    private static int GroupsOf(int count) => Math.Max(1, (count + Fan - 1) >> FanShift);

    private readonly double* GroupAt(int level, int group) =>
        _groups + ((nint)(_firstGroups[level] + group) * GroupSize);

    private readonly void Set(int level, int index, in Extent box)
    {
        double* column = GroupAt(level, index >> FanShift) + (index & (Fan - 1));
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            column[2 * axis * Fan] = box.Low[axis];
            column[((2 * axis) + 1) * Fan] = box.High[axis];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly uint Test(int level, int group, Extent* box)
    {
        double* columns = GroupAt(level, group);
        uint meeting = 0;
        for (int lane = 0; lane < Fan; lane += Lanes256.Count)
        {
            meeting |= (Along(columns + lane, box, 0) & Along(columns + lane, box, 1) & Along(columns + lane, box, 2))
                << lane;
        }

        return meeting;

        // Plain comparisons, so the width changes no result. The runtime splits them where vectors are narrower.
        [MethodImpl(AggressiveInlining)]
        static uint Along(double* columns, Extent* box, int axis) =>
            Lanes256.AtMost(Lanes256.Load(columns + (2 * axis * Fan)), Lanes256.Of(box->High[axis]))
            & Lanes256.AtMost(Lanes256.Of(box->Low[axis]), Lanes256.Load(columns + (((2 * axis) + 1) * Fan)));
    }

    /// <summary>A walk down the tree, depth first.</summary>
    internal ref struct Walk
    {
        private readonly BoxTree* _tree;
        private readonly Extent* _box;
        private UInt128 _above; // a byte for each level above: the children that are still to be entered
        private uint _pending;
        private int _level;
        private int _group;

        public Walk(BoxTree* tree, Extent* box)
        {
            _tree = tree;
            _box = box;
            _level = tree->Top;
            _pending = tree->Count == 0 ? 0 : Test();
        }

        public int Current { get; private set; }

        public readonly Walk GetEnumerator() => this;

        public bool MoveNext()
        {
            while (true)
            {
                while (_pending == 0)
                {
                    if (_above == 0)
                    {
                        return false;
                    }

                    _pending = (byte)_above;
                    _above >>= Fan;
                    _group >>= FanShift;
                    _level++;
                }

                Current = (_group << FanShift) + Bits.Take(ref _pending);
                if (_level == 0)
                {
                    return true;
                }

                _above = (_above << Fan) | _pending;
                _group = Current;
                _level--;
                _pending = Test();
            }
        }

        // An empty box meets one without end, so the padding is masked off.
        [MethodImpl(AggressiveInlining)]
        private readonly uint Test()
        {
            int last = (_tree->Count - 1) >> (FanShift * _level);
            return _tree->Test(_level, _group, _box) & ((2u << Math.Min(last - (_group << FanShift), Fan - 1)) - 1);
        }
    }
}
