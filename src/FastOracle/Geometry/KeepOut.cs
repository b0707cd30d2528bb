using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// Balls and boxes that no hop may touch or come within a clearance of; on a sphere, caps. The shapes lie in columns
/// padded with NaN, and a hop is tested against a vector of them at a time.
/// </summary>
internal abstract unsafe class KeepOut(Metric metric)
{
    private const int Padding = 8;

    private readonly Metric _metric = metric;
    private double* _balls; // a column for each axis, then one of squared reaches
    private double* _boxes; // the columns of the low corners, then those of the high ones
    private int _ballStride;
    private int _boxStride;
    private double _clearance;

    public static KeepOut Create(Specialization kind, Metric metric) => kind.Create<Factory, KeepOut>(new(metric));

    /// <summary>Copies checked rows, in the caller's coordinates, into the arena.</summary>
    public void Set(Arena arena, ReadOnlySpan<double> balls, ReadOnlySpan<double> boxes, double clearance)
    {
        int dimension = _metric.Dimension;
        int ballRow = _metric.GivenDimension + 1;
        _clearance = clearance;
        _ballStride = ((balls.Length / ballRow) + Padding - 1) & -Padding;
        _boxStride = ((boxes.Length / (2 * dimension)) + Padding - 1) & -Padding;
        _balls = arena.Allocate(checked(_ballStride * (dimension + 1)), double.NaN);
        _boxes = arena.Allocate(checked(_boxStride * 2 * dimension), double.NaN);
        double* centre = stackalloc double[Point.MaxDimension];
        for (int i = 0; i * ballRow < balls.Length; i++)
        {
            ReadOnlySpan<double> row = balls.Slice(i * ballRow, ballRow);
            _metric.Embed(row[..^1], centre);
            new Point(centre).CopyTo(_balls + i, dimension, _ballStride);
            _balls[(dimension * _ballStride) + i] = _metric.OuterLimit(row[^1] + clearance);
        }

        for (int i = 0; i < boxes.Length; i++)
        {
            _boxes[(i % (2 * dimension) * _boxStride) + (i / (2 * dimension))] = boxes[i];
        }
    }

    public abstract bool Blocks(Point from, Point to);

    // Between the moments at which the hop passes a face, its squared distance to the box is one parabola.
    private bool ComesNear(Point from, Point to, Box box)
    {
        int dimension = _metric.Dimension;
        Span<double> moments = stackalloc double[(2 * Point.MaxDimension) + 2];
        int count = 0;
        moments[count++] = 0;
        moments[count++] = 1;
        for (int face = 0; face < 2 * dimension; face++)
        {
            int axis = face >> 1;
            double moment = (((face & 1) == 0 ? box.Low : box.High)[axis] - from[axis]) / (to[axis] - from[axis]);
            if (moment is > 0 and < 1)
            {
                moments[count++] = moment;
            }
        }

        moments[..count].SortAscending();
        for (int i = 1; i < count; i++)
        {
            double middle = 0.5 * (moments[i - 1] + moments[i]);
            double slope = 0;
            double bend = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double step = to[axis] - from[axis];
                double outside = Outside(from[axis], step, middle, box.Low[axis], box.High[axis]);
                slope += outside * step;
                bend += outside == 0 ? 0 : step * step;
            }

            double nearest = bend == 0 ? middle : Math.Clamp(middle - (slope / bend), moments[i - 1], moments[i]);
            double squared = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                double outside = Outside(from[axis], to[axis] - from[axis], nearest, box.Low[axis], box.High[axis]);
                squared += outside * outside;
            }

