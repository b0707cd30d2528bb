using System.Numerics;
using BenchmarkDotNet.Attributes;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Benchmarks;

/// <summary>The tree's vector tests. A time is for one block of sixteen points, or for one walk of the tree.</summary>
public unsafe class Kernels : UniformPoints
{
    /// <summary>The blocks tested in a row: few enough to stay in the cache.</summary>
    private const int Blocks = 64;

    private const int Walks = 256;

    private Tree _tree = null!;
    private NativeList<ChildRef> _list;
    private RotatedBox _corridor;
    private double _limit;

    [Benchmark(OperationsPerInvoke = Blocks)]
    public int BlockWithinRadius()
    {
        double* squared = stackalloc double[Block.Size];
        int found = 0;
        for (int block = 0; block < Blocks; block++)
        {
            found += BitOperations.PopCount(_tree.Kernels.Within(_tree.BlockAt(block), Centre, _limit, squared));
        }

        return found;
    }

    [Benchmark(OperationsPerInvoke = Blocks)]
    public int BlockInCorridor()
    {
        int found = 0;
        fixed (RotatedBox* corridor = &_corridor)
        {
            for (int block = 0; block < Blocks; block++)
            {
                found += BitOperations.PopCount(_tree.Kernels.Inside(_tree.BlockAt(block), corridor));
            }
        }

        return found;
    }

    [Benchmark(OperationsPerInvoke = Walks)]
    public int WalkNearPoint()
    {
        int found = 0;
        for (int id = 0; id < Walks; id++)
        {
            _tree.Kernels.FindNear(new(PointOf(id)), _limit, int.MaxValue, ref _list, out Span<ChildRef> leaves);
            found += leaves.Length;
        }

        return found;
    }

    [Benchmark]
    public int WalkAlongCorridor()
    {
        fixed (RotatedBox* corridor = &_corridor)
        {
            _tree.Kernels.FindInside(corridor, int.MaxValue, ref _list, out Span<ChildRef> leaves);
            return leaves.Length;
        }
    }

    protected override void Start()
    {
        _tree = Oracle.Set.Tree;
        _list = new(Oracle.Set.Heap);
        _limit = Math.Pow(RadiusFor(56), 2);
        double straight = Oracle.Set.Metric.Length(Centre, PointOf(0));
        _corridor.SetCorridor(Oracle.Set.Metric, Centre, PointOf(0), straight, 0.005 * straight);

        (int within, int inside) = (0, 0);
        for (int slot = 0; slot < Blocks * Block.Size; slot++)
        {
            double squared = 0;
            for (int axis = 0; axis < Dimension; axis++)
            {
                squared += Math.Pow(_tree.PointAt(slot)[axis] - Centre[axis], 2);
            }

            within += squared <= _limit ? 1 : 0;
            inside += _corridor.Contains(_tree.PointAt(slot)) ? 1 : 0;
        }

        Expect(BlockWithinRadius() == within && BlockInCorridor() == inside, "A kernel disagrees with scalar code.");
    }

    protected override void Finish() => _list.Dispose();

    private Point Centre => _tree.PointAt(0);

    private Point PointOf(int id) => _tree.PointAt(_tree.SlotOf(id));
}
