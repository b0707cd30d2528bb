using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// Finds the points that a flood has not taken and that one point can see. It takes over from the tests of block
/// against block where polygons stop hop after hop, as around an inland sea.
/// </summary>
internal sealed unsafe class FloodSight(SearchContext context, Flood flood)
{
    /// <summary>So many refused hops from one block cost about what its points' own walks do.</summary>
    private const int ManyRefusals = 128;

    private readonly Sight _sight = new(context.Set, context.Graph, context.Counters);
    private SparseArray<byte> _closed; // as the flood's spent places, for what is either taken or shut in
    private Surroundings* _nothing;
    private Point _eye;
    private int _refusals;

    /// <summary>Whether it should take over for the present block.</summary>
    public bool IsDue { get; private set; }

    /// <summary>For judging the hops that it has found from a lane, whose obstacles need no second look.</summary>
    public Locale InTheClear(int lane) => new(_nothing, lane);

    /// <summary>Whether it has taken over for any block.</summary>
    public bool WasDue { get; private set; }

    public void Begin(Arena arena)
    {
        WasDue = false;
        _sight.Begin(arena);
        _closed = new(arena);
        _nothing = arena.Allocate(1, default(Surroundings));
    }

    public void NextBlock() => (_refusals, IsDue) = (0, false);

    public void NoteRefusal(Point from, Point to)
    {
        TouchedEdge edge = default;
        IsDue |= ++_refusals % ManyRefusals == 0 && context.Graph.HasObstacles
            && context.Graph.IsHidden(from, to, &edge) && edge.Polygon != null;
    }

    /// <inheritdoc cref="Sight.ShutIn(Block*, int)"/>
    public uint ShutIn(int number) => _sight.ShutIn(flood.BlockAt(number), number);

    /// <inheritdoc cref="Sight.LookFrom"/>
    public void LookFrom(Point eye)
    {
        WasDue = true;
        _sight.LookFrom(_eye = eye, new Untaken(this));
    }

    /// <summary>The next block that has such lanes within a squared distance, which may only fall.</summary>
    public bool Next(double limit, out int number, out uint lanes)
    {
        Tree tree = context.Set.Tree;
        double* squared = stackalloc double[Block.Size];
        while (_sight.Next(limit, new Untaken(this), out ChildRef leaf))
        {
            number = tree.ChildAt(leaf);
            lanes = flood.Unvisited(leaf) & ~ShutIn(number);
            if (lanes == 0)
            {
                Close(leaf);
                continue;
            }

            context.Counters.HopsTested += Block.Size;
            Block* block = tree.BlockAt(number);
            if ((lanes = _sight.Clear(number, lanes & tree.Kernels.Within(block, _eye, limit, squared))) != 0)
            {
                return true;
            }
        }

        context.Counters.Poll();
        (number, lanes) = (0, 0);
        return false;
    }

    private void Close(ChildRef child) => _closed.At(child.Parent) |= (byte)(1 << child.Place);

    private uint OpenPlaces(Node* node, int number)
    {
        uint places = node->Places & ~(uint)(flood.Spent[number] | _closed[number]);
        if (places == 0 && node->Ref != ChildRef.None)
        {
            Close(node->Ref);
        }

        return places;
    }

    private readonly struct Untaken(FloodSight sight) : IWantedPlaces
    {
        public uint Of(Node* node, int number, double* gaps) => sight.OpenPlaces(node, number);
    }
}
