using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Formats;

public sealed class InstanceFileTests
{
    private const string Clean = """
        {"gain": {"minSeparation": 2, "maxSeparation": 4, "valueAtMin": 1, "valueAtMax": 0.5},
         "scenes": [{"id": "Bahía", "windows": [[0, 5], [9, 12]]}]}
        """;

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Every_Unicode_encoding_reads_the_same(string name, bool isMarked)
    {
        var bytes = Encoding.GetEncoding(name).GetBytes((isMarked ? "\ufeff" : "") + Clean);

        Assert.Equal(InstanceFile.ToJson(Parse(Clean)), InstanceFile.ToJson(InstanceFile.Parse(bytes, "june.json")));
    }

    [Theory]
    [InlineData("\"scenes\"", "// the coast\r\n/* and lakes */ \"scenes\"")]
    [InlineData("]]}]}", "],],},],}")]
    [InlineData("[0, 5]", "[0.0, 5e0]")]
    [InlineData("\"id\"", "\"group\": null, \"id\"")]
    [InlineData("[[0, 5], [9, 12]]", "[[9, 12], [], [3, 5], [0, 4]]")]
    [InlineData("{\"gain\"", "{\"name\": \"other\", \"gain\"")]
    public void Layout_and_name_leave_the_hash_as_it_is(string clean, string typed) =>
        Assert.Equal(InstanceFile.Hash(Parse(Clean)), InstanceFile.Hash(Parse(Clean.Replace(clean, typed))));

    [Theory]
    [InlineData("[9, 12]", "[9, 13]")]
    [InlineData("0.5", "0.51")]
    [InlineData("\"id\"", "\"duration\": 2, \"id\"")]
    [InlineData("\"scenes\"", "\"earliest\": 1, \"scenes\"")]
    [InlineData("\"scenes\"", "\"blocked\": [[1, 1]], \"scenes\"")]
    [InlineData("\"scenes\"", "\"fixed\": [{\"scene\": \"Bahía\", \"slot\": 0}], \"scenes\"")]
    [InlineData("\"scenes\"", "\"setups\": [{\"from\": \"Bahía\", \"to\": \"Bahía\", \"slots\": 3}], \"scenes\"")]
    public void Any_edit_of_a_rule_changes_the_hash(string clean, string edited) =>
        Assert.NotEqual(InstanceFile.Hash(Parse(Clean)), InstanceFile.Hash(Parse(Clean.Replace(clean, edited))));

    [Fact]
    public void The_name_defaults_to_the_stem_of_the_file() => Assert.Equal("june", Parse(Clean).Name);

    [Fact]
    public void Random_instances_read_back_as_they_were_written()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var instance = RandomInstances.Extended(seed);

            Assert.Equal(InstanceFile.Hash(instance), InstanceFile.Hash(Parse(InstanceFile.ToJson(instance))));
        }
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_file_and_nothing_else()
    {
        var folder = Directory.CreateTempSubdirectory("geocape-test-");
        var path = Path.Combine(folder.FullName, "day.dat");
        InstanceFile.Write(path, Parse(Clean));
        var earlier = File.ReadAllText(path);

        Assert.Throws<BadInputException>(
            () => InstanceFile.Write(path, Parse(Clean) with { Fixed = [new("Bahía", 0)] }));

        Assert.Equal(earlier, File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
        folder.Delete(recursive: true);
    }

    private static Instance Parse(string json) => InstanceFile.Parse(Encoding.UTF8.GetBytes(json), "june.json");
}
