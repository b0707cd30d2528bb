using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Preparing;
using FastOracle.Queries;
using FastOracle.Search;

namespace FastOracle;

public sealed partial class Oracle
{
    /// <summary>
    /// Spends time and memory now so that queries at this radius, and a little below it, run faster. Queries go on
    /// meanwhile, and changes wait unless it gives way. It takes the map as it stands. Answers stay exact at every
    /// radius and after any change. Each mix of the options that shape the graph is prepared apart from the others.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and the oracle is as it was.</exception>
    public void Prepare(double radius, PrepareOptions options = default)
    {
        if (options.GiveWay)
        {
            Interlocked.Increment(ref _givingWay);
            try
            {
                PrepareGivingWay(radius, options);
                return;
            }
            finally
            {
                Interlocked.Decrement(ref _givingWay);
            }
        }

        using Access access = Write(shutsOutReaders: false);
        using var preparer = new Preparer(Set, Map);
        PreparedRadius prepared = preparer.Build(Preparer.KeyOf(Set, radius, options), options);
        Gate.Close();
        Prepared.Add(prepared);
        prepared.MapTime = Map.NotePrepared();
    }

    /// <summary>What was last prepared at exactly this radius, and what changes have left of it.</summary>
    public PreparedInfo GetPrepared(double radius)
    {
        QueryChecks.Radius(radius);
        using Access access = Read();
        return Prepared.InfoOf(radius);
    }

    /// <summary>Gives back all that is held for this radius, under any options.</summary>
    public void Unprepare(double radius)
    {
        QueryChecks.Radius(radius);
        using Access access = Write();
        Prepared.Forget(prepared => prepared.Radius == radius);
        _upkeep.Dispose();
    }

    // It holds the oracle as a reader does, and leaves whenever a change is waiting.
    private void PrepareGivingWay(double radius, in PrepareOptions options)
    {
        CallbackScope.RefuseReentry(Set.Heap, changes: true);
        int stripe = AccessGate.ThreadStripe;
        (long upheavals, long oneWayChanges) = (0, 0);
        PreparedRadius? prepared;
        bool IsOvertaken() => _isDisposed || _upkeep.Upheavals != upheavals;
        void GiveWay()
        {
            if (Gate.IsClosed)
            {
                Gate.ExitRead(stripe);
                Gate.EnterRead(stripe);
            }

            if (IsOvertaken())
            {
                throw new OperationCanceledException();
            }
        }

        using (Read(stripe))
        {
            PreparedKey key = Preparer.KeyOf(Set, radius, options);
            (upheavals, oneWayChanges) = (_upkeep.Upheavals, _upkeep.OneWayChanges);
            _upkeep.NoteStart();
            using var preparer = new Preparer(Set, Map) { Pause = GiveWay };
            try
            {
                prepared = preparer.Build(key, options);
            }
            catch (OperationCanceledException) when (IsOvertaken())
            {
                prepared = new(Map, Set.Heap, key);
            }
        }

        try
        {
            using Access access = Write();
            if (!IsOvertaken())
            {
                prepared.Hierarchy = _upkeep.OneWayChanges == oneWayChanges ? prepared.Hierarchy : null;
                Prepared.Add(prepared);
                bool isAsItWas = prepared.MapTime == Map.Clock;
                long now = Map.NotePrepared();
                prepared.MapTime = isAsItWas ? now : prepared.MapTime;
                prepared = null;
            }
            else if (!Prepared.Knows(prepared.Key))
            {
                Prepared.Add(prepared);
                Prepared.Drop(prepared);
            }
        }
        finally
        {
            prepared?.Dispose();
        }
    }
}
