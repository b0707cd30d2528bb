using System.Runtime.InteropServices;

namespace FastOracle.Queries;

/// <summary>
/// Lets in any number of readers or one writer. Readers count themselves on cache lines of their own, so they do not
/// slow one another. A waiting writer holds back new readers, and those it held back go before the next writer, so
/// neither side starves. It uses no object of the system's, which a fork could leave locked.
/// </summary>
internal sealed class AccessGate
{
    private static readonly int StripeCount = Math.Clamp(2 * Environment.ProcessorCount, 4, 64);

    private readonly Stripe[] _stripes = new Stripe[StripeCount + 1]; // the first keeps the rest off the array's header
    private int _nextTicket;
    private int _serving;
    private int _isClosed;
    private int _heldBack;
    private int _lastStripe;

    /// <summary>The stripe for a reader that has none of its own.</summary>
    public static int ThreadStripe => 1 + (Environment.CurrentManagedThreadId % StripeCount);

    /// <summary>Whether a writer is waiting for the readers to leave.</summary>
    public bool IsClosed => Volatile.Read(ref _isClosed) != 0;

    public int NewStripe() => 1 + (int)((uint)Interlocked.Increment(ref _lastStripe) % StripeCount);

    [MethodImpl(AggressiveInlining)]
    public void EnterRead(int stripe)
    {
        Interlocked.Increment(ref _stripes[stripe].Readers);
        if (Volatile.Read(ref _isClosed) != 0)
        {
            WaitToRead(stripe);
        }
    }

    public void ExitRead(int stripe) => Interlocked.Decrement(ref _stripes[stripe].Readers);

    /// <summary>Waits for earlier writers, in order. Readers carry on until <see cref="Close"/>.</summary>
    public void EnterWrite()
    {
        int ticket = Interlocked.Increment(ref _nextTicket) - 1;
        for (int waits = 0; Volatile.Read(ref _serving) != ticket;)
        {
            Wait(ref waits);
        }
    }

    /// <summary>Shuts out readers, and waits for those inside.</summary>
    public void Close()
    {
        int waits = 0;
        while (Volatile.Read(ref _heldBack) != 0)
        {
            Wait(ref waits);
        }

        Interlocked.Exchange(ref _isClosed, 1);
        for (int stripe = 1; stripe < _stripes.Length; stripe++)
        {
            while (Volatile.Read(ref _stripes[stripe].Readers) != 0)
            {
                Wait(ref waits);
            }
        }
    }

    public void ExitWrite()
    {
        Volatile.Write(ref _isClosed, 0);
        Volatile.Write(ref _serving, _serving + 1);
    }

    // Most waits are for one change, of a microsecond; a few are for a batch, of seconds.
    private static void Wait(ref int waits)
    {
        if (waits < 32)
        {
            Thread.SpinWait(4);
        }
        else if (waits < 4096)
        {
            Thread.Yield();
        }
        else
        {
            Thread.Sleep(1);
            return;
        }

        waits++;
    }

    private void WaitToRead(int stripe)
    {
        Interlocked.Increment(ref _heldBack);
        int waits = 0;
        do
        {
            ExitRead(stripe);
            while (Volatile.Read(ref _isClosed) != 0)
            {
                Wait(ref waits);
            }

            Interlocked.Increment(ref _stripes[stripe].Readers);
        }
        while (Volatile.Read(ref _isClosed) != 0);
        Interlocked.Decrement(ref _heldBack);
    }

    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Stripe
    {
        public int Readers;
    }
}
