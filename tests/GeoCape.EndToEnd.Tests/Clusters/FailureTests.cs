using System.Text.RegularExpressions;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Clusters;

// These mostly wait for a failure to be noticed. They are in two classes so that they wait side by side.
public sealed class SiloKillTests : IDisposable
{
    private readonly ClusterUnderTest cluster = new();

    [Fact]
    public async Task The_silo_that_holds_the_instance_grain_is_killed()
    {
        await cluster.StartAsync();
        await cluster.Holder.EndAsync("KILL");
        await cluster.FinishAsync();
    }

    [Fact]
    public async Task A_workers_silo_is_killed()
    {
        await cluster.StartAsync();
        await cluster.Helper.EndAsync("KILL");
        await cluster.FinishAsync();
        await cluster.Holder.Process.WaitForAsync("is lost: it is dead, frozen or cut off from Redis");
    }

    [Fact]
    public async Task All_silos_are_killed_and_a_new_one_starts()
    {
        await cluster.StartAsync();
        await Task.WhenAll(cluster.Holder.EndAsync("KILL"), cluster.Helper.EndAsync("KILL"));
        await cluster.AddSiloAsync("new");
        await cluster.FinishAsync();
    }

    public void Dispose() => cluster.Dispose();
}

public sealed class OutageTests : IDisposable
{
    private readonly ClusterUnderTest cluster = new();

    [Fact]
    public async Task Redis_is_killed_and_restarted()
    {
        await cluster.StartAsync();
        await cluster.Redis.KillAsync();
        await Eventually.TrueAsync("a write fails", () => (cluster.Holder.Process.Error + cluster.Helper.Process.Error)
            .Contains("progress cannot be stored", StringComparison.Ordinal));
        await cluster.Holder.Process.WaitForAsync("is out of reach, and work here waits");
        await cluster.Redis.RestartAsync();
        await cluster.FinishAsync();

        await cluster.Holder.Process.WaitForAsync("Redis answers again");
        Assert.Equal(1, Regex.Count(cluster.Holder.Process.Error, "is out of reach, and work here waits"));
        await Eventually.TrueAsync("the log tells the end", () =>
            (cluster.Holder.Process.Error + cluster.Helper.Process.Error).Contains("campaign batch is finished"));
    }

    [Fact]
    public async Task A_silo_is_frozen_until_it_is_given_up_and_then_wakes_with_stale_work()
    {
        await cluster.StartAsync();
        cluster.Holder.Process.Signal("STOP");
        await cluster.WaitForEvictionAsync();
        cluster.Holder.Process.Signal("CONT");

        Assert.Contains("no longer in the cluster", (await cluster.Holder.Process.WaitAsync()).Expect(1).Error);
        await cluster.FinishAsync();
    }

    [Fact]
    public async Task A_silo_hands_its_work_over_on_SIGTERM()
    {
        await cluster.StartAsync();
        (await cluster.Holder.EndAsync("TERM")).Expect(0);
        await cluster.Helper.Process.WaitForAsync("has left; silos active: 1");
        await cluster.FinishAsync();
    }

    public void Dispose() => cluster.Dispose();
}
