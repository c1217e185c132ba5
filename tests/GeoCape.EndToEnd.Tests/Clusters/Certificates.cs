using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeoCape.EndToEnd.Tests.Support;

namespace GeoCape.EndToEnd.Tests.Clusters;

internal static class Certificates
{
    private static readonly DateTimeOffset From = DateTimeOffset.UtcNow.AddDays(-1);

    /// <summary>A root, or with an issuer an intermediate.</summary>
    public static X509Certificate2 Authority(string name, X509Certificate2 issuer = null) =>
        Make(name, issuer, X509BasicConstraintsExtension.CreateForCertificateAuthority());

    /// <returns>The TLS options for a new certificate, which is also good for a server on loopback.</returns>
    public static string[] Options(
        Workspace workspace, string name, X509Certificate2 root, X509Certificate2 intermediate = null)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        using var own = Make(name, intermediate ?? root, names.Build());
        var chain = $"{own.ExportCertificatePem()}\n{intermediate?.ExportCertificatePem()}\n";
        return
        [
            "--tls-cert", workspace.Write($"{name}.pem", chain),
            "--tls-key", workspace.Write($"{name}.key", own.GetECDsaPrivateKey().ExportPkcs8PrivateKeyPem()),
            "--tls-ca", workspace.Write($"{name}-ca.pem", root.ExportCertificatePem() + "\n"),
        ];
    }

    private static X509Certificate2 Make(string name, X509Certificate2 issuer, X509Extension extension)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(extension);
        return issuer is null
            ? request.CreateSelfSigned(From, From.AddDays(2))
            : request.Create(issuer, From, From.AddDays(2), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
    }
}
