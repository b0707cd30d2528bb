namespace FastOracle.Cli.Host;

/// <summary>The user asked for something that cannot be done. The message says why.</summary>
internal sealed class UsageException(string message) : Exception(message);
