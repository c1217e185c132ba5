using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Model;

namespace GeoCape.Core.Tests.Formats;

/// <summary>Each case edits a good mission. Single quotes stand for JSON's double ones.</summary>
public sealed class MissionRefusalTests
{
    private const string Good = """
        {'gain': {'minSeparation': 3, 'maxSeparation': 5, 'valueAtMin': 1, 'valueAtMax': 0.5},
         'instruments': [{'id': 'east'}, {'id': 'west', 'blocked': [[4, 5]]}],
         'scenes': [{'id': 'bay', 'windows': [[0, 9]], 'uses': {'data': 3}},
          {'id': 'reef', 'windows': [[0, 8]], 'modes': [
           {'id': 'w', 'duration': 2, 'quality': 1, 'instrument': 'west', 'windows': [[1, 7]], 'uses': {'data': 2}}]}],
         'setups': [{'from': 'bay', 'to': 'reef', 'slots': 2},
          {'from': 'bay', 'to': 'reef', 'slots': 0, 'instrument': 'east'}],
         'fixed': [{'scene': 'bay', 'slot': 1}, {'scene': 'reef', 'slot': 1, 'mode': 'w'}],
         'budgets': [{'resource': 'data', 'limit': 5, 'first': 1, 'last': 6}],
         'requests': [{'id': 'bloom', 'scene': 'bay', 'visits': 2, 'minQuality': 0.5, 'penalty': 3}],
         'changes': {'cost': 0.1, 'from': [{'scene': 'bay', 'slot': 30}]}}
        """;

    [Theory]
    [InlineData("'instrument': 'west'", "'instrument': 'wets'", "mode 'w': unknown instrument 'wets'; did you mean")]
    [InlineData("'instrument': 'east'", "'instrument': 'x'", "setup from 'bay' to 'reef': unknown instrument 'x'")]
    [InlineData("'slots': 2", "'slots': 2, 'instrument': 'east'", "duplicate setup")]
    [InlineData("{'id': 'east'}", "{'id': 'west'}", "instrument 'west': duplicate id")]
    [InlineData("[[4, 5]]", "[[5, 4]]", "instrument 'west': blocked [5, 4] is reversed")]
    [InlineData("[[1, 7]]", "[[-1, 7]]", "mode 'w': window [-1, 7] starts before slot 0")]
    [InlineData("{'data': 2}", "{'dta': 2}", "mode 'w': unknown resource 'dta'; did you mean 'data'?")]
    [InlineData("{'data': 3}", "{'data': -3}", "scene 'bay': uses: 'data' -3 is negative")]
    [InlineData("{'data': 3}", "{'data': 0.5}", "'data' needs a whole number, not 0.5")]
    [InlineData("{'data': 3}", "{'data': 3, 'data': 4}", "'uses' has 'data' twice")]
    [InlineData("{'data': 3}", "{'data': 1000000000001}", "past the limit of 1,000,000,000,000")]
    [InlineData("{'data': 3}", "3", "'uses' must be an object")]
    [InlineData("'resource': 'data'", "'resource': 'power'", "budget 1, of 'power': no scene or mode uses this")]
    [InlineData("'limit': 5", "'limit': 4", "overspend the budget of 'data' for slots 1 to 6: they use 5")]
    [InlineData("'limit': 5", "'limit': null", "a budget has no 'limit'")]
    [InlineData("'limit': 5", "'limit': 1e19", "'limit' is past the limit")]
    [InlineData("'last': 6", "'last': 0", "its stretch [1, 0] is reversed")]
    [InlineData("'bay', 'visits'", "'bya', 'visits'", "request 'bloom': unknown scene 'bya'; did you mean 'bay'?")]
    [InlineData("'minQuality': 0.5", "'minQuality': 50", "request 'bloom': minQuality 50 is past the limit of 1")]
    [InlineData(", 'penalty': 3", "", "a request has no 'penalty'")]
    [InlineData("'penalty': 3", "'penalty': -3", "penalty -3 is negative")]
    [InlineData("'cost': 0.1", "'cost': -1", "changes: cost -1 is negative")]
    [InlineData("'bay', 'slot': 30", "'sea', 'slot': 30", "changes: observation of 'sea' at slot 30: unknown scene")]
    [InlineData("'instrument': 'west'", "'instrument': 'east'", "conflict: 'reef' at slot 1 overlaps 'bay' at slot 1")]
    public void A_fault_is_named_with_its_place(string good, string bad, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(Good.Replace(good, bad))).Message);

    [Theory]
    [InlineData("[[4, 5]]", "[[4, 6]]", true)]
    [InlineData("[[1, 7]]", "[[1, 6]]", true)]
    [InlineData("{'data': 2}", "{'data': 1}", true)]
    [InlineData("'slots': 0", "'slots': 1", true)]
    [InlineData("'limit': 5", "'limit': 6", true)]
    [InlineData("'minQuality': 0.5", "'minQuality': 0.4", true)]
    [InlineData("'penalty': 3", "'penalty': 3, 'required': true", true)]
    [InlineData("'slot': 30", "'slot': 31", true)]
    [InlineData("'id': 'bay',", "'id': 'bay', 'instrument': 'east', 'closed': [[10, 20, 'night']],", false)]
    [InlineData("'fixed'", "'slots': 21, 'builtWith': {'a': 'b'}, 'failed': [], 'fixed'", false)]
    public void The_hash_follows_the_rules_and_not_the_records(string one, string other, bool differs) =>
        Assert.Equal(differs, InstanceFile.Hash(Parse(Good)) != InstanceFile.Hash(Parse(Good.Replace(one, other))));

    [Theory]
    [InlineData(64, 7_812, null)]
    [InlineData(5, 100_000, null)]
    [InlineData(65, 1, "more instruments than the limit of 64")]
    [InlineData(6, 100_000, "more slots on all instruments than the limit of 500,000")]
    public void The_limits_on_instruments_are_exact(int instruments, int slots, string? cause)
    {
        var more = string.Concat(Enumerable.Range(2, instruments - 2).Select(index => $", {{'id': '{index}'}}"));
        var json = Good.Replace("{'id': 'east'}", "{'id': 'east'}" + more).Replace("[0, 9]", $"[0, {slots - 1}]");

        Assert.EndsWith(cause ?? "none", Record.Exception(() => Parse(json))?.Message ?? "none");
    }

    [Fact]
    public void OPL_data_cannot_hold_a_mission() => Assert.Contains(
        "cannot hold instruments",
        Assert.Throws<BadInputException>(() => OplWriter.Write(TextWriter.Null, Parse(Good))).Message);

    private static Instance Parse(string json) =>
        InstanceFile.Parse(Encoding.UTF8.GetBytes(json.Replace('\'', '"')), "day.json");
}
