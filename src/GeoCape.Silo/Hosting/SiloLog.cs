using System.Globalization;
using GeoCape.Core;
using Microsoft.Extensions.Logging;

namespace GeoCape.Silo.Hosting;

/// <summary>A silo's log: one line an event on standard error. Orleans' own part shows only when verbose.</summary>
internal sealed class SiloLog(bool isVerbose) : ILoggerProvider
{
    private const int LongestLine = 400;

    public ILogger CreateLogger(string categoryName) => new Logger(
        this,
        isVerbose || categoryName.StartsWith("GeoCape", StringComparison.Ordinal)
            ? LogLevel.Information
            : LogLevel.None);

    public void Write(string text)
    {
        var line = TerminalText.Safe(isVerbose || text.Length <= LongestLine ? text : text[..LongestLine] + "...");
        Console.Error.WriteLine(
            $"{DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture)} {line}");
    }

    public void Dispose()
    {
    }

    private sealed class Logger(SiloLog log, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                var level =
                    logLevel switch { LogLevel.Warning => "warning: ", > LogLevel.Warning => "error: ", _ => "" };
                log.Write($"{level}{formatter(state, exception)}{(exception is null ? "" : $": {exception.Message}")}");
            }
        }
    }
}
