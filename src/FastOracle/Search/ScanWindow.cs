namespace FastOracle.Search;

/// <summary>
/// How far above the least key a search scans in one visit to a block. Scanning more lanes together saves visits, but
/// some of them will improve and be scanned again. The width follows the share of such rescans, so it suits any points
/// and falls toward Dijkstra's strict order where looseness does harm. It depends on counts alone, so it repeats.
/// </summary>
/// <param name="hopCost">About what the longest hop costs.</param>
/// <param name="firstKey">The least key at the start.</param>
/// <param name="followsRise">Keep the width to a share of how far the least key has risen.</param>
internal struct ScanWindow(double hopCost, double firstKey, bool followsRise)
{
    /// <summary>The scans between adjustments.</summary>
    private const int Period = 256;

    /// <summary>The share of rescans that it steers toward.</summary>
    private const double Rescans = 0.05;

    /// <summary>An aimed search ends when its key has risen by the detour, and wastes what it scans beyond.</summary>
    private const double ShareOfRise = 0.1;

    // It narrows faster than it widens, as too wide a window costs more than too narrow a one.
    private const double Narrowing = 0.8;
    private const double Widening = 1.15;

    // In hops. The narrowest is not 0, so that it can widen again; the widest covers a block of sparse points.
    private const double First = 0.25;
    private const double Narrowest = 1e-9;
    private const double Widest = 4;

    private double _width = First * hopCost;
    private int _scans;
    private int _rescans;

    /// <summary>The largest key to scan along with the least.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double Threshold(double key) =>
        key + (followsRise ? double.MinNative(_width, ShareOfRise * double.MaxNative(key - firstKey, 0)) : _width);

    [MethodImpl(AggressiveInlining)]
    public void Record(int scans, int rescans)
    {
        _scans += scans;
        _rescans += rescans;
        if (_scans >= Period)
        {
            _width = _rescans > Rescans * _scans
                ? Math.Max(_width * Narrowing, Narrowest * hopCost)
                : Math.Min(_width * Widening, Widest * hopCost);
            _scans = _rescans = 0;
        }
    }
}
