using System.Text.Json.Serialization;
using GeoCape.Silo.Status;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GeoCape.Silo.Web.Api;

/// <summary>Campaigns over HTTP. Routes and fields are a promise to users, kept in docs/openapi.json.</summary>
internal static class HttpApi
{
    public const string Campaigns = "/api/v1/campaigns";

    public static void AddServices(IServiceCollection services) => services
        .AddSingleton<Admission>()
        .AddSingleton<EventStreams>()
        .AddOpenApi(ApiDocument.Configure)
        .ConfigureHttpJsonOptions(json =>
        {
            // Statuses read as they do from `status --json`.
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            StatusJson.Default.Options.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        });

    public static void Map(IEndpointRouteBuilder routes)
    {
        var services = routes.ServiceProvider;
        var campaigns = WhenReady(Campaigns).WithTags("Campaigns");
        CampaignRoutes.Map(campaigns);
        InstanceRoutes.Map(campaigns);
        SiloRoutes.Map(WhenReady("/api/v1/silos").WithTags("Operations"));
        routes.MapOpenApi("/openapi.json").AllowAnonymous();

        RouteGroupBuilder WhenReady(string prefix) => routes.MapGroup(prefix)
            .Refuses(Status400BadRequest, Status503ServiceUnavailable)
            .AddEndpointFilter((call, next) =>
            {
                Probes.RequireReady(services);
                return next(call);
            });
    }
}
