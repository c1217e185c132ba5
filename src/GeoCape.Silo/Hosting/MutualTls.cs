using System.Net.Security;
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

    /// <summary>The certificates that follow the first in its file, and lead from it to an authority.</summary>
    private readonly X509Certificate2Collection intermediates = [];

    /// <exception cref="BadInputException">A file is missing, or is not PEM.</exception>
    public MutualTls(string certificateFile, string keyFile, string authorityFile)
    {
        try
        {
            // Windows cannot use a key that came straight from PEM.
            using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            intermediates.ImportFromPemFile(certificateFile);
            intermediates.RemoveAt(0);
            authorities.ImportFromPemFile(authorityFile);
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"cannot use {certificateFile} and {keyFile} for TLS: {failure.Message}", failure);
        }

        if (!IsTrusted(own, null))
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
        tls.RemoteCertificateValidation = (peer, shown, _) => IsTrusted(peer, shown);

        // A peer may have its certificate through another intermediate, so each side shows its own.
        var chain = SslStreamCertificateContext.Create(own, intermediates, offline: true);
        tls.OnAuthenticateAsServer = (_, server) =>
        {
            server.ServerCertificateSelectionCallback = null;
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).ServerCertificateContext = chain;
        };
        tls.OnAuthenticateAsClient = (_, client) =>
        {
            (client.TargetHost, client.ClientCertificates) = ("geocape", null);
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).ClientCertificateContext = chain;
        };
    }

    private bool IsTrusted(X509Certificate2 certificate, X509Chain? shown)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(shown?.ChainPolicy.ExtraStore ?? intermediates);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
