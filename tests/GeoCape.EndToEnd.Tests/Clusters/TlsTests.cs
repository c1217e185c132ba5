using System.Net;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Status;
using GeoCape.Silo.Storage;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class TlsTests : IDisposable
{
    private readonly Workspace workspace = new();

    [Fact]
    public async Task Only_holders_of_the_clusters_certificates_can_solve_on_it()
    {
        var (member, stranger) = (Issue("member"), Issue("stranger"));
        File.AppendAllText(workspace.PathOf("stranger-ca.pem"), workspace.Read("member-ca.pem"));
        var redis = await RedisServer.StartAsync(workspace);
        var silos = await Task.WhenAll(
            SiloProcess.StartAsync(workspace, redis, 0, member), SiloProcess.StartAsync(workspace, redis, 1, member));

        // The gateway's silo has no core, so the work must cross the link between the silos.
        var extended = Repository.Benchmark("tiny-extended");
        var runs = await Task.WhenAll(
            workspace.RunAsync(["solve", extended, "--time-limit", "1h", "--gateway", silos[0].Gateway, .. member]),
            workspace.RunAsync(["status", "--gateway", silos[0].Gateway, .. stranger]),
            workspace.RunAsync("status", "--gateway", silos[0].Gateway));

        runs[0].Expect(0);
        Assert.Null(await StatusShortcut.AskAsync(new RedisCluster(redis.Address), new(null, 0, 0), default));
        Assert.All(FolderFiles.Instances(extended), instance => workspace.Proved(instance));
        Assert.All(runs[1..], run => Assert.Contains("check the address and the TLS options", run.Expect(1).Error));
    }

    [Fact]
    public async Task Certificates_may_come_through_different_intermediates()
    {
        using var authority = Certificates.Authority("root");
        string[] Through(string name) =>
            Certificates.Options(workspace, name, authority, Certificates.Authority($"{name} office", authority));
        var silo = await SiloProcess.StartAsync(workspace, null, 0, Through("silo"));

        (await workspace.RunAsync(["status", "--gateway", silo.Gateway, .. Through("client")])).Expect(0);
    }

    [Fact]
    public async Task Redis_is_reached_over_TLS_and_each_failure_of_that_is_named()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs SSL_CERT_FILE");
        var (files, port) = (Issue("redis"), Ports.Claim(IPAddress.Loopback, 0));
        var redis = await RedisServer.StartAsync(
            workspace, "--tls-port", $"{port}", "--tls-cert-file", files[1], "--tls-key-file", files[3],
            "--tls-auth-clients", "no");

        var runs = await Task.WhenAll(
            workspace.RunAsync("silo", "--cluster", $"rediss://127.0.0.1:{port}"),
            workspace.RunAsync("silo", "--cluster", $"redis://127.0.0.1:{port}"),
            workspace.RunAsync("silo", "--cluster", $"rediss://{redis.Address}"));
        workspace.Environment["SSL_CERT_FILE"] = files[5];
        await SiloProcess.StartAsync(workspace, null, 0, "--cluster", $"rediss://127.0.0.1:{port}/2");

        Assert.Contains("name a private authority in SSL_CERT_FILE", runs[0].Expect(1).Error);
        Assert.Contains("it may want TLS", runs[1].Expect(1).Error);
        Assert.Contains("does not speak TLS", runs[2].Expect(1).Error);
        Assert.Matches(@"^# Keyspace\s+db2:\S+\s*$", await redis.AskAsync("info", "keyspace"));
    }

    public void Dispose() => workspace.Dispose();

    /// <returns>The options that name a new authority, and a certificate signed by it.</returns>
    private string[] Issue(string name) =>
        Certificates.Options(workspace, name, Certificates.Authority($"{name} authority"));
}
