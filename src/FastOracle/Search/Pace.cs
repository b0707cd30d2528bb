namespace FastOracle.Search;

/// <summary>
/// How far above the least key a search scans in one visit to a block. Scanning more lanes together saves visits, but
/// some of them will improve and be scanned again. The step follows the share of such rescans, so it suits any points
/// and falls toward Dijkstra's strict order where looseness does harm. It depends on counts alone, so it repeats.
/// </summary>
internal struct Pace(double reach, double firstKey, bool isAimed)
{
    public static readonly double Start = Tune.Get("START", 0.25);
    public static double Target = Tune.Get("TARGET", 0.15);
    public static double Share = Tune.Get("SHARE", 0.1);
    private const int Period = 256;

    private double _step = Start * reach;
    private int _scans;
    private int _rescans;

    /// <summary>The largest key to scan along with the least.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double Threshold(double key) =>
        // An aimed search ends when its key has risen by the detour, and whatever it scans beyond that is wasted.
        key + (isAimed ? double.MinNative(_step, Share * double.MaxNative(key - firstKey, 0)) : _step);

    [MethodImpl(AggressiveInlining)]
    public void Record(int scans, int rescans)
    {
        _scans += scans;
        _rescans += rescans;
        if (_scans >= Period)
        {
            _step = _rescans > Target * _scans ? Math.Max(_step * 0.8, 1e-9 * reach) : Math.Min(_step * 1.15, 4 * reach);
            _scans = _rescans = 0;
        }
    }
}

internal static class Tune
{
    public static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable(name) is string text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
