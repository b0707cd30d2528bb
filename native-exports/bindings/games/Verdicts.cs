using static FastOracle.Games.Errors;

namespace FastOracle.Games;

/// <summary>
/// The answers of one veto about the stored points of one oracle, kept from call to call. Those about a point that has
/// moved or gone are forgotten by themselves, and all are if a callback throws. It serves one call at a time, and holds
/// native memory, so dispose of it.
/// </summary>
public sealed unsafe class Verdicts : IDisposable
{
    // So that the oracle is not finalized first.
    private readonly Oracle _oracle;
    private IntPtr _token;

    internal Verdicts(Oracle oracle, bool symmetric)
    {
        _oracle = oracle;
        IntPtr token;
        Check(fo_verdicts_create(_oracle.Token, symmetric ? 1 : 0, &token));
        _token = token;
    }

    /// <summary>Gives back the memory of verdicts that were not disposed of.</summary>
    ~Verdicts()
    {
        if (_token != IntPtr.Zero)
        {
            _ = fo_verdicts_destroy(_token);
        }
    }

    /// <summary>How many answers it holds, about hops and about points.</summary>
    public long Count
    {
        get
        {
            long count;
            Finish(fo_verdicts_count(Token, &count));
            return count;
        }
    }

    internal IntPtr Token
    {
        get
        {
            IntPtr token = _token;
            return token != IntPtr.Zero ? token : throw new ObjectDisposedException(nameof(Verdicts));
        }
    }

    /// <summary>Forgets every answer.</summary>
    public void Forget() => Finish(fo_verdicts_forget_all(Token));

    /// <summary>
    /// Forgets the answers about the hops and points that touch a shape. With periods, weights or over 16 axes, it
    /// forgets those whose boxes meet the shape's box.
    /// </summary>
    public void Forget(ShapeKind kind, ReadOnlySpan<double> numbers)
    {
        fixed (double* first = &numbers.First())
        {
            Finish(fo_verdicts_forget(Token, kind, first, numbers.Length));
        }
    }

    /// <summary>Gives back its memory.</summary>
    public void Dispose()
    {
        int status = fo_verdicts_destroy(_token);
        if (status != FO_INVALID_HANDLE)
        {
            Check(status);
        }

        _token = IntPtr.Zero;
        GC.SuppressFinalize(this);
    }

    /// <summary>Checks a call's status, and keeps the finalizer from running until then.</summary>
    private void Finish(int status)
    {
        Check(status);
        GC.KeepAlive(this);
    }
}
