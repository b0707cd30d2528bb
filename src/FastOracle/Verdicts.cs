using FastOracle.Graphs;

namespace FastOracle;

/// <summary>
/// The answers of one veto about the stored points of one oracle, kept from call to call. Those about a point that has
/// moved or gone are forgotten by themselves. It serves one call at a time, and its memory counts against the oracle's
/// limit.
/// </summary>
public sealed class Verdicts : IDisposable
{
    private readonly Oracle _oracle;
    private Turn _turn;

    internal Verdicts(Oracle oracle, bool isSymmetric)
    {
        _oracle = oracle;
        Store = new(oracle.Set, isSymmetric);
    }

    /// <summary>Gives back the memory of verdicts that were never disposed of.</summary>
    ~Verdicts() => Store?.Dispose();

    private enum Turn
    {
        Idle,
        Busy,
        Disposed,
    }

    /// <summary>How many answers it holds, about hops and about points.</summary>
    public long Count
    {
        get
        {
            using Call call = Enter();
            Store.CatchUp();
            return Store.Count;
        }
    }

    internal VerdictStore Store { get; }

    /// <summary>Forgets every answer, and gives back their memory.</summary>
    public void Forget()
    {
        using Call call = Enter();
        Store.Dispose();
    }

    /// <summary>
    /// Forgets the answers about the hops and points that touch a shape, as when something there has changed. With
    /// periods, weights or over 16 axes, it forgets those whose boxes meet the shape's box.
    /// </summary>
    /// <param name="kind">The shape's form.</param>
    /// <param name="numbers">Its numbers, as <see cref="ShapeKind"/> lists them.</param>
    public void Forget(ShapeKind kind, ReadOnlySpan<double> numbers)
    {
        using Call call = Enter();
        Store.Forget(Maps.ShapeSource.Checked(_oracle.Set, kind, numbers));
    }

    /// <summary>Gives back its memory.</summary>
    /// <exception cref="InvalidOperationException">It is in a call.</exception>
    public void Dispose()
    {
        switch (Interlocked.CompareExchange(ref _turn, Turn.Disposed, Turn.Idle))
        {
            case Turn.Idle:
                Store.Dispose();
                break;
            case Turn.Busy:
                throw InUse();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>Takes it for one call on an oracle, until <see cref="Release"/>.</summary>
    internal void Claim(Oracle oracle)
    {
        if (oracle != _oracle)
        {
            throw new ArgumentException("The verdicts belong to another oracle.");
        }

        if (Interlocked.CompareExchange(ref _turn, Turn.Busy, Turn.Idle) is Turn turn and not Turn.Idle)
        {
            throw turn == Turn.Busy ? InUse() : new ObjectDisposedException(null, "The verdicts have been destroyed.");
        }
    }

    internal void Release() => Interlocked.Exchange(ref _turn, Turn.Idle);

    private static InvalidOperationException InUse() =>
        new("The verdicts are in a call already: each thread needs its own, and a callback may not use them.");

    private Call Enter()
    {
        Claim(_oracle);
        try
        {
            return new(this, _oracle.Read());
        }
        catch
        {
            Release();
            throw;
        }
    }

    private readonly ref struct Call(Verdicts verdicts, Oracle.Access access)
    {
        private readonly Oracle.Access _access = access;

        public void Dispose()
        {
            _access.Dispose();
            verdicts.Release();
        }
    }
}
