using FastOracle.Indexing;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>
/// The paper's bounds W(1) to W(imax) for one pair, from its section "Choosing the size of i-th bounding box". The
/// points' bounding cube stands for its unit cube.
/// </summary>
internal readonly struct Schedule
{
    /// <summary>A tiny c' makes imax astronomical, and the paper allows this pass a chance of e^-1000.</summary>
    private const int MostPasses = 1000;

    private readonly int _dimension;
    private readonly double _straight;
    private readonly double _firstSection; // (h(1) / r)^(d-1)

    /// <summary>Takes n, d, r in the unit cube's measure, w in that of the bounds, w / r and c'.</summary>
    public Schedule(int count, int dimension, double radius, double straight, double hops, double constant)
    {
        // K is the least whole number for which l = w / (4K + 1) is at most r / 4.
        double k = Math.Max(1, Math.Ceiling(hops - 0.25));
        double l = radius * hops / ((4 * k) + 1);
        _dimension = dimension;
        _straight = straight;
        _firstSection = constant / (count * l * Power(radius, dimension - 1));
        double widest = Math.Sqrt(7.0 / (dimension - 1)) / 8;
        Passes = (int)Math.Min(Power(widest, dimension - 1) / _firstSection, MostPasses);
    }

    /// <summary>The paper's imax.</summary>
    public int Passes { get; }

    /// <summary>The least c' that the proof allows: max(ln(2/q0), ln c + 2^(3-d)), where c = 1/q0 = 288².</summary>
    public static double PrintedConstant(int dimension)
    {
        const double LogC = 11.325920960271892;
        const double Log2 = 0.6931471805599453;
        return LogC + Math.Max(Log2, 8.0 / (1 << dimension));
    }

    /// <summary>The schedule among an oracle's points. A constant of 0 stands for the printed one.</summary>
    public static unsafe Schedule For(Tree tree, double radius, double straight, double constant)
    {
        double* low = stackalloc double[2 * Subgraph.MaxDimension];
        double* high = low + Subgraph.MaxDimension;
        tree.GetBounds(low, high);
        double side = 0;
        for (int axis = 0; axis < tree.Dimension; axis++)
        {
            side = Math.Max(side, high[axis] - low[axis]);
        }

        constant = constant > 0 ? constant : PrintedConstant(tree.Dimension);
        return new(tree.Count, tree.Dimension, radius / side, straight, straight / radius, constant);
    }

    /// <summary>W(i) = w · sqrt(1 + 40² (d - 1) (h(i) / r)²).</summary>
    public double Bound(int pass)
    {
        // The last bits of a cube root differ between machines, and routes must not.
        double section = pass * _firstSection;
        double height = _dimension == 2 ? section : _dimension == 3 ? Math.Sqrt(section) : (float)Math.Cbrt(section);
        return _straight * Math.Sqrt(1 + (40 * 40 * (_dimension - 1) * height * height));
    }

    private static double Power(double value, int exponent) => exponent == 0 ? 1 : value * Power(value, exponent - 1);
}
