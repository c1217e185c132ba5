using System.Text;
using GeoCape.Core.Formats;

namespace GeoCape.Core.Tests.Formats;

/// <summary>Each case edits a good instance. Single quotes stand for JSON's double ones.</summary>
public sealed class InstanceRefusalTests
{
    private const string Gain = "'gain': {'minSeparation': 3, 'maxSeparation': 5, 'valueAtMin': 1, 'valueAtMax': 0.5}";

    private const string Good = $$"""
        { {{Gain}},
         'scenes': [{'id': 'bay', 'windows': [[0, 9]], 'group': 'east'},
          {'id': 'reef', 'windows': [], 'modes': [{'id': 'full', 'duration': 2, 'quality': 1}]}],
         'setups': [{'from': 'east', 'to': 'reef', 'slots': 2}], 'fixed': []}
        """;

    /// <summary>In Shift JIS, the second byte of this character is that of a backslash.</summary>
    [Fact]
    public void A_legacy_code_page_that_breaks_the_JSON_is_named_as_the_cause()
    {
        byte[] bytes = [.. "{\"name\": \""u8, 0x95, 0x5c, .. "x\"}"u8];

        Assert.EndsWith(
            "save the file as UTF-8", Assert.Throws<BadInputException>(() => InstanceFile.Parse(bytes, "a")).Message);
    }

    [Theory]
    [InlineData("[[0, 9]],", "[[0, 9]]", "line 2, column 47: broken JSON")]
    [InlineData("'fixed': []}", "'fixed': []} []", "broken JSON")]
    [InlineData("'group': 'east'", "'quality': [[0, 3, 1.5]]", "1.5")]
    [InlineData("'group': 'east'", "'quality': [[0, 3, -0.5]]", "-0.5")]
    [InlineData("'group': 'east'", "'quality': [[0, 3, 0.5], [3, 5, 1]]", "overlap")]
    [InlineData("'group': 'east'", "'quota': {'visits': -1, 'value': 1}", "-1")]
    [InlineData("'group': 'east'", "'quota': {'visits': 1, 'value': -2}", "-2 is negative")]
    [InlineData("'group': 'east'", "'maxVisits': 100001", "100,000")]
    [InlineData("[0, 9]", "[9, 0]", "scene 'bay': window [9, 0] is reversed")]
    [InlineData("[0, 9]", "[-1, 9]", "starts before slot 0")]
    [InlineData("[0, 9]", "[0, 4, 9]", "exactly two numbers")]
    [InlineData("[[0, 9]]", "[0, 9]", "a list of [first, last] pairs")]
    [InlineData("[0, 9]", "[0, 9.5]", "needs a whole number, not 9.5")]
    [InlineData("'id': 'reef'", "'id': 'bay'", "duplicate scene id 'bay': scenes number 1 and 2")]
    [InlineData("'id': 'bay', ", "", "a scene has no 'id'")]
    [InlineData("'maxSeparation': 5", "'maxSeparation': 2", "maxSeparation 2 is below minSeparation 3")]
    [InlineData("'minSeparation': 3", "'minSeparation': 0", "minSeparation 0 must be at least 1")]
    [InlineData("0.5", "-0.5", "valueAtMax -0.5 is negative")]
    [InlineData("0.5", "1e999", "needs a finite number")]
    [InlineData(Gain + ",", "", "scene 'bay': it has no 'gain'")]
    [InlineData("'fixed'", "'blokced'", "unknown field 'blokced' in the instance; did you mean 'blocked'?")]
    [InlineData("'group'", "'Duration'", "did you mean 'duration'?")]
    [InlineData("'fixed': []", "'fixed': [], 'fixed': []", "has the field 'fixed' twice")]
    [InlineData("'fixed': []", "'format': 'geocape-instance/2'", "unknown format 'geocape-instance/2'")]
    [InlineData("'fixed': []", "'start': 'noon'", "'start' needs a time")]
    [InlineData("'fixed': []", "'slotSeconds': 0", "slotSeconds 0 must be above 0")]
    [InlineData("'quality': 1", "'quality': 0", "mode 'full': quality 0 must be above 0")]
    [InlineData("'windows': [],", "'windows': [], 'duration': 2,", "both 'duration' and 'modes'")]
    [InlineData("'from': 'east'", "'from': 'eats'", "unknown group 'eats'; did you mean 'east'?")]
    [InlineData("'id': 'bay', 'windows': [[0", "'id': 'a\\n\\u001b[2J', 'windows': [[10", "scene 'a\\n\\u001b[2J'")]
    public void A_fault_is_named_in_one_line(string good, string bad, string cause) =>
        AssertRefused(Good.Replace(good, bad), cause);

