using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeoCape.Core.Formats;
using GeoCape.EndToEnd.Tests.Support;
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

    public void Dispose() => workspace.Dispose();

    /// <returns>The options that name a new authority, and a certificate signed by it.</returns>
    private string[] Issue(string name)
    {
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var root = new CertificateRequest($"CN={name} authority", authorityKey, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = root.CreateSelfSigned(from, until);
        using var certificate =
            new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).Create(authority, from, until, [1]);
        return
        [
            "--tls-cert", workspace.Write($"{name}.pem", certificate.ExportCertificatePem()),
            "--tls-key", workspace.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca", workspace.Write($"{name}-ca.pem", authority.ExportCertificatePem() + "\n"),
        ];
    }
}
