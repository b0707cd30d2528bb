namespace FastOracle.Formats.Input;

/// <summary>Tries a condition on each point of a file, and says what the user may not have expected.</summary>
internal sealed class RowFilter(Condition condition, int field)
{
    private long _met;
    private long _unknown;
    private string? _firstUnknown;

    public Condition Condition => condition;

    public int Field { get; } = field;

    public bool Passes(ReadOnlySpan<byte> cell, char decimalMark, bool markIsCertain)
    {
        bool? verdict = condition.IsMetBy(cell, decimalMark, markIsCertain);
        _met += verdict == true ? 1 : 0;
        _unknown += verdict is null ? 1 : 0;
        _firstUnknown ??= verdict is null && !cell.IsEmpty ? Text.Quote(cell) : null;
        return verdict == true;
    }

    public void Finish(List<string> notes)
    {
        if (_unknown > 0)
        {
            notes.Add($"--where switched off {Text.Counted(_unknown, "point")} with no number in " +
                $"{Text.Quote(condition.Column)}{(_firstUnknown is null ? "" : $", such as {_firstUnknown}")}.");
        }

        if (_met == 0)
        {
            notes.Add($"No point meets the --where on {Text.Quote(condition.Column)}.");
        }
    }
}
