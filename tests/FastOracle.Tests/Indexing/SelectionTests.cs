using FastOracle.Indexing;

namespace FastOracle.Tests.Indexing;

[Parallelizable(ParallelScope.All)]
public unsafe class SelectionTests
{
    [Test]
    public void It_gives_one_of_the_numbers_and_mostly_that_of_the_rank(
        [Values("even", "tied", "exponential", "huge")] string spread)
    {
        var random = new Random(1);
        int exact = 0;
        for (int count = 1; count <= 512; count++)
        {
            double Any(int _) => spread switch
            {
                "even" => random.NextDouble(),
                "tied" => random.Next(3),
                "exponential" => Math.Pow(2, 400 * (random.NextDouble() - 0.5)),
                _ => 2e150 * (random.NextDouble() - 0.5),
            };
            double[] numbers = [.. Enumerable.Range(0, count).Select(Any), .. new double[Selection.Few]];
            double[] sorted = [.. numbers[..count].Order()];
            int rank = random.Next(count);
            fixed (double* first = numbers)
            {
                double found = Selection.Near(first, count, rank);
                Assert.That(sorted, Has.Member(found));
                exact += found == sorted[rank] ? 1 : 0;
            }
        }

        Assert.That(exact, Is.GreaterThan(spread is "even" or "huge" ? 505 : Selection.Few));
    }
}
