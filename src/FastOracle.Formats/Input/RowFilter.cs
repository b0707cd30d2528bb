namespace FastOracle.Formats.Input;

/// <summary>Tries a condition on each point of a file, and says what the user may not have expected.</summary>
internal sealed class RowFilter(Condition condition, int field)
{
    private long _met;
    private long _missing;

    public Condition Condition => condition;

    public int Field { get; } = field;

    /// <summary>Whether a cell meets the condition; null if it holds something that cannot be compared.</summary>
    public bool? Passes(ReadOnlySpan<byte> cell, char decimalMark, bool markIsCertain)
    {
        bool? verdict = condition.IsMetBy(cell, decimalMark, markIsCertain);
        if (verdict is null && Cells.IsMissing(TextBytes.Decode(cell)))
        {
            _missing++;
            return false;
        }

        _met += verdict == true ? 1 : 0;
        return verdict;
    }

    public void Finish(List<string> notes)
    {
        if (_missing > 0)
        {
            notes.Add($"--where switched off {Text.Counted(_missing, "point")} with no number in " +
                $"{Text.Quote(condition.Column)}.");
        }

        if (_met == 0)
        {
            notes.Add($"No point meets the --where on {Text.Quote(condition.Column)}.");
        }
    }
}
