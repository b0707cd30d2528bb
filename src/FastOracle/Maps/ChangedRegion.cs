using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// A shape in any space, for asking which hops a change there may concern. Where the space takes no shapes, boxes
/// stand in for the shape and the hop, so it may say yes too often and never too seldom.
/// </summary>
internal readonly unsafe struct ChangedRegion
{
    private readonly Metric _metric;
    private readonly Shape* _shape;

    // The box, along its first so many axes.
    private readonly double* _middle;
    private readonly double* _half;
    private readonly int _axes;

    public ChangedRegion(in Metric metric, in ShapeSource source, Arena arena)
    {
        _metric = metric;
        if (metric.Space.IsPlain)
        {
            _shape = Shape.Create(metric, source, arena, arena);
            return;
        }

        ReadOnlySpan<double> numbers = source.Numbers;
        _axes = source.Kind == ShapeKind.Polygon ? 2 : metric.Dimension;
        _middle = arena.Allocate<double>(_axes);
        _half = arena.Allocate<double>(_axes);
        for (int axis = 0; axis < _axes; axis++)
        {
            // A box is two rows, a polygon many, and a ball one before its radius.
            bool isBall = source.Kind == ShapeKind.Ball;
            (double low, double high) = (double.NaN, double.NaN);
            for (int at = axis; at < (isBall ? _axes : numbers.Length); at += _axes)
            {
                (low, high) = (double.MinNumber(low, numbers[at]), double.MaxNumber(high, numbers[at]));
            }

            _middle[axis] = (low + high) / 2;
            _half[axis] = isBall ? numbers[^1] / metric.Space.WeightOf(axis) : (high - low) / 2;
        }
    }

    public bool Touches(Point from, Point to)
    {
        if (_shape != null)
        {
            return _shape->Bounds.Meets(Extent.OfHop(_metric, from, to)) && _shape->Touches(_metric, from, to, 0);
        }

        Space space = _metric.Space;
        for (int axis = 0; axis < _axes; axis++)
        {
            // A hop of half a period may go either way round.
            double half = space.Shorter(to[axis] - from[axis], axis) / 2;
            double margin = Margins.Length
                * (Math.Abs(from[axis]) + Math.Abs(to[axis]) + Math.Abs(_middle[axis]) + _half[axis]);
            bool isEitherWay = space.Wraps(axis) && (4 * Math.Abs(half)) + margin >= space.PeriodOf(axis);
            double apart = Math.Abs(space.Shorter(from[axis] + half - _middle[axis], axis));
            if (!isEitherWay && apart > _half[axis] + Math.Abs(half) + margin)
            {
                return false;
            }
        }

        return true;
    }
}
