namespace FastOracle.Cli.Host;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int NoRoute = 1;
    public const int BadInput = 2;

    // As a shell reports the signals SIGINT and SIGPIPE.
    public const int Interrupted = 130;
    public const int BrokenPipe = 141;
}
