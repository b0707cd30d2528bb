// The sweep's runner for .NET and for the games package. sweep.py describes what it reads and prints.
using Sweep;

const double SecondsOfRepeats = 0.05;

while (Console.ReadLine()?.Split(' ', 2) is [string name, string folder])
{
    var job = new Job(folder);
    using Oracle oracle = job.CreateOracle();
    using Searcher searcher = oracle.CreateSearcher();
    Func<double> call = new Calls(job, oracle, searcher).Named(name);
    List<(double Seconds, double Answer)> runs = [];
    for (double total = 0; total < SecondsOfRepeats; total += runs.Count > 1 ? runs[^1].Seconds : 0)
    {
        TimeSpan started = Environment.CpuUsage.TotalTime;
        double answer = call();
        runs.Add(((Environment.CpuUsage.TotalTime - started).TotalSeconds, answer));
    }

    Console.WriteLine($"{runs.Min(run => run.Seconds)} {runs[0].Answer}");
}
