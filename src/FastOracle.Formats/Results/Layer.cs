using System.Text.Json;

namespace FastOracle.Formats.Results;

/// <summary>What the formats of maps and scans must know of rows of points.</summary>
/// <param name="Position">The columns of a row's position, longitude first on the Earth.</param>
/// <param name="SphereRadius">The globe's radius, or 0 for flat points.</param>
/// <param name="System">The reference system that the points came in, if that is known.</param>
/// <param name="Routes">The routes whose stops the rows are, one after another, if they are.</param>
internal sealed record Layer(int[] Position, double SphereRadius, ReferenceSystem? System, RouteLine[] Routes);

/// <summary>A route as a whole.</summary>
/// <param name="Stops">Its points, latitude first on the Earth. There are none if there is no route.</param>
/// <param name="Title">What a map calls it.</param>
/// <param name="Totals">Its distance and the like.</param>
/// <param name="WriteMembers">Writes all that JSON says of it.</param>
/// <param name="Seams">Where its hops wrap round.</param>
internal sealed record RouteLine(
    IReadOnlyList<double[]> Stops,
    string Title,
    (string Name, Cell Value)[] Totals,
    Action<Utf8JsonWriter> WriteMembers,
    Seams? Seams = null);
