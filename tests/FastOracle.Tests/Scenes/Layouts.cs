namespace FastOracle.Tests.Scenes;

/// <summary>Coordinates in the plane, for tests that know their answer and need no model.</summary>
public static class Layouts
{
    /// <summary>Point i lies at (i, 0).</summary>
    public static double[] Line(int count) => [.. Enumerable.Range(0, count).SelectMany(i => new double[] { i, 0 })];

    /// <summary>Point <c>x + side · y</c> lies at (x, y).</summary>
    public static double[] Lattice(int side) =>
        [.. Enumerable.Range(0, 2 * side * side).Select(i => (double)(i % 2 == 0 ? i / 2 % side : i / 2 / side))];

    /// <summary>Seeded points in the unit square; point 0 lies near one corner, and point 1 near the far one.</summary>
    public static double[] Square(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [0.1, 0.1, 0.9, 0.85, .. Enumerable.Range(0, 2 * (count - 2)).Select(_ => random.NextDouble())];
    }

    /// <summary>The radius that gives a point of <see cref="Square"/> so many neighbours.</summary>
    public static double Radius(int count, double neighbours) => Math.Sqrt(neighbours / (Math.PI * count));
}

/// <summary>An oracle with one searcher.</summary>
public sealed class Subject : IDisposable
{
    public Subject(double[] coordinates, int dimension = 2, OracleOptions options = default)
    {
        Oracle = new(coordinates, dimension, options);
        Searcher = Oracle.CreateSearcher();
    }

    public Oracle Oracle { get; }

    public Searcher Searcher { get; }

    public static Subject OnEarth(params double[] degrees) =>
        new(degrees, 2, new() { SphereRadius = Oracle.EarthRadiusKm });

    public void Dispose()
    {
        Searcher.Dispose();
        Oracle.Dispose();
    }
}
