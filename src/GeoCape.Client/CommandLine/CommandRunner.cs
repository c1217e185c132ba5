using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using GeoCape.Core;
using GeoCape.Grains.Contracts;

namespace GeoCape.Client.CommandLine;

/// <summary>Runs a command line, and turns every failure into one line and an exit code.</summary>
/// <remarks>
/// An asynchronous action's token is cancelled by the first Ctrl-C or SIGTERM, and a second ends the process.
/// A synchronous action is ended by the first.
/// </remarks>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        root.Add(ShellCompletion.Create());

        // Without response files, a path that begins with @ is only a path.
        var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        if (parsed.Action is HelpAction help)
        {
            using var text = new StringWriter();
            parsed.InvocationConfiguration.Output = text;
            help.Invoke(parsed);
            Console.WriteLine(HelpPage.Arrange(command == root ? "" : command.Name, text.ToString()));
            return ExitCode.Done;
        }

        if (parsed.Action is ParseErrorAction)
        {
            var cause =
                parsed.UnmatchedTokens is [var word, ..] ? $"unknown argument '{word}'" : parsed.Errors[0].Message;
            Errors.Report($"{cause.TrimEnd('.')}; see 'geocape {(command == root ? "" : command.Name + " ")}--help'");
            return ExitCode.BadInput;
        }

        using var interruption = new CancellationTokenSource();
        var listens = parsed.Action is AsynchronousCommandLineAction;
        using var onInterrupt = listens ? PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt) : null;
        using var onTerminate = listens ? PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt) : null;
        try
        {
            var settings = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(settings, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception failure)
        {
            Errors.Report(failure.Message);
            if (Environment.GetEnvironmentVariable("GEOCAPE_DEBUG") is not null)
            {
                Console.Error.WriteLine(failure);
            }

            return failure is BadInputException or CampaignException ? ExitCode.BadInput : ExitCode.Failed;
        }

        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            _ = interruption.CancelAsync();
        }
    }
}
