namespace GeoCape.Core;

/// <summary>Input that the user can correct. The message is one line: the file, the place and the cause.</summary>
public sealed class BadInputException : Exception
{
    public BadInputException(string message)
        : base(message)
    {
    }

    public BadInputException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
