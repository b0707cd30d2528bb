using System;
using System.Runtime.InteropServices;
using System.Threading.Tasks;
using FastOracle.Interop;
using static FastOracle.Interop.NativeMethods;

// Two runtimes share this process and its signals. Before it prints the width, each must show that it still works.
internal static class Program
{
    private static int Main()
    {
        Parallel.For(0, 20000, round =>
        {
            IntPtr oracle;
            fo_oracle_options options;
            Check(fo_oracle_options_init(out options, Marshal.SizeOf<fo_oracle_options>()));
            Check(fo_oracle_create(new double[] { round, 0 }, 1, 2, ref options, out oracle));
            Check(fo_oracle_destroy(oracle));
        });
        GC.Collect();
        try
        {
            return Environment.GetEnvironmentVariable("NO_SUCH_VARIABLE").Length;
        }
        catch (NullReferenceException)
        {
        }

        try
        {
            return 1 + Check(fo_oracle_destroy(IntPtr.Zero));
        }
        catch (FastOracleException error) when (error.ErrorCode == FO_INVALID_HANDLE && error.Message.Contains("null"))
        {
            Console.WriteLine(fo_vector_bits());
            return 0;
        }
    }
}
