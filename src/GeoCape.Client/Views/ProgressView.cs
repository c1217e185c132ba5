using GeoCape.Client.CommandLine;
using GeoCape.Core;
using GeoCape.Grains.Contracts;

namespace GeoCape.Client.Views;

/// <summary>A campaign's progress on standard error: a live table on a terminal, and plain lines in a pipe.</summary>
internal static class ProgressView
{
    public static async Task ShowAsync(IAsyncEnumerable<CampaignUpdate> updates, Func<CampaignUpdate, Task> onUpdate)
    {
        if (!Console.IsErrorRedirected && Terminal.IsCapable)
        {
            await LiveView.ShowAsync(updates, onUpdate);
            return;
        }

        var shown = new Dictionary<string, int>();
        string? fault = null;
        await foreach (var update in updates)
        {
            await onUpdate(update);
            foreach (var instance in update.Changed)
            {
                var figures = HashCode.Combine(instance.Gain, instance.Bound, instance.StopReason, instance.Error);
                if (!shown.TryGetValue(instance.Name, out var earlier) || earlier != figures)
                {
                    shown[instance.Name] = figures;
                    Console.Error.WriteLine(TerminalText.Safe(Line(instance)));
                }
            }

            if (fault != update.Status.StorageFault && (fault = update.Status.StorageFault) is not null)
            {
                Errors.Warn($"work waits for the store: {fault}");
            }
        }
    }

    private static string Line(InstanceStatus instance) => instance.Error is not null
        ? $"{instance.Name}: failed"
        : $"{instance.Name}: {Figures.Time(instance.Seconds)} gain {Figures.Gain(instance.Gain)}{By(instance.GainBy)}"
            + $" bound {Figures.Gain(instance.Bound)}{By(instance.BoundBy)} gap {Figures.Gap(instance)}"
            + (instance.StopReason is null ? "" : $" {Figures.Outcome(instance)}");

    private static string By(string? strategy) => strategy is null ? "" : $" ({strategy})";
}
