using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tests;

public class NumberTests
{
    [Test]
    public void Parsing_gives_the_same_bits_as_the_runtime()
    {
        var random = new Random(1);
        for (int i = 0; i < 400_000; i++)
        {
            string digits = random.NextInt64().ToString("D19", CultureInfo.InvariantCulture)[..random.Next(1, 20)];
            string text = (i % 4) switch
            {
                0 => digits.Insert(random.Next(digits.Length + 1), "."),
                1 => $"-0.{new string('0', random.Next(12))}{digits}{(i % 8 == 1 ? "7" : "")}",
                2 => $"{digits}e{(i % 8 == 2 ? random.Next(-40, 40) : random.Next(-350, 320))}",
                _ when i % 12 == 3 => $"{random.NextInt64(1L << 52, 1L << 53)}.500000{random.Next(2)}",
                _ => $"{random.NextInt64(1L << 52, 1L << 53)}.{(i % 8 == 3 ? "5" : "501")}", // At and past a tie.
            };
            char mark = i % 3 == 0 ? ',' : '.';
            if (!Numbers.TryParse(Bytes(text.Replace('.', mark)), out double value, mark)
                || value != double.Parse(text, CultureInfo.InvariantCulture))
            {
                Assert.Fail($"{text} gave {value}");
            }
        }
    }

    [Test]
    public void What_is_not_a_number_is_refused(
        [Values("", "-", ".", "1,5", "1e", "1e+", "1.2.3", "--1", "1-", "0x10", "(1)", "1 2", "1\0")] string text) =>
        Assert.That(Numbers.TryParseGrouped(Bytes(text), '.', markIsCertain: true, out _), Is.False);

    [TestCase("1,234.5", '.', 1234.5)]
    [TestCase("-1.234.567,5", ',', -1234567.5)]
    [TestCase("1\u00A0234,5", ',', 1234.5)]
    [TestCase("\u22122.5", '.', -2.5)]
    [TestCase("+1,5E3", ',', 1500)]
    public void Plain_groupings_and_signs_are_read(string text, char mark, double expected) =>
        Assert.That(
            Numbers.TryParseGrouped(Bytes(text), mark, false, out double value) ? value : 0, Is.EqualTo(expected));
}
