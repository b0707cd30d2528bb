using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>The ways that a row of links leads.</summary>
[Flags]
internal enum Ways
{
    Forward = 1,
    Backward = 2,
    Both = Forward | Backward,
}

/// <summary>Reads the columns in which OpenStreetMap, GTFS, Gephi and others say which way a link leads.</summary>
internal static class LinkDirections
{
    private static readonly string[] OneWay = ["oneway", "isoneway", "directed", "isdirected"];
    private static readonly string[] TwoWay = ["twoway", "istwoway", "bidirectional", "isbidirectional", "bothways"];

    public static bool IsHeading(string key) =>
        OneWay.Contains(key) || TwoWay.Contains(key) || key is "direction" or "dir" or "type";

    /// <summary>What a cell under such a heading says; null if nothing.</summary>
    public static Ways? Parse(Heading heading, string cell)
    {
        (string key, string word) = (heading.Key, new Heading(cell).Key);
        bool? truth = Truth.Parse(cell);
        return word switch
        {
            "both" or "undirected" or "mutual" => Ways.Both,
            _ when TwoWay.Contains(word) => Ways.Both,
            _ when cell.Length == 0 || key == "type" => null,
            "forward" or "oneway" or "directed" => Ways.Forward,
            "backward" or "reverse" => Ways.Backward,
            _ when key == "oneway" && cell == "-1" => Ways.Backward,
            _ when truth is not null && key is not ("direction" or "dir") =>
                truth == OneWay.Contains(key) ? Ways.Forward : Ways.Both,
            _ => throw new PointFileException(
                $"{Text.Quote(cell)} in {Text.Quote(heading.Text)} does not say which way the link leads. Write " +
                "forward, backward or both, or leave that column out with --link-columns FROM,TO,COST."),
        };
    }
}
