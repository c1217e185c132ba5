using System.Text.RegularExpressions;
using GeoCape.Core.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GeoCape.Silo.Web;

/// <summary>Serves the page's files from the assembly. They hold no data, and so need no token.</summary>
internal static partial class LivePage
{
    private const string Folder = "GeoCape.Silo.Web.Page.";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void Map(IEndpointRouteBuilder routes)
    {
        // A report in a frame inherits this policy, which therefore admits the reports' one script and their styles.
        var reportScript = ScriptHash().Match(Html.Page("", _ => { })).Value;
        var policy = $"default-src 'none'; script-src 'self' {reportScript}; style-src 'self' 'unsafe-inline'; "
            + "img-src 'self' data:; connect-src 'self'; frame-src blob:; base-uri 'none'; form-action 'none'; "
            + "frame-ancestors 'none'";
        var page = routes.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        var assembly = typeof(LivePage).Assembly;
        var resources = assembly.GetManifestResourceNames();
        foreach (var resource in resources.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            Serve(resource[Folder.Length..], () => assembly.GetManifestResourceStream(resource)!);
        }

        // The page takes its colours, tiles and tables from the reports.
        Serve("report.css", () => typeof(Html).Assembly.GetManifestResourceStream(typeof(Html), "report.css")!);

        void Serve(string file, Func<Stream> open) => page.MapGet(RouteOf(file), context =>
        {
            context.Response.Headers.ContentSecurityPolicy = policy;
            return Results.Stream(open(), Types[Path.GetExtension(file)]).ExecuteAsync(context);
        });
    }

    private static string RouteOf(string file) => file == "index.html" ? "/" : $"/page/{file}";

    [GeneratedRegex("'sha256-[^']+'")]
    private static partial Regex ScriptHash();
}
