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
    private readonly double* _strips; // for each group on level 0, in columns; or null
    private Levels<int> _firstGroups;

    /// <summary>Starts a tree in <see cref="BytesFor"/> of memory. Set each box, and then finish it.</summary>
    public BoxTree(void* memory, int count, bool hasStrips = false)
    {
        _strips = hasStrips ? (double*)((byte*)memory + BytesFor(count)) : null;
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

    /// <summary>Each box comes with a <see cref="Strip"/>, and a walk leaves it out if that is missed.</summary>
    public readonly bool HasStrips => _strips != null;

    public static long BytesFor(int count, bool hasStrips = false)
    {
        int groups = GroupsOf(count);
        int doubles = GroupSize + (hasStrips ? Strip.Columns * Fan : 0);
        return ((long)groups * doubles * sizeof(double)) + (groups == 1 ? 0 : BytesFor(groups));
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

    [MethodImpl(AggressiveInlining)]
    public readonly Extent BoxAt(int level, int index)
    {
        double* column = GroupAt(level, index >> FanShift) + (index & (Fan - 1));
        Unsafe.SkipInit(out Extent box);
        (box.Low[0], box.Low[1], box.Low[2]) = (column[0], column[2 * Fan], column[4 * Fan]);
        (box.High[0], box.High[1], box.High[2]) = (column[Fan], column[3 * Fan], column[5 * Fan]);
        return box;
    }

    public readonly void Set(int index, in Extent box) => Set(0, index, box);

    public readonly void Set(int index, in Extent box, in Strip strip)
    {
        Set(0, index, box);
        if (HasStrips)
        {
            double* column = StripsOf(index >> FanShift) + (index & (Fan - 1));
            (column[0], column[Fan], column[2 * Fan], column[3 * Fan]) = strip;
        }
    }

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
    public Walk Meeting(Extent* box) => new((BoxTree*)Unsafe.AsPointer(ref this), box, null);

    /// <summary>The same for those that may meet a swath.</summary>
    public Walk Meeting(Swath* swath) => new((BoxTree*)Unsafe.AsPointer(ref this), &swath->Box, swath);

    /// <summary>A bit for each box of a group that is not padding.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint PlacesOf(int level, int group) =>
        (2u << Math.Min(((Count - 1) >> (FanShift * level)) - (group << FanShift), Fan - 1)) - 1;

    /// <summary>A bit for each box of a group that lies in a half-space. Those of the padding mean nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Inside(int level, int group, in HalfSpace half)
    {
        double* low = GroupAt(level, group);
        return half.Holds(low, low + Fan, 2 * Fan);
    }

    /// <summary>The same for the boxes that hold a coordinate along one axis.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Spanning(int level, int group, int axis, double at)
    {
        double* columns = GroupAt(level, group);
        uint spanning = 0;
        for (int lane = 0; lane < Fan; lane += Lanes256.Count)
        {
            spanning |= Overlapping(columns + lane, axis, at, at) << lane;
        }

        return spanning;
    }

    /// <summary>A bit for each box of a group that meets a box, and may meet a swath if there is one.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Meeting(int level, int group, Extent* box, Swath* swath)
    {
        // An empty box meets one without end, so the padding is masked off.
        uint meeting = Test(level, group, box) & PlacesOf(level, group);
        meeting &= HasStrips && level == 0 && meeting != 0 ? ~MissedStrips(group, box) : meeting;
        return swath == null || meeting == 0 ? meeting : meeting & ~Beside(level, group, swath);
    }

    /// <summary>Of some boxes of a group, the place of the one whose middle is nearest a point.</summary>
    public readonly int Nearest(int level, int group, uint places, Vector3d point, int axes)
    {
        double* columns = GroupAt(level, group);
        int nearest = BitOperations.TrailingZeroCount(places);
        places = BitOperations.IsPow2(places) ? 0 : places;
        for (double least = double.PositiveInfinity; places != 0;)
        {
            int place = Bits.Take(ref places);
            double x = columns[place] + columns[Fan + place] - (2 * point.X);
            double y = columns[(2 * Fan) + place] + columns[(3 * Fan) + place] - (2 * point.Y);
            double z = axes < 3 ? 0 : columns[(4 * Fan) + place] + columns[(5 * Fan) + place] - (2 * point.Z);
            double squared = (x * x) + (y * y) + (z * z);
            nearest = squared < least ? place : nearest;
            least = double.MinNative(least, squared);
        }

        return nearest;
    }

    private static int GroupsOf(int count) => Math.Max(1, (count + Fan - 1) >> FanShift);

    // Plain comparisons, so the width changes no result. The runtime splits them where vectors are narrower.
    [MethodImpl(AggressiveInlining)]
    private static uint Overlapping(double* columns, int axis, double low, double high) =>
        Lanes256.AtMost(Lanes256.Load(columns + (2 * axis * Fan)), Lanes256.Of(high))
        & Lanes256.AtMost(Lanes256.Of(low), Lanes256.Load(columns + (((2 * axis) + 1) * Fan)));

    private readonly double* StripsOf(int group) => _strips + ((nint)group * Strip.Columns * Fan);

    [MethodImpl(NoInlining)]
    private readonly uint MissedStrips(int group, Extent* box) => Strip.Missed(StripsOf(group), box);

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

        [MethodImpl(AggressiveInlining)]
        static uint Along(double* columns, Extent* box, int axis) =>
            Overlapping(columns, axis, box->Low[axis], box->High[axis]);
    }

    [MethodImpl(NoInlining)]
    private readonly uint Beside(int level, int group, Swath* swath) =>
        Inside(level, group, swath->Left) | Inside(level, group, swath->Right)
        | (swath->IsLongArc ? Inside(level, group, swath->Before) | Inside(level, group, swath->After) : 0);

    [InlineArray(MostLevels)]
    private struct Levels<T> where T : unmanaged
    {
        private T _first;
    }

    /// <summary>A walk down the tree, depth first. The default meets nothing.</summary>
    internal ref struct Walk
    {
        private readonly BoxTree* _tree;
        private readonly Extent* _box;
        private readonly Swath* _swath;
        private Levels<byte> _above; // for each level above: the children that are still to be entered
        private uint _pending;
        private int _level;
        private int _group;

        public Walk(BoxTree* tree, Extent* box, Swath* swath)
        {
            _tree = tree;
            _box = box;
            _swath = swath;
            _level = tree->Top;
            _pending = tree->Count == 0 ? 0 : tree->Meeting(_level, 0, box, swath);
        }

        public int Current { get; private set; }

        public readonly Walk GetEnumerator() => this;

        public bool MoveNext()
        {
            (uint pending, int level, int group) = (_pending, _level, _group);
            while (true)
            {
                while (pending == 0)
                {
                    if (_tree == null || level == _tree->Top)
                    {
                        (_pending, _level) = (0, level);
                        return false;
                    }

                    (pending, group) = (_above[++level], group >> FanShift);
                }

                int index = (group << FanShift) + Bits.Take(ref pending);
                if (level == 0)
                {
                    (Current, _pending, _level, _group) = (index, pending, 0, group);
                    return true;
                }

                _above[level--] = (byte)pending;
                pending = _tree->Meeting(level, group = index, _box, _swath);
            }
        }
    }
}
