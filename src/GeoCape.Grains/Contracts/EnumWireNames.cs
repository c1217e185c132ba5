using Orleans.Serialization;

namespace GeoCape.Grains.Contracts;

/// <summary>
/// The names under which running silos know the enums that calls return. An alias cannot stand in for them, since
/// they include the assembly.
/// </summary>
internal sealed class EnumWireNames : ITypeConverter
{
    private static readonly (Type Type, string Name)[] Known =
    [
        (typeof(Demand), "GeoCape.Grains.Campaigns.Demand,GeoCape.Grains"),
        (typeof(Recall), "GeoCape.Grains.Scheduling.Recall,GeoCape.Grains"),
    ];

    public bool TryFormat(Type type, out string formatted) =>
        (formatted = Array.Find(Known, known => known.Type == type).Name) is not null;

    public bool TryParse(string formatted, out Type type) =>
        (type = Array.Find(Known, known => known.Name == formatted).Type) is not null;
}
