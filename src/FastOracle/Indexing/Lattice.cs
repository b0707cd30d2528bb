using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// Knows whether all the points lie on the nodes of one square or cubic lattice, as a tile map's do. What it says rests
/// on the points as they are, and not on when it was asked, so routes repeat. Threads may ask it at once.
/// </summary>
internal sealed unsafe class Lattice(PointSet set)
{
    /// <summary>In steps, how far off its node a point may be. That lets in coordinates that were floats.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>With coordinates of more steps than this, rounding could hide a point that is off its node.</summary>
    private const double MostSteps = 1e9;

    /// <summary>Multiples of this that are under <see cref="MostExact"/> add and multiply without rounding.</summary>
    private const double ExactUnit = 1.0 / (1 << 10);

    private const double MostExact = 1L << 40;

    private readonly Lock _looking = new();
    private long _seen = -1; // the count of changes
    private bool _canBeExact;
    private int _worst; // the id of a point that is as far off as any

    /// <summary>The low corner of the box around the points, which is a node.</summary>
    public Vector3d Origin { get; private set; }

    /// <summary>The nodes in that box along each axis.</summary>
    public Vector3d Counts { get; private set; }

    /// <summary>The distance between neighbouring nodes; 0 if the points suggest none.</summary>
    public double Step { get; private set; }

    /// <summary>In steps, no point is farther off its node along an axis: 0, a tolerance, or infinity.</summary>
    public double Error { get; private set; }

    /// <summary>Catches up with the points, and returns whether they lie on a lattice.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Holds()
    {
        if (Volatile.Read(ref _seen) != set.Changes.Count)
        {
            CatchUp();
        }

        return Error <= Tolerance;
    }

    /// <summary>What <see cref="Error"/> would be for one point.</summary>
    public double ErrorOf(Point point)
    {
        Lanes256 off = Lanes256.Of(0);
        for (int axis = 0; axis < set.Metric.Dimension; axis++)
        {
            off = Lanes256.Max(off, OffNodes(Lanes256.Of(point[axis]), axis));
        }

        return ErrorOf(Lanes256.MaxAcross(off));
    }

    private double ErrorOf(double off) =>
        off == 0 && _canBeExact ? 0 : off < 0.5 * Tolerance * Step ? Tolerance : double.PositiveInfinity;

    // How far some coordinates are from their nearest nodes; 0 for the NaN of an unused lane.
    [MethodImpl(AggressiveInlining)]
    private Lanes256 OffNodes(Lanes256 at, int axis)
    {
        (Lanes256 origin, Lanes256 step) = (Lanes256.Of(Origin[axis]), Lanes256.Of(Step));
        Lanes256 off = Lanes256.Abs(origin + (Lanes256.Ceiling(((at - origin) / step) - Lanes256.Of(0.5)) * step) - at);
        return Lanes256.IfBelow(Lanes256.Of(0), off, off, Lanes256.Of(0));
    }

    private void CatchUp()
    {
        lock (_looking)
        {
            ChangeLog changes = set.Changes;
            if (_seen == changes.Count)
            {
                return;
            }

            (Vector3d, double, bool) before = (Origin, Step, _canBeExact);
            (Origin, Counts, Step, _canBeExact) = Guess();
            if (Step == 0)
            {
                Error = double.PositiveInfinity;
            }
            else if (before == (Origin, Step, _canBeExact) && changes.ReachesBackTo(_seen)
                && (Error == 0 || (set.Contains(_worst) && ErrorOf(set.PointOf(_worst)) == Error)))
            {
                for (long change = _seen; change < changes.Count; change++)
                {
                    int id = changes.IdAt(change);
                    Include(id, set.Contains(id) ? ErrorOf(set.PointOf(id)) : 0);
                }
            }
            else
            {
                IncludeAll();
            }

            Volatile.Write(ref _seen, changes.Count);
        }
    }

    // The least gap in the first block gives the step roughly, and the box around all the points makes it precise.
    private (Vector3d Origin, Vector3d Counts, double Step, bool CanBeExact) Guess()
    {
        if (set.Count == 0 || set.Kind.Dimension is not (2 or 3) || set.Metric.IsSphere)
        {
            return default;
        }

        Extent box = set.Tree.GetExtent();
        Block* block = set.Tree.BlockAt(0);
        (double gap, double width, double size) = (double.PositiveInfinity, 0, 0);
        for (int axis = 0; axis < set.Metric.Dimension; axis++)
        {
            width = Math.Max(width, box.High[axis] - box.Low[axis]);
            size = Math.Max(size, Math.Abs(box.Low[axis]) + Math.Abs(box.High[axis]));
            for (int lane = 1; lane < Block.Size; lane++)
            {
                double apart = Math.Abs((*block)[lane][axis] - (*block)[lane - 1][axis]);
                gap = apart > 0 && apart < gap ? apart : gap;
            }
        }

        var origin = new Vector3d(new Point((double*)&box.Low));
        double step = width / Math.Round(width / gap);
        Vector3d steps = (new Vector3d(new Point((double*)&box.High)) - origin) / step;
        var counts = new Vector3d(Math.Round(steps.X) + 1, Math.Round(steps.Y) + 1, Math.Round(steps.Z) + 1);
        static bool IsExact(double x) => double.IsInteger(x / ExactUnit);
        return double.IsFinite(step) && step > Metric.Smallest && size < MostSteps * step
            ? (origin, counts, step,
                size < MostExact && IsExact(step) && IsExact(origin.X) && IsExact(origin.Y) && IsExact(origin.Z))
            : default;
    }

    private void IncludeAll()
    {
        Error = 0;
        for (int number = 0; number < set.Tree.Blocks.Count && Error <= Tolerance; number++)
        {
            Block* block = set.Tree.BlockAt(number);
            Lanes256 off = Lanes256.Of(0);
            for (int at = 0; at < set.Metric.Dimension * Block.Size; at += Lanes256.Count)
            {
                off = Lanes256.Max(off, OffNodes(Lanes256.Load(block->Columns + at), at / Block.Size));
            }

            double error = ErrorOf(Lanes256.MaxAcross(off));
            for (int lane = 0; error > Error; lane++)
            {
                Include(block->Ids[lane], block->Ids[lane] == Block.NoId ? 0 : ErrorOf((*block)[lane]));
            }
        }
    }

    private void Include(int id, double error)
    {
        if (error > Error)
        {
            (Error, _worst) = (error, id);
        }
    }
}
