namespace FastOracle.Native;

/// <summary>A token names no live object of the kind that the call needs.</summary>
internal sealed class InvalidHandleException(string message) : Exception(message);
