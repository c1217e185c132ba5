using GeoCape.Grains.Tests.Support;
using GeoCape.Testing;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization.TypeSystem;

namespace GeoCape.Grains.Tests.Contracts;

/// <summary>Stored reminders name grains, and they outlive an upgrade.</summary>
[Collection(nameof(ScriptedCluster))]
public sealed class WireNameTests(ScriptedCluster cluster)
{
    private IServiceProvider Silo => cluster.Orleans.Silos[0].ServiceProvider;

    [Fact]
    public void Everything_has_the_name_that_the_released_silo_gave_it()
    {
        var released = Repository.PathOf("tests", "GeoCape.Grains.Tests", "Contracts", "wire-names-0.1.0.txt");

        Assert.Empty(File.ReadLines(released).Except(WireNames.Of(Silo)));
    }

    [Fact]
    public void Every_message_is_recognised_by_its_name()
    {
        var types = Silo.GetRequiredService<TypeConverter>();

        Assert.All(WireNames.Messages(), type => Assert.Equal(type, types.Parse(types.Format(type))));
    }
}
