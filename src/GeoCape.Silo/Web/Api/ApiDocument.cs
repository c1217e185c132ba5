using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using static System.Net.Mime.MediaTypeNames;

namespace GeoCape.Silo.Web.Api;

/// <summary>What the OpenAPI document says beyond the handlers' own signatures.</summary>
internal static class ApiDocument
{
    private const string Token = "token";

    public static void Configure(OpenApiOptions options) => options
        .AddOperationTransformer(DescribeGuardAsync)
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "GeoCape",
                Version = "1",
                Description = "Submit instances, follow their gaps, and fetch the plans. Every error is problem "
                    + "details (RFC 9457). A silo with a token answers 401 without it; one with none answers 403 to "
                    + "a foreign Host or Origin.",
            };

            // With no server named, a client uses the one that it had the document from, also behind a proxy.
            document.Servers = [];
            document.AddComponent<IOpenApiSecurityScheme>(Token, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = $"The silo's {HttpSettings.TokenVariable}, where it has one.",
            });
            document.Security = [new() { [new OpenApiSecuritySchemeReference(Token, document)] = [] }];
            return Task.CompletedTask;
        });

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string operation, string summary) =>
        route.WithName(operation).WithSummary(summary);

    public static T Refuses<T>(this T routes, params int[] statuses)
        where T : IEndpointConventionBuilder =>
        statuses.Aggregate(routes, (described, status) => described.ProducesProblem(status));

    public static RouteHandlerBuilder TakesInstances(
        this RouteHandlerBuilder route, IReadOnlyList<RequestFields.Field> settings) => route.Takes(() => new()
        {
            Required = true,
            Description = $"At most {ApiLimits.SubmissionBytes >> 20} MiB.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Application.Json] = Submission(settings, new()
                {
                    Type = JsonSchemaType.Object,
                    Description = "An instance of the format geocape-instance/1.",
                }),
                [Upload.Form] = Submission(settings, new()
                {
                    Type = JsonSchemaType.String,
                    Format = "binary",
                    Description = "An instance file, .json or .dat, whose stem names the instance.",
                }),
            },
        });

    public static RouteHandlerBuilder TakesChanges(this RouteHandlerBuilder route) => route.Takes(() => new()
    {
        Description = $"At most {ApiLimits.OtherBodyBytes >> 10} KiB. A setting that is left out stays as it is.",
        Content = new Dictionary<string, OpenApiMediaType>
        {
            [Application.Json] = new() { Schema = SchemaOf(RequestFields.OfResume) },
        },
    });

    /// <summary>The guard stands before every route, so no handler declares its refusals.</summary>
    private static Task DescribeGuardAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        Refuse(StatusCodes.Status403Forbidden, "Forbidden");
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
        {
            operation.Security = [];
        }
        else
        {
            Refuse(StatusCodes.Status401Unauthorized, "Unauthorized");
        }

        return Task.CompletedTask;

        void Refuse(int status, string title) => (operation.Responses ??= [])[$"{status}"] = new OpenApiResponse
        {
            Description = title,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Application.ProblemJson] =
                    new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), context.Document) },
            },
        };
    }

    private static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, Func<OpenApiRequestBody> body) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody = body();
            return Task.CompletedTask;
        });

    private static OpenApiMediaType Submission(IReadOnlyList<RequestFields.Field> settings, OpenApiSchema instance)
    {
        var schema = SchemaOf(settings);
        schema.Required = new HashSet<string> { Upload.InstancesField };
        schema.Properties![Upload.InstancesField] = new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Items = instance,
            MinItems = 1,
            MaxItems = Grains.Contracts.Submission.MostItems,
        };
        return new OpenApiMediaType { Schema = schema };
    }

    private static OpenApiSchema SchemaOf(IReadOnlyList<RequestFields.Field> fields) => new()
    {
        Type = JsonSchemaType.Object,
        AdditionalPropertiesAllowed = false,
        Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => new OpenApiSchema
        {
            Description = field.Description,
            Type = field.Kind switch
            {
                RequestFields.Kind.Whole => JsonSchemaType.Integer,
                RequestFields.Kind.Quantity => JsonSchemaType.String | JsonSchemaType.Number,
                RequestFields.Kind.List => JsonSchemaType.Array,
                RequestFields.Kind.Flag => JsonSchemaType.Boolean,
                _ => JsonSchemaType.String,
            },
            Items = field.Kind == RequestFields.Kind.List ? new OpenApiSchema { Type = JsonSchemaType.String } : null,
        }),
    };
}
