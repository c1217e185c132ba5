using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Metadata;
using Orleans.Serialization.TypeSystem;

namespace GeoCape.Grains.Tests.Contracts;

/// <summary>Asks a silo's own services what they call each grain, interface, call and message.</summary>
internal static class WireNames
{
    private static readonly Assembly Grains = typeof(GrainServices).Assembly;

    public static IEnumerable<string> Of(IServiceProvider silo)
    {
        var types = silo.GetRequiredService<TypeConverter>();
        var (grains, interfaces) =
            (silo.GetRequiredService<GrainTypeResolver>(), silo.GetRequiredService<GrainInterfaceTypeResolver>());
        return Grains.GetTypes().SelectMany(type => type switch
        {
            _ when type.IsAssignableTo(typeof(Grain)) => [$"grain {grains.GetGrainType(type)}"],
            _ when IsContract(type) => [$"interface {interfaces.GetGrainInterfaceType(type)}"],
            _ when type.IsAssignableTo(typeof(IRequest)) => [$"call {types.Format(type)}"],
            _ => Array.Empty<string>(),
        }).Concat(Messages().Select(type => $"message {types.Format(type)}")).Order(StringComparer.Ordinal);
    }

    /// <summary>What is sent with its name: results, exceptions, and whatever travels as JSON or by alias.</summary>
    public static IEnumerable<Type> Messages()
    {
        var results = Grains.GetTypes().Where(IsContract)
            .SelectMany(contract => contract.GetMethods())
            .SelectMany(method => method.ReturnType.GenericTypeArguments);
        var aliased = Grains.GetTypes().Where(type => type.IsDefined(typeof(GenerateSerializerAttribute), false));
        var asJson = aliased.SelectMany(type => type.GetProperties())
            .Select(property => property.PropertyType)
            .Where(type => type.IsClass && type.Assembly != Grains && type.Assembly != typeof(object).Assembly);
        return results.Concat(aliased).Concat(asJson).Distinct();
    }

    private static bool IsContract(Type type) => type.IsInterface && type.IsAssignableTo(typeof(IGrain));
}
