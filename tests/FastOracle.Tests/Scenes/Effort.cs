using System.Globalization;

namespace FastOracle.Tests.Scenes;

/// <summary>How many rounds seeded tests run. FASTORACLE_TEST_EFFORT=20 runs the same ones, then many more.</summary>
public static class Effort
{
    public static int Of(int rounds) =>
        rounds * int.Parse(
            Environment.GetEnvironmentVariable("FASTORACLE_TEST_EFFORT") ?? "1", CultureInfo.InvariantCulture);
}
