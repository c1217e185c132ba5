using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;

namespace GeoCape.Grains.Campaigns;

/// <summary>Submitting, stopping, resuming and deleting. Each can be repeated after a crash at any step.</summary>
internal sealed partial class CampaignGrain : IRemindable
{
    private const string ReminderName = "keep-going";

    private bool isHalting;

    private CampaignInventory Inventory => new(documents, grains, name);

    public Task<bool> Prepare(Submission submission) => changing.RunAsync(async () =>
    {
        if (damage is not null)
        {
            throw new InvalidDataException(damage);
        }

        if (submission.Mode == SubmitMode.Create && IsAlreadyListed(submission))
        {
            await AnnounceAsync();
            return false;
        }

        await UnlistAsync();
        await Inventory.AddAsync(submission);
        return true;
    });

    public Task Commit(Submission submission) => changing.RunAsync(async () =>
    {
        if (!IsAlreadyListed(submission))
        {
            if (!await Inventory.ExistsAsync())
            {
                throw CampaignException.Conflict($"campaign '{name}' was deleted during its submission");
            }

            var (settings, now, epoch) = (submission.Settings, DateTimeOffset.UtcNow, await Inventory.NextEpochAsync());

            // A first pass ends by the clock, on which no result of counted work may depend.
            var firstPass = settings.Options.WorkLimit is null ? settings.FirstPass : TimeSpan.Zero;
            var stored = new StoredCampaign(
                submission.Fingerprint(), submission.Items.Length, epoch, epoch, false,
                StoredOptions.Of(settings.Options), firstPass.TotalSeconds, settings.Priority, now,
                now + settings.Deadline);
            var listing = await CampaignListing.CreateAsync(documents, name, submission.Items);
            await document.WriteAsync(stored);
            Start(stored, listing);
        }

        await AnnounceAsync();
    });

    public Task Stop() => changing.RunAsync(async () =>
    {
        var stopped = Known.Settings with { IsStopped = true };
        await document.WriteAsync(stopped);
        listed = Known with { Settings = stopped };
        await HaltAsync();
    });

    public Task Resume(CampaignChanges changes) => changing.RunAsync(async () =>
    {
        var (old, options) = (Known.Settings, Known.Settings.Options.With(changes));

        // A new epoch sends every unproved instance back to the queue, and shows a finished campaign as running.
        var staysFinished = Known.Queue.IsDone && !options.GoFurtherThan(old.Options) && Known.Listing.Works.Values
            .All(work => work.Latest?.Verdict is StopReason.Optimal or StopReason.Gap or StopReason.Time);
        var resumed = old with
        {
            Epoch = staysFinished ? old.Epoch : await Inventory.NextEpochAsync(),
            IsStopped = false,
            Priority = changes.Priority ?? old.Priority,
            Deadline = (DateTimeOffset.UtcNow + changes.Deadline) ?? (Known.IsExpired ? null : old.Deadline),
            Options = options,
        };
        await document.WriteAsync(resumed);
        Start(resumed, Known.Listing);
        await AnnounceAsync();
    });

    public Task Delete() => changing.RunAsync(async () =>
    {
        if (damage is not null)
        {
            // The inventory goes first: a later version's cannot be read either, and then nothing is touched.
            await Inventory.DeleteAsync();
            await document.DeleteAsync();
            damage = null;
        }
        else if (listed is null && !await Inventory.ExistsAsync())
        {
            throw CampaignException.Unknown(name);
        }

        await UnlistAsync();
        await Scheduler.Remove(name);
        await WindDownAsync();
        await Inventory.DeleteAsync();
        log.Campaign(name, "is deleted");
        activation.DeactivateOnIdle();
    });

    /// <summary>
    /// Brings a campaign back even where the scheduler never heard of it, as after a crash in a submission.
    /// </summary>
    public Task ReceiveReminder(string reminderName, TickStatus status) =>
        HasWork ? Scheduler.Wake(name, Known.Settings.Priority) : changing.RunAsync(WindDownAsync);

    private bool IsAlreadyListed(Submission submission) => listed is not null
        && (listed.Settings.Fingerprint == submission.Fingerprint() ? true : throw CampaignException.Conflict(
            $"campaign '{name}' already exists with other instances or settings; "
            + "add to it, resume it, delete it, or choose another name"));

    private async Task AnnounceAsync()
    {
        if (activation.HasReminders && Known.IsRunning)
        {
            await this.RegisterOrUpdateReminder(ReminderName, TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(1));
        }

        await Scheduler.Wake(name, Known.Settings.Priority);
        log.CampaignChanged(name, Status().State);
    }

    private async Task UnlistAsync()
    {
        if (listed is not null)
        {
            await document.DeleteAsync();
            listed = listed with { Settings = listed.Settings with { IsStopped = true } };
            await HaltAsync().EndsWithin(Timing.Lease);
            listed = null;
            await writer.FlushAsync().EndsWithin(Timing.Lease);
        }
    }

    private async Task HaltAsync()
    {
        var (settings, listing, queue) = Known;
        isHalting = true;
        try
        {
            await Task.WhenAll(queue.Active.ToList().Select(work =>
                grains.Instance(InstanceKey.Of(name, work.Hash)).Halt(settings.Epoch)));
            await writer.FlushAsync();
        }
        finally
        {
            isHalting = false;
            Start(settings, listing);
        }
    }

    /// <summary>Ends the work that a deadline left running, and the reminder of a campaign that is over.</summary>
    private async Task WindDownAsync()
    {
        if (listed is { IsRunning: true, Queue.IsDone: false })
        {
            return;
        }

        if (listed is { Queue.Active.Count: > 0 })
        {
            await HaltAsync();
        }

        if (isOpen && listed is not null)
        {
            await writer.FlushAsync();
            isOpen = false;
            log.CampaignChanged(name, Status().State);
        }

        if (activation.HasReminders && await this.GetReminder(ReminderName) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
