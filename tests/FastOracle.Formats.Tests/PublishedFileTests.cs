using System.Globalization;

namespace FastOracle.Formats.Tests;

[Category(SharedFiles.Category)]
public class PublishedFileTests
{
    [Test]
    public void Published_files_read_as_listed()
    {
        string folder = SharedFiles.Folder("data/formats");
        foreach (string[] row in SharedFiles.Rows(folder, "expected.csv"))
        {
            using FileStream file = File.OpenRead(Path.Combine(folder, row[0]));
            ReadOptions options = row[0] == "airports.dat" ? new() { Columns = ["7", "8"], OnEarth = true } : new();
            using LoadedPoints points = PointFile.Read(file, options with { FileName = row[0] });
            double[][] rows = [.. points.Coordinates.ToArray().Chunk(points.Dimension).Where(p => !double.IsNaN(p[0]))];
            IEnumerable<int> axes = Enumerable.Range(0, points.Dimension);
            double[] found =
            [
                points.Rows, points.EmptyRows, points.Dimension,
                .. axes.Select(axis => rows.Min(p => p[axis])), .. axes.Select(axis => rows.Max(p => p[axis])),
            ];
            IEnumerable<double> listed = row[1..].SelectMany(cell => cell.Split(' '))
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture));
            Assert.That(found, Is.EqualTo(listed.ToArray()).Within(1e-12).Percent, row[0]);
        }
    }
}
