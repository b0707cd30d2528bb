using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FastOracle.Benchmarks;
using Perfolizer.Horology;

if (args is ["worth", string row])
{
    return Worth.Run(row) ? 0 : 1;
}

// The width is a parameter of the oracle, so one process can time them all.
Job job = Job.Default
    .WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100))
    .WithWarmupCount(3)
    .WithIterationCount(7);
ManualConfig config = DefaultConfig.Instance
    .AddJob(job)
    .WithArtifactsPath(Path.Combine("artifacts", "kernels"));
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config).ToList();
bool failed = summaries.Any(s => s.HasCriticalValidationErrors || s.Reports.Any(report => !report.Success));
return failed || summaries.Count == 0 ? 1 : 0;
