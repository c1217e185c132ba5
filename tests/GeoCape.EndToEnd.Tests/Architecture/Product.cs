using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using GeoCape.Testing;

namespace GeoCape.EndToEnd.Tests.Architecture;

/// <summary>One of the product's types, and another that its code names.</summary>
internal sealed record Use(IType User, IType Used)
{
    public override string ToString() => $"{User.FullName} uses {Used.FullName}";
}

/// <summary>The compiled code of every project under src.</summary>
internal static class Product
{
    public static string[] Projects { get; } =
    [
        .. Directory.GetDirectories(Repository.PathOf("src"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
            .Select(Path.GetFileNameWithoutExtension),
    ];

    public static IType[] Types { get; } =
    [
        .. new ArchLoader()
            .LoadAssemblies([.. Projects.Select(project => System.Reflection.Assembly.Load(AssemblyOf(project)))])
            .Build().Types.Where(IsOurs),
    ];

    public static Use[] Uses { get; } =
    [
        .. from user in Types
           from used in user.Dependencies.SelectMany(use => Named(use.Target, use.TargetGenericArguments)).Distinct()
           where used is not (GenericParameter or { Namespace: null })
           select new Use(user, used),
    ];

    /// <summary>Leaves out libraries, and what generators and the compiler add.</summary>
    public static bool IsOurs(IType type) => IsWithin(type, "GeoCape");

    public static bool IsWithin(IType type, string space) =>
        $"{type.Namespace.FullName}.".StartsWith($"{space}.", StringComparison.Ordinal);

    private static IEnumerable<IType> Named(IType type, IEnumerable<GenericArgument> arguments) =>
        arguments.SelectMany(argument => Named(argument.Type, argument.GenericArguments)).Append(type);

    private static string AssemblyOf(string project) => project == "GeoCape.Client" ? "geocape" : project;
}
