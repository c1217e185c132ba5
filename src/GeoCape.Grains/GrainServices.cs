using System.Text.Json.Serialization;
using GeoCape.Core.Results;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Events;
using GeoCape.Grains.Storage;
using GeoCape.Grains.Waiting;
using GeoCape.Grains.Workers;
using GeoCape.Solvers.Rounds;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace GeoCape.Grains;

internal static class GrainServices
{
    private static readonly Type[] SentAsJson =
    [
        typeof(Knowledge), typeof(Offer), typeof(RoundOrder), typeof(RoundOutcome),
        typeof(SolveOptions), typeof(SolveResult),
    ];

    /// <summary>What a silo needs to run the grains, besides a default grain storage.</summary>
    public static IServiceCollection AddGeoCapeGrains(this IServiceCollection services, CoreSettings cores) => services
        .AddGeoCapeMessages()
        .AddSingleton(cores)
        .AddSingleton<SiloEvents>()
        .AddSingleton<SiloHealth>()
        .AddSingleton<Documents>()
        .AddSingleton(provider => new ProblemCache(provider.GetRequiredService<Documents>()))
        .AddSingleton(MemoryBudget.OfThisProcess())
        .AddScoped<IActivation, OrleansActivation>()
        .AddSingleton<CorePool>();

    /// <summary>The solvers' types know nothing of Orleans, so between processes they travel as JSON.</summary>
    public static IServiceCollection AddGeoCapeMessages(this IServiceCollection services) => services
        .AddSingleton<IGrains, OrleansGrains>()
        .AddSingleton<ITypeConverter, EnumWireNames>()
        .AddSerializer(serializer => serializer.AddJsonSerializer(SentAsJson.Contains, WireJson.Default.Options));
}

[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(Knowledge))]
[JsonSerializable(typeof(Offer))]
[JsonSerializable(typeof(RoundOrder))]
[JsonSerializable(typeof(RoundOutcome))]
[JsonSerializable(typeof(SolveResult))]
internal sealed partial class WireJson : JsonSerializerContext;
