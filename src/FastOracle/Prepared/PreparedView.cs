using FastOracle.Graphs;
using FastOracle.Indexing;

namespace FastOracle.Prepared;

/// <summary>What is prepared, as one query's graph sees it. It alone works out what serves that graph.</summary>
internal sealed class PreparedView(PointSet set, PreparedRadii radii, HopGraph graph)
{
    /// <summary>Beyond this many times a query's radius, stored neighbours are more than the tree reports.</summary>
    private const double LoosestNeighbours = 1.2;

    public PreparedRadii Radii => radii;

    /// <summary>
    /// Where the tree is slow to find hops: a list, with lengths, that holds every hop of the graph between stored
    /// points. Otherwise null.
    /// </summary>
    public EdgeList? Listed { get; set; }

    /// <summary>What a batch has built for just its own graph, until it ends.</summary>
    public PreparedRadius? ForThisCall { get; set; }

    /// <summary>Any list that holds every hop between stored points.</summary>
    public EdgeList? Edges => Listed ?? radii.Reaching(graph.MaxReach)?.Edges;

    /// <summary>Forgets the last call, or joins in another thread's.</summary>
    public void Start(PreparedView? leader = null)
    {
        Listed = leader?.Listed;
        ForThisCall = leader?.ForThisCall;
    }

    /// <summary>The radius that was prepared with the query's own options, if there is one.</summary>
    public PreparedRadius? Named()
    {
        foreach (PreparedRadius prepared in radii.Live)
        {
            if (prepared.Key.Names(graph.Rules))
            {
                return prepared;
            }
        }

        return null;
    }

    /// <summary>
    /// A radius whose graph holds every hop of the query's: the one that it names, or else the least.
    /// </summary>
    public PreparedRadius? Covering()
    {
        PreparedRadius? best = null;
        foreach (PreparedRadius prepared in radii.Live)
        {
            if ((best is null || prepared.Key.Names(graph.Rules)) && prepared.Covers(graph))
            {
                best = prepared;
            }
        }

        return best;
    }

    /// <summary>The neighbours of each block at a radius near the query's, if they are stored.</summary>
    public NeighbourLists? StoredNeighbours() =>
        radii.Reaching(graph.MaxReach) is PreparedRadius prepared
        && prepared.Radius <= LoosestNeighbours * graph.MaxReach
            ? prepared.Neighbours
            : null;

    /// <summary>Whether a prepared radius shows that two stored points have no route.</summary>
    public bool AreApart(int from, int to) =>
        Covering() is PreparedRadius prepared
        && prepared.Pieces[set.Tree.SlotOf(from)] != prepared.Pieces[set.Tree.SlotOf(to)];
}