            if (Math.Sqrt(squared) <= _clearance)
            {
                return true;
            }
        }

        return false;

        static double Outside(double start, double step, double moment, double low, double high) =>
            start + (step * moment) - Math.Clamp(start + (step * moment), low, high);
    }

    private readonly struct Factory(Metric metric) : ISpecializable<KeepOut>
    {
        public KeepOut Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new Kernel<TV>(metric);
    }

    private sealed class Kernel<TV>(Metric metric) : KeepOut(metric) where TV : struct, IVector<TV>
    {
        public override bool Blocks(Point from, Point to)
        {
            // One order for both directions, so that rounding cannot make a hop one-way.
            int axis = 0;
            while (axis + 1 < _metric.Dimension && from[axis] == to[axis])
            {
                axis++;
            }

            (Point a, Point b) = from[axis] <= to[axis] ? (from, to) : (to, from);
            return _metric.IsSphere ? TouchesCap(a, b) : TouchesBall(a, b) || TouchesBox(a, b);
        }

        private bool TouchesBall(Point from, Point to)
        {
            int dimension = _metric.Dimension;
            TV squared = TV.Of(Math.Max(_metric.Squared(from, to), double.Epsilon));
            for (double* balls = _balls; balls < _balls + _ballStride; balls += TV.Count)
            {
                TV along = TV.Of(0);
                for (int axis = 0; axis < dimension; axis++)
                {
                    along += (TV.Load(balls + (axis * _ballStride)) - TV.Of(from[axis])) * TV.Of(to[axis] - from[axis]);
                }

                TV moment = TV.Min(TV.Max(along / squared, TV.Of(0)), TV.Of(1));
                TV gap = TV.Of(0);
                for (int axis = 0; axis < dimension; axis++)
                {
                    TV offset = TV.Load(balls + (axis * _ballStride)) - TV.Of(from[axis]);
                    offset -= moment * TV.Of(to[axis] - from[axis]);
                    gap += offset * offset;
                }

                if (TV.AtMost(gap, TV.Load(balls + (dimension * _ballStride))) != 0)
                {
                    return true;
                }
            }

            return false;
        }

        // The slab test, on boxes grown by the clearance. That is the answer without one; with one, corners are round.
        private bool TouchesBox(Point from, Point to)
        {
            int dimension = _metric.Dimension;
            for (int first = 0; first < _boxStride; first += TV.Count)
            {
                TV enter = TV.Of(0);
                TV leave = TV.Of(1);
                uint hits = uint.MaxValue;
                for (int axis = 0; axis < dimension; axis++)
                {
                    TV low = TV.Load(_boxes + (axis * _boxStride) + first) - TV.Of(_clearance);
                    TV high = TV.Load(_boxes + ((dimension + axis) * _boxStride) + first) + TV.Of(_clearance);
                    hits &= TV.AtMost(low, TV.Of(Math.Max(from[axis], to[axis])))
                        & TV.AtMost(TV.Of(Math.Min(from[axis], to[axis])), high);
                    if (from[axis] != to[axis])
                    {
                        TV a = (low - TV.Of(from[axis])) / TV.Of(to[axis] - from[axis]);
                        TV b = (high - TV.Of(from[axis])) / TV.Of(to[axis] - from[axis]);
                        enter = TV.Max(enter, TV.Min(a, b));
                        leave = TV.Min(leave, TV.Max(a, b));
                    }
                }

                for (hits &= TV.AtMost(enter, leave); hits != 0;)
                {
                    double* low = _boxes + first + Bits.Take(ref hits);
                    var box = new Box(new(low, _boxStride), new(low + (dimension * _boxStride), _boxStride));
                    if (_clearance == 0 || ComesNear(from, to, box))
                    {
                        return true;
                    }
                }
            }

            return false;
        }

        // An arc touches a cap at an end, or where it passes the centre: beside it, and within reach of its plane.
        private bool TouchesCap(Point from, Point to)
        {
            double radius = _metric.SphereRadius;
            double* pole = stackalloc double[12];
            double* onward = pole + 3;
            double* back = pole + 6;
            double* step = pole + 9;
            for (int axis = 0; axis < 3; axis++)
            {
                step[axis] = to[axis] - from[axis];
            }

            bool hasPlane = UnitCross(from, new(step), pole, radius)
                && UnitCross(new(pole), from, onward, 1) && UnitCross(to, new(pole), back, radius);
            var start = new Probe<TV, ThreeAxes>(from, 3);
            var end = new Probe<TV, ThreeAxes>(to, 3);
            for (double* caps = _balls; caps < _balls + _ballStride; caps += TV.Count)
            {
                TV reach = TV.Load(caps + (3 * _ballStride));
                uint hits = TV.AtMost(start.Squared(caps, _ballStride), reach)
                    | TV.AtMost(end.Squared(caps, _ballStride), reach);
                if (hasPlane)
                {
                    TV height = Dot(pole, caps);
                    TV sine = height * height * TV.Of(4 * _metric.Curvature);
                    TV chord = TV.Of(2) * height * height / (TV.Of(1) + TV.Sqrt(TV.Abs(TV.Of(1) - sine)));
                    hits |= TV.AtMost(chord, reach)
                        & TV.Below(TV.Of(0), Dot(onward, caps)) & TV.Below(TV.Of(0), Dot(back, caps));
                }

                if (hits != 0)
                {
                    return true;
                }
            }

            return false;
        }

        private TV Dot(double* vector, double* caps) =>
            (TV.Of(vector[0]) * TV.Load(caps)) + (TV.Of(vector[1]) * TV.Load(caps + _ballStride))
            + (TV.Of(vector[2]) * TV.Load(caps + (2 * _ballStride)));

        private static bool UnitCross(Point a, Point b, double* result, double sizeOfA)
        {
            double squared = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                int next = (axis + 1) % 3;
                int last = (axis + 2) % 3;
                result[axis] = (a[next] / sizeOfA * b[last]) - (a[last] / sizeOfA * b[next]);
                squared += result[axis] * result[axis];
            }

            for (int axis = 0; axis < 3; axis++)
            {
                result[axis] /= Math.Sqrt(squared);
            }

            return squared > 0;
        }
    }
}
