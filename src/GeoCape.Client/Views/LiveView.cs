using System.Diagnostics;
using GeoCape.Core;
using GeoCape.Grains.Contracts;
using Spectre.Console;

namespace GeoCape.Client.Views;

/// <summary>A bar for the whole campaign, over the running instances and those that finished last.</summary>
internal static class LiveView
{
    private const int BarWidth = 20;
    private const int RecentRows = 6;

    /// <summary>With the room that each usually needs. The names get what is left.</summary>
    private static readonly (string Name, int Width)[] Columns =
        [("instance", 0), ("state", 9), ("gain", 10), ("by", 9), ("bound", 10), ("by", 7), ("gap", 7), ("time", 6)];

    public static async Task ShowAsync(IAsyncEnumerable<CampaignUpdate> updates, Func<CampaignUpdate, Task> onUpdate)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var (recent, started) = (new List<InstanceStatus>(), Stopwatch.GetTimestamp());
        await console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
        {
            await foreach (var update in updates)
            {
                foreach (var done in update.Changed.Where(instance => instance.State >= InstanceState.Finished))
                {
                    recent = [done, .. recent.Where(other => other.Name != done.Name).Take(RecentRows - 1)];
                }

                var rows = update.Running.Where(instance => instance.State == InstanceState.Running).Concat(recent)
                    .Take(Math.Max(1, console.Profile.Height - 7));
                live.UpdateTarget(new Rows(
                    Heading(update.Status, Stopwatch.GetElapsedTime(started)), Instances(rows, console.Profile.Width)));
                await onUpdate(update);
            }
        });
    }

    private static Markup Heading(CampaignStatus status, TimeSpan elapsed)
    {
        var filled = BarWidth * (status.Finished + status.Failed) / status.Instances;
        var fault = status.StorageFault is { } message ? $"\n[red]work waits for the store: {Safe(message)}[/]" : "";
        return new Markup(
            $"[green]{new string('━', filled)}[/][grey35]{new string('━', BarWidth - filled)}[/] "
            + $"[grey]{elapsed:h\\:mm\\:ss}[/] {Figures.Progress(status)}{fault}\n");
    }

    private static Table Instances(IEnumerable<InstanceStatus> instances, int width)
    {
        // A narrow terminal does without the strategies, and then without the bound.
        int[] shown = width >= 76 ? [0, 1, 2, 3, 4, 5, 6, 7] : width >= 62 ? [0, 1, 2, 4, 6, 7] : [0, 1, 2, 6, 7];
        var table = new Table().Border(TableBorder.None);
        foreach (var name in shown.Select(index => Columns[index].Name))
        {
            var column = new TableColumn($"[bold]{name}[/]").NoWrap().Padding(0, 0, width < 100 ? 1 : 2, 0);
            table.AddColumn(name is "instance" or "state" or "by" ? column : column.RightAligned());
        }

        var longestName = Math.Max(8, width - shown.Sum(index => Columns[index].Width + (width < 100 ? 1 : 2)));
        foreach (var instance in instances)
        {
            string[] cells =
            [
                Safe(instance.Name.Length > longestName ? $"…{instance.Name[^(longestName - 1)..]}" : instance.Name),
                State(instance),
                Figures.Gain(instance.Gain),
                $"[grey]{Safe(instance.GainBy ?? "")}[/]",
                Figures.Gain(instance.Bound),
                $"[grey]{Safe(instance.BoundBy ?? "")}[/]",
                Figures.Gap(instance),
                Figures.Time(instance.Seconds),
            ];
            table.AddRow(Array.ConvertAll(shown, index => cells[index]));
        }

        return table;
    }

    private static string State(InstanceStatus instance) => instance switch
    {
        { State: InstanceState.Running } => $"[deepskyblue1]{Figures.Count(instance.Cores, "core")}[/]",
        { State: InstanceState.Failed } => "[red]failed[/]",
        { Label: InstanceLabel.Certified } => "[green]certified[/]",
        { Label: InstanceLabel.ProvedBySolver } => "[green]by solver[/]",
        _ => $"[yellow]{Figures.Outcome(instance)}[/]",
    };

    private static string Safe(string text) => Markup.Escape(TerminalText.Safe(text));
}
