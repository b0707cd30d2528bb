namespace FastOracle.Formats;

/// <summary>The input cannot be read. The message names the cause, the place and, if there is one, the cure.</summary>
internal sealed class PointFileException(string message, Exception? cause = null) : Exception(message, cause);
