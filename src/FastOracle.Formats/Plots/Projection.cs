namespace FastOracle.Formats.Plots;

/// <summary>Flattens points to the page, keeping the unit of length.</summary>
internal abstract class Projection
{
    /// <summary>Says how the points were flattened; empty if they were flat.</summary>
    public abstract string Caption { get; }

    public static Projection For(Scene scene) => scene.SphereRadius > 0 ? new Globe(scene) : new AlongAxes(scene);

    public abstract (double X, double Y) Project(ReadOnlySpan<double> point);

    /// <summary>Points close enough together that straight strokes between them follow the hops.</summary>
    public virtual IEnumerable<double[]> Trace(IReadOnlyList<double[]> stops) => stops;

    /// <summary>Lines to draw behind the points, for a view of this width.</summary>
    public virtual IEnumerable<IEnumerable<double[]>> Graticule(double width) => [];

    /// <summary>Keeps the two axes that show the most of both the points and the route.</summary>
    private sealed class AlongAxes : Projection
    {
        private readonly int _dimension;
        private readonly int _across;
        private readonly int _up = 1;

        public AlongAxes(Scene scene)
        {
            _dimension = scene.Dimension;
            if (scene.Areas.Any(area => area.Shape is not (ShapeKind.Ball or ShapeKind.Box)))
            {
                return; // These lie in the first two axes.
            }

            double[] cloud = Extents([.. scene.Sample(10_000), .. scene.Subject]);
            double[] route = Extents([.. scene.Subject]);
            double best = 0;
            for (int across = 0; across < _dimension; across++)
            {
                for (int up = across + 1; up < _dimension; up++)
                {
                    double shown = Math.Sqrt(cloud[across] * cloud[up]) * double.Hypot(route[across], route[up]);
                    if (shown > 1.05 * best)
                    {
                        (best, _across, _up) = (shown, across, up);
                    }
                }
            }
        }

        public override string Caption => _dimension <= 2 ? "" : $"{Name(_across)} across, {Name(_up)} up";

        public override (double X, double Y) Project(ReadOnlySpan<double> point) =>
            (point[_across], _dimension > 1 ? point[_up] : 0);

        private string Name(int axis) => _dimension == 3 ? "xyz"[axis..(axis + 1)] : $"axis {axis + 1}";

        private double[] Extents(double[][] points) =>
            [.. Enumerable.Range(0, _dimension).Select(axis => points.Max(p => p[axis]) - points.Min(p => p[axis]))];
    }

    /// <summary>Lambert's azimuthal projection about the route's middle: no seam at the date line or a pole.</summary>
    private sealed class Globe : Projection
    {
        private readonly double _radius;
        private readonly double[] _middle;
        private readonly Direction _centre;
        private readonly Direction _east;
        private readonly Direction _north;

        public Globe(Scene scene)
        {
            _radius = scene.SphereRadius;
            Direction sum = scene.Subject.Aggregate(default(Direction), (all, p) => all + Direction.Of(p[0], p[1]));
            _middle = sum.Length > 1e-6 ? sum.ToDegrees() : [0, scene.Start.Point[1] + 90];
            _centre = Direction.Of(_middle[0], _middle[1]);
            _east = Direction.Of(0, _middle[1] + 90);
            _north = Direction.Of(_middle[0] + 90, _middle[1]);
        }

        public override string Caption => "equal-area map, true to scale at its centre";

        public override (double X, double Y) Project(ReadOnlySpan<double> point)
        {
            var direction = Direction.Of(point[0], point[1]);
            double scale = _radius * Math.Sqrt(2 / Math.Max(1e-12, 1 + direction.Dot(_centre)));
            return (scale * direction.Dot(_east), scale * direction.Dot(_north));
        }

        public override IEnumerable<double[]> Trace(IReadOnlyList<double[]> stops) =>
            stops.Take(1).Concat(stops.Zip(stops.Skip(1), Arc).SelectMany(arc => arc));

        public override IEnumerable<IEnumerable<double[]>> Graticule(double width)
        {
            double degrees = double.RadiansToDegrees(width / _radius);
            int step = degrees > 150 ? 30 : degrees > 40 ? 10 : degrees > 12 ? 5 : 1;
            int reach = (int)Math.Min(8, 180.0 / step);
            double[] Around(double middle) =>
                [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(i => (Math.Round(middle / step) + i) * step)];
            double[] latitudes = [.. Around(_middle[0]).Where(latitude => Math.Abs(latitude) <= 90)];
            double[] longitudes = step * reach > 60 && step < 30
                ? [.. Enumerable.Range(0, (360 / step) + 1).Select(i => (double)i * step)]
                : Around(_middle[1]);
            static IEnumerable<double> Along(double[] marks) =>
                Enumerable.Range(0, 121).Select(i => double.Lerp(marks[0], marks[^1], i / 120.0));
            return latitudes.Select(north => Along(longitudes).Select(east => new[] { north, east }))
                .Concat(longitudes.Select(east => Along(latitudes).Select(north => new[] { north, east })));
        }

        // Halves the arc until its pieces are about two degrees.
        private static IEnumerable<double[]> Arc(double[] from, double[] to)
        {
            Direction sum = Direction.Of(from[0], from[1]) + Direction.Of(to[0], to[1]);
            double[] middle = Direction.Halfway(from, to);
            return sum.Length > 1.9997 ? [to] : Arc(from, middle).Concat(Arc(middle, to));
        }
    }
}
