using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Formats;

/// <summary>Users keep files of version 1, so these fixtures never change and every release must open them.</summary>
public sealed class FixtureTests
{
    private static readonly string InstancePath = Fixture("version-1.json");
    private static readonly string ResultPath = Fixture("version-1.result.json");

    [Fact]
    public void An_instance_of_version_1_reads_with_every_field()
    {
        var instance = InstanceFile.Read(InstancePath);

        Assert.Equal("every-field", instance.Name);
        Assert.Equal(new DateTimeOffset(2026, 5, 12, 11, 0, 0, TimeSpan.Zero), instance.TimeOf(12));
        Assert.Equal(new GainRule(3, 5, 1, 0.6), instance.Gain);
        var bay = instance.Scenes[0];
        Assert.Equal(("bay", 37.6, -76.1, "east", 2), (bay.Id, bay.Lat.Value, bay.Lon.Value, bay.Group, bay.Duration));
        Assert.Equal([new(0, 9), new(14, 23)], bay.Windows);
        Assert.Equal(new GainRule(2, 4, 0.5, 1.5), instance.Scenes[1].Gain);
        Assert.Equal([new("quick", 1, 0.5), new("full", 2, 1)], instance.Scenes[2].Modes);
        Assert.Equal([new("east", "reef", 1)], instance.Setups);
        Assert.Equal([new(13, 13)], instance.Blocked);
        Assert.Equal(2, instance.Earliest);
        Assert.Equal([new("bay", 0), new("reef", 22, "full")], instance.Fixed);
    }

    [Fact]
    public void A_result_of_version_1_is_still_valid_and_optimal_for_its_instance()
    {
        var (instance, result) = (InstanceFile.Read(InstancePath), ResultFile.Read(ResultPath));

        Assert.Empty(ResultChecker.Check(instance, result).Faults);
        Assert.Equal(Exhaustive.Optimum(instance), result.Gain, 1e-9);
        Assert.Equal(StopReason.Optimal, result.StopReason);
        Assert.NotEmpty(result.Prices);
        Assert.NotEmpty(result.Provenance.Improvements);
    }

    [Fact]
    public void The_hash_that_keys_stored_work_has_not_changed() => Assert.Equal(
        ResultFile.Read(ResultPath).Provenance.InstanceHash, InstanceFile.Hash(InstanceFile.Read(InstancePath)));

    [Fact]
    public void Both_files_are_written_back_as_they_were()
    {
        var instance = InstanceFile.Read(InstancePath);

        Assert.Equal(File.ReadAllText(InstancePath), InstanceFile.ToJson(instance));
        Assert.Equal(File.ReadAllText(ResultPath), ResultFile.ToJson(instance, ResultFile.Read(ResultPath)));
    }

    /// <summary>Release 0.2.0 wrote those of the first format. The last has every field of a mission.</summary>
    [Theory]
    [InlineData("proof-1", "proof-1-tree")]
    [InlineData("proof-1", "proof-1-tours")]
    [InlineData("proof-1", "proof-1-states")]
    [InlineData("proof-2", "proof-2")]
    public void A_stored_proof_still_proves_its_optimum_and_is_written_back_as_it_was(string day, string plan)
    {
        var (instancePath, resultPath) = (Fixture($"{day}.json"), Fixture($"{plan}.result.json"));
        var (instance, result) = (InstanceFile.Read(instancePath), ResultFile.Read(resultPath));

        var report = ResultChecker.Check(instance, result);

        Assert.Empty(report.Faults);
        Assert.True(report.IsCertifiedOptimal && report.IsByProof);
        Assert.Equal(Exhaustive.Optimum(instance), result.Gain, 1e-9);
        Assert.Equal(result.Provenance.InstanceHash, InstanceFile.Hash(instance));
        Assert.Equal(File.ReadAllText(instancePath), InstanceFile.ToJson(instance));
        Assert.Equal(File.ReadAllText(resultPath), ResultFile.ToJson(instance, result));
        var files = (File.ReadAllText(instancePath), File.ReadAllText(resultPath));
        Assert.Equal(0, SecondChecker.RunOnText([files], "--optimal").ExitCode);
    }

    internal static string Fixture(string name) =>
        Repository.PathOf("tests", "GeoCape.Core.Tests", "Formats", "Fixtures", name);
}
