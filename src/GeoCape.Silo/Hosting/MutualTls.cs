using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using GeoCape.Core;
using Orleans.Connections.Security;

namespace GeoCape.Silo.Hosting;

/// <summary>
/// Encrypts Orleans' links, and admits only peers whose certificate comes from the cluster's own authority.
/// </summary>
internal sealed class MutualTls
{
    private readonly X509Certificate2 own;
    private readonly X509Certificate2Collection authorities = [];

    /// <exception cref="BadInputException">A file is missing, or is not PEM.</exception>
    public MutualTls(string certificateFile, string keyFile, string authorityFile)
    {
        try
        {
            // Windows cannot use a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            authorities.ImportFromPemFile(authorityFile);
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"cannot use {certificateFile} and {keyFile} for TLS: {failure.Message}", failure);
        }

        if (!IsTrusted(own))
        {
            throw new BadInputException(
                $"{certificateFile} has expired, or is not signed by an authority in {authorityFile}");
        }
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = own;
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

        // Silos are reached by changing addresses, so the authority vouches for a peer and its name plays no part.
        tls.RemoteCertificateValidation = (peer, _, _) => IsTrusted(peer);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "geocape";
    }

    private bool IsTrusted(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