    [Theory]
    [InlineData("'reef', 'slot': 1, 'mode': 'ful'", "unknown mode 'ful' of scene 'reef'; did you mean 'full'?")]
    [InlineData("'reef', 'slot': 1", "scene 'reef' needs a mode")]
    [InlineData("'bya', 'slot': 1", "unknown scene 'bya'; did you mean 'bay'?")]
    [InlineData("'reef', 'slot': 4, 'mode': 'full'", "conflict: 'bay' at slot 5 overlaps 'reef' at slot 4")]
    [InlineData("'reef', 'slot': 7, 'mode': 'full'", "'reef' at slot 7 leaves no room for the setup of 2 slots after")]
    [InlineData("'bay', 'slot': 7", "within the minimum separation of 3 slots from 'bay' at slot 5")]
    public void A_bad_fixed_observation_is_named_with_the_one_it_meets(string second, string cause) => AssertRefused(
        Good.Replace("'fixed': []", $"'fixed': [{{'scene': 'bay', 'slot': 5}}, {{'scene': {second}}}]"), cause);

    [Theory]
    [InlineData(5_000, 0, null)]
    [InlineData(1, 99_999, null)]
    [InlineData(200, 99_999, null)]
    [InlineData(5_001, 0, "more scenes than the limit of 5,000")]
    [InlineData(1, 100_000, "past the limit of 100,000 slots")]
    [InlineData(1, int.MaxValue, "past the limit of 100,000 slots")]
    [InlineData(1, long.MaxValue, "past the limit")]
    [InlineData(201, 99_999, "more observable scene-slots than the limit of 20,000,000")]
    public void The_limits_are_exact(int scenes, long lastSlot, string? cause)
    {
        var json = $"{{{Gain}, 'scenes': [{Scenes(scenes, lastSlot)}]}}";
        if (cause is null)
        {
            Assert.Equal(scenes, InstanceFile.Parse(Bytes(json), "day.json").Scenes.Count);
        }
        else
        {
            AssertRefused(json, cause);
        }
    }

    [Fact]
    public void Too_many_scenes_are_refused_before_the_rest_of_the_file_is_read() =>
        AssertRefused($"{{'scenes': [{Scenes(5_001, 0)} never reached", "more scenes than the limit");

    [Fact]
    public void A_file_past_the_size_limit_is_refused_by_its_length()
    {
        var path = Path.GetTempFileName();
        using var file = new FileStream(
            path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 1, FileOptions.DeleteOnClose);
        file.SetLength((64 << 20) + 1);

        Assert.EndsWith("limit of 64 MiB", Assert.Throws<BadInputException>(() => InstanceFile.Read(path)).Message);
    }

    [Theory]
    [InlineData(" \n", "the file is empty")]
    [InlineData("[]", "the instance must be an object")]
    [InlineData("{'format': 'geocape-result/1'}", "this is a result, not an instance")]
    public void Another_kind_of_file_is_recognised(string json, string cause) => AssertRefused(json, cause);

    private static string Scenes(int count, long lastSlot) => string.Join(
        ',', Enumerable.Range(0, count).Select(index => $"{{'id': 's{index}', 'windows': [[0, {lastSlot}]]}}"));

    private static byte[] Bytes(string json) => Encoding.UTF8.GetBytes(json.Replace('\'', '"'));

    private static void AssertRefused(string json, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => InstanceFile.Parse(Bytes(json), "day.json")).Message;
        Assert.StartsWith("day.json: ", message);
        Assert.Contains(cause, message);
        Assert.DoesNotContain(message, char.IsControl);
    }
}
