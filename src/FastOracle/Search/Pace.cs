namespace FastOracle.Search;

/// <summary>
/// How far above the least key a search scans in one visit to a block. Scanning more lanes together saves visits, but
/// some of them will improve and be scanned again. The step follows the share of such rescans, so it suits any points
/// and falls toward Dijkstra's strict order where looseness does harm. It depends on counts alone, so it repeats.
/// </summary>
internal struct Pace(double reach, double firstKey, bool isAimed)
{
    /// <summary>The scans between adjustments.</summary>
    private const int Period = 256;

    /// <summary>The share of rescans that it steers toward.</summary>
    private const double Rescans = 0.12;

    /// <summary>
    /// An aimed search ends when its key has risen by the detour, and whatever it scans beyond that is wasted. So its
    /// step is at most this share of the rise so far.
    /// </summary>
    private const double ShareOfRise = 0.1;

    private double _step = 0.25 * reach;
    private int _scans;
    private int _rescans;

    /// <summary>The largest key to scan along with the least.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double Threshold(double key) =>
        key + (isAimed ? double.MinNative(_step, ShareOfRise * double.MaxNative(key - firstKey, 0)) : _step);

    [MethodImpl(AggressiveInlining)]
    public void Record(int scans, int rescans)
    {
        _scans += scans;
        _rescans += rescans;
        if (_scans >= Period)
        {
            _step = _rescans > Rescans * _scans
                ? Math.Max(_step * 0.8, 1e-9 * reach)
                : Math.Min(_step * 1.15, 4 * reach);
            _scans = _rescans = 0;
        }
    }
}
