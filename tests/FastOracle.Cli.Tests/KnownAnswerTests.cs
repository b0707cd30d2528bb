using FastOracle.Formats.Tests;

namespace FastOracle.Cli.Tests;

[Category(SharedFiles.Category)]
public class KnownAnswerTests : CommandFixture
{
    [TestCase("cases", "cases.csv")]
    [TestCase("data", "answers.csv")]
    public void Every_listed_distance_and_connecting_radius_comes_out(string place, string list)
    {
        string folder = SharedFiles.Folder(place);
        using IDisposable all = Assert.EnterMultipleScope();
        foreach (string[] row in SharedFiles.Rows(folder, list))
        {
            string file = Path.Combine(folder, row[0]);
            Result result = Run(["route", file, "--radius", row[1], "--from", row[2], "--to", row[3], "--json"]);
            (string name, double expected) =
                row[4] == "inf" ? ("connecting_radius", Parse(row[5])) : ("distance", Parse(row[4]));
            string what = $"{string.Join(',', row[..4])}: {result.Error}";
            Assert.That(result.Status, Is.EqualTo(row[4] == "inf" ? 1 : 0), what);
            Assert.That(result.Number(name), Is.EqualTo(expected).Within((1e-9 * expected) + 1e-12), what);
        }
    }
}
