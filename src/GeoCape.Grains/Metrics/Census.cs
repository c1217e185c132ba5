using System.Diagnostics.Metrics;
using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Metrics;

/// <summary>The whole cluster at one moment, as gauges.</summary>
/// <param name="Silos">The active ones.</param>
/// <param name="Campaigns">Each with its running instances.</param>
internal sealed record Census(int Silos, IReadOnlyList<(CampaignStatus Status, InstanceStatus[] Running)> Campaigns)
{
    public const string MeterName = "GeoCape.Census";

    /// <summary>No gauge has more series than this.</summary>
    public int MostSeries => 1 + Campaigns.Sum(campaign => 4 + campaign.Running.Length);

    public void Publish(Meter meter)
    {
        var statuses = Campaigns.Select(campaign => campaign.Status).ToList();
        Gauge("silos", "Active silos in the cluster.", [new(Silos)]);
        Gauge(
            "queue_length",
            "Instances of running campaigns that wait for a core.",
            [new(statuses.Where(status => !status.IsOver()).Sum(status => status.Waiting))]);
        Gauge(
            "campaign.state",
            "1 for the state that a campaign is in.",
            statuses.Select(status => InState(1, status, status.State)));
        Gauge("campaign.instances", "A campaign's instances by state.", statuses.SelectMany(InstancesByState));
        OfCampaigns("optimal_instances", "A campaign's instances that are proved optimal.", status => status.Optimal);
        OfCampaigns("cores", "Cores that work for a campaign.", status => status.Cores);
        OfCampaigns("storage_fault", "1 while a campaign cannot be stored.", one => one.StorageFault is null ? 0 : 1);
        OfInstances("gain", "Gain of a running instance's best schedule.", instance => instance.Gain);
        OfInstances("bound", "Proven upper bound on a running instance's gain.", instance => instance.Bound);
        OfInstances("gap", "A running instance's relative gap.", instance => instance.Gap);
        OfInstances("open_subproblems", "Open parts of a running instance's proof.", one => one.OpenSubproblems);

        void Gauge(string name, string description, IEnumerable<Measurement<double>> series) =>
            meter.CreateObservableGauge($"geocape.{name}", () => series, null, description);

        void OfCampaigns(string name, string description, Func<CampaignStatus, int> figure) => Gauge(
            $"campaign.{name}",
            description,
            statuses.Select(status => new Measurement<double>(figure(status), Label("campaign", status.Name))));

        // Prometheus keeps the label "instance" for the target that it scraped.
        void OfInstances(string name, string description, Func<InstanceStatus, double?> figure) => Gauge(
            $"instance.{name}",
            description,
            from campaign in Campaigns
            from instance in campaign.Running
            where instance.State == InstanceState.Running && figure(instance) is not null
            select new Measurement<double>(
                figure(instance)!.Value,
                Label("campaign", campaign.Status.Name),
                Label("instance_name", instance.Name)));
    }

    private static Measurement<double>[] InstancesByState(CampaignStatus status) =>
    [
        InState(status.Waiting, status, InstanceState.Waiting),
        InState(status.Running, status, InstanceState.Running),
        InState(status.Finished, status, InstanceState.Finished),
        InState(status.Failed, status, InstanceState.Failed),
    ];

    private static Measurement<double> InState(int value, CampaignStatus status, Enum state) =>
        new(value, Label("campaign", status.Name), Label("state", state.ToString().ToLowerInvariant()));

    private static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);
}
