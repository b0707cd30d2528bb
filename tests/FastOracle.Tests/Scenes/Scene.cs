using CsCheck;

namespace FastOracle.Tests.Scenes;

public enum Shape
{
    Uniform,
    Clustered,
    Walled,
    Lattice,
    Collinear,
    Duplicated,
    FarFromOrigin,
    Exponential,
    Tiny,
    Huge,
}

/// <summary>Seeded points of one shape, and radii that suit them.</summary>
public sealed record Scene(Shape Shape, int Dimension, int Count, int Seed, bool OnSphere = false, double Scale = 1)
{
    public static readonly Shape[] SphereShapes =
        [Shape.Uniform, Shape.Clustered, Shape.Walled, Shape.Lattice, Shape.Duplicated];

    public double[][] Points { get; init; } =
    [
        .. Generate(Shape, Dimension, Count, new Random(Seed), OnSphere)
            .Select(point => point.Select(x => Scale * x).ToArray()),
    ];

    public double[] Periods { get; init; } = [];

    public double[] Weights { get; init; } = [];

    public double SphereRadius => OnSphere ? Oracle.EarthRadiusKm : 0;

    /// <summary>The same scenes on every run: CsCheck's own seed would fix only the first.</summary>
    public static IEnumerable<Scene> Sample(
        Shape shape, Gen<int> dimensions, int scenes, int most, bool onSphere = false)
    {
        // Squares of tiny numbers are subnormal, which some CPUs take a hundred times as long over.
        most = shape == Shape.Tiny ? Math.Min(most, 300) : most;
        var random = new PCG(1, 1000 + (ulong)shape);
        Gen<int> counts = Gen.OneOf(Gen.Int[1, 40], Gen.Int[most / 4, most], Gen.Int[most / 2, most]);
        Gen<Scene> scene = Gen.Select(dimensions, counts, Gen.Int)
            .Select((dimension, count, seed) => new Scene(shape, dimension, count, seed, onSphere));
        return Enumerable.Range(0, scenes).Select(_ => scene.Generate(random, null, out Size _));
    }

    /// <summary>
    /// A scene of any shape: mostly in the plane or in space, and some on the sphere or in any dimension.
    /// </summary>
    public static Scene Any(Random random, int most)
    {
        bool onSphere = random.Next(6) == 0;
        Shape shape = random.GetItems(onSphere ? SphereShapes : Enum.GetValues<Shape>(), 1)[0];
        int dimension = onSphere ? 2 : random.Next(4) == 0 ? random.Next(1, 17) : random.Next(2, 4);
        int count = random.Next(6) == 0 ? random.Next(1, 20) : random.Next(most / 4, onSphere ? most / 2 : most);
        return new(shape, dimension, count, random.Next(), onSphere);
    }

    public Oracle Build(int vectorBits = 0, IndexKind index = IndexKind.Auto) => new(
        [.. Points.SelectMany(point => point)],
        Dimension,
        new() { SphereRadius = SphereRadius, Index = index, Periods = Periods, Weights = Weights },
        vectorBits == 0 ? Oracle.VectorBits : vectorBits);

    /// <summary>
    /// The length of some hop, as the library reports it: from a point to one of its nearer neighbours.
    /// </summary>
    public double Radius(Searcher searcher, Random random)
    {
        int from = random.Next(Count);
        double[] lengths = [.. Enumerable.Range(0, Count).Select(to => searcher.HopLength(from, to)).Order()];
        int rank = random.Next(4) switch { 0 => random.Next(8), 1 => random.Next(Count), _ => 6 + random.Next(50) };
        return lengths[Math.Min(rank, Count - 1)];
    }

    public override string ToString() => $"new Scene(Shape.{Shape}, {Dimension}, {Count}, {Seed}, {OnSphere})";

    private static double[][] Generate(Shape shape, int dimension, int count, Random random, bool onSphere)
    {
        double[] Anywhere() => [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble())];
        double[][] anchors =
            [.. Enumerable.Range(0, shape == Shape.Duplicated ? (count / 6) + 1 : 5).Select(_ => Anywhere())];
        int side = (int)Math.Ceiling(Math.Pow(count, 1.0 / Math.Min(dimension, 3)));
        double[] Next(int i)
        {
            double[] point = Anywhere();
            double[] anchor = anchors[random.Next(anchors.Length)];
            return shape switch
            {
                Shape.Clustered when i % 3 > 0 => [.. point.Select((x, k) => anchor[k] + (0.3 * Math.Pow(x - 0.5, 3)))],
                Shape.Walled when Math.Abs(point[0] - 0.5) < 0.12 && point[^1] < 0.55 + (0.1 * dimension) => Next(i),
                Shape.Lattice => [.. point.Select((_, k) => k < 3 ? i / (int)Math.Pow(side, k) % side * 0.1 : 0)],
                Shape.Collinear => [.. anchors[0].Select(x => x * point[0])],
                Shape.Duplicated => anchor,
                Shape.FarFromOrigin => [.. point.Select(x => 5e9 + x)],
                Shape.Exponential => [.. point.Select(x => Math.Pow(2, 40 * x))],
                Shape.Tiny => [.. point.Select(x => x * 3e-161)],
                Shape.Huge => [.. point.Select(x => (x - 0.5) * 2e150)],
                _ => point,
            };
        }

        // On the sphere the unit square covers a street, a country across the date line, or everything.
        double span = onSphere ? new[] { 0.001, 8, 8, 180 }[random.Next(4)] : 0;
        double[] OnSphere(double[] point) => span < 180
            ? [Math.Min(50 + (span * point[0]), 90), 176 + (span * point[1])]
            : [Math.Clamp((180 * point[0]) - 90, -90, 90), Math.Clamp((360 * point[1]) - 180, -360, 360)];
        double[][] points =
            [.. Enumerable.Range(0, count).Select(Next).Select(point => onSphere ? OnSphere(point) : point)];
        random.Shuffle(points);
        return points;
    }
}
