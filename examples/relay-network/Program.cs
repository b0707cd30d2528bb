// Radio relays on a map, in km. Each relay delays a message, so the best route is the one with the fewest hops.
//
//     dotnet run --project examples/relay-network
using FastOracle;

(string Name, double X, double Y)[] relays =
[
    ("Harbour", 0, 0), ("Mill", 10, 0), ("Bridge", 20, 0), ("Quarry", 30, 0), ("Farm", 40, 0), ("Village", 50, 0),
    ("Tower", 16, 7), ("Ridge", 34, 7), ("Island", 50, -25),
];
const long Harbour = 0, Village = 5, Tower = 6, Island = 8;
const double Range = 18.5;

using var oracle = new Oracle(relays.SelectMany(relay => new[] { relay.X, relay.Y }).ToArray(), dimension: 2);
using Searcher searcher = oracle.CreateSearcher();
var fewestHops = new QueryOptions { FewestHops = true };

Show("Shortest", searcher.Route(Harbour, Village, Range));
Show("Fewest hops", searcher.Route(Harbour, Village, Range, fewestHops));

oracle.SetRanges([Tower], [2.0]);
Show("With a stronger Tower", searcher.Route(Harbour, Village, Range, fewestHops));

oracle.Remove(Tower);
Gap gap = searcher.ConnectingRadius(Harbour, Island);
Console.WriteLine($"Island needs a range of {gap.Radius} km, from {relays[gap.From].Name}");

void Show(string title, Route route)
{
    IEnumerable<string> names = route.Ids.ToArray().Select(id => relays[id].Name);
    Console.WriteLine($"{title}: {string.Join(" > ", names)}, {route.Length:F1} km");
}
