using System.Text;
using GeoCape.Core.Checking;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Checking;

/// <summary>
/// One table for both checkers, drawn from docs/proofs.md: the bound that each odd result proves, or null where it is
/// invalid. Single quotes stand for JSON's double ones.
/// </summary>
public sealed class OddProofTests
{
    private const string Scenes = """
        'gain': {'minSeparation': 2, 'maxSeparation': 4, 'valueAtMin': 1, 'valueAtMax': 0.6},
        'start': '2026-05-12T10:00:00Z', 'slotSeconds': 60,
        'scenes': [{'id': 'a', 'windows': [[0, 4]], 'uses': {'data': 1}}, {'id': 'b', 'windows': [[0, 4]]},
                   {'id': 'c', 'windows': [[0, 4]]}]
        """;

    /// <summary>Each scene alone earns 2, so no prices prove 6, and these prove 5.</summary>
    private const string Plain = $"{{{Scenes}}}", Leaf = "{'prices': [1, 1, 1, 1, 1]}";
    private const string Slewing = $"{{{Scenes}, 'setups': [{{'from': 'a', 'to': 'b', 'slots': 1}}]}}";
    private const string Mission = $$"""
        {{{Scenes}}, 'instruments': [{'id': 'e'}, {'id': 'w'}], 'budgets': [{'resource': 'data', 'limit': 0}],
         'requests': [{'id': 'r', 'scene': 'b', 'visits': 1, 'first': 9, 'penalty': 10}]}
        """;

    private const string Pair = "'observations': [{'scene': 'b', 'slot': 0}, {'scene': 'b', 'slot': 2";

    private static readonly (string Day, string Result, double? Bound)[] Table =
    [
        (Plain, Tree(Leaf), 5),
        (Plain, Tree("{'prices': [1, 1, 1, 1, 1, 0.4]}"), 5.4),
        (Plain, Tree("{'prices': [1, 1, 1, 1, 1.0], 'groupPrices': null, 'tours': []}"), 5),
        (Plain, Tree("{'prices': [1e300]}"), 6),
        (Plain, Tree("{'prices': [1e308, 1e308]}"), null),
        (Plain, Tree("{'prices': [1e999]}"), null),
        (Plain, Tree("{'prices': [NaN]}"), null),
        (Plain, Tree("{'prices': [-0.1]}"), null),
        (Plain, Tree("{'prices': [true]}"), null),
        (Plain, Tree("{'prices': [null]}"), null),
        (Plain, Tree("{'prices': ['1']}"), null),
        (Plain, Tree("{'prices': {}}"), null),
        (Plain, Tree("{'prices': [], 'prices': []}"), null),
        (Plain, Tree("{'prices': [], 'cuts': 1}"), null),
        (Plain, Tree("{'prices': [], 'cuts': null}"), null),
        (Plain, Tree("{'prices': [], 'scene': 'a', 'slot': 1}"), null),
        (Plain, Tree("{}"), null),
        (Plain, Tree("[]"), null),
        (Plain, Tree(""), null),
        (Plain, Tree($"{Leaf}, {Leaf}"), null),
        (Plain, Tree($"{{'scene': 'a', 'slot': 1}}, {Leaf}"), null),
        (Plain, Tree(Leaf, format: 3), 6),
        (Plain, Tree(Leaf, format: 2), 5),
        (Plain, Claim("'proof': 'see the appendix'"), 6),
        (Plain, Claim("'proof': {'format': 'geocape-proof/1'}"), null),
        (Plain, Split("'scene': 'a', 'slot': 2.0"), 5),
        (Plain, Split("'scene': 'a', 'slot': 99999"), 5),
        (Plain, Split("'scene': 'a', 'first': 0, 'last': 99999"), 5),
        (Plain, Split("'scene': 'a', 'slot': 100000"), null),
        (Plain, Split("'scene': 'a', 'slot': 2147483647"), null),
        (Plain, Split("'scene': 'a', 'slot': -1"), null),
        (Plain, Split("'scene': 'a', 'slot': 1.5"), null),
        (Plain, Split("'scene': 'z', 'slot': 1"), null),
        (Plain, Split("'scene': 'a', 'slot': 1, 'mode': 'm'"), null),
        (Plain, Split("'scene': 'a', 'slot': 1, 'last': 2"), null),
        (Plain, Split("'scene': 'a', 'slot': 1, 'states': 5"), null),
        (Plain, Split("'scene': 'a', 'first': 5, 'last': 2"), null),
        (Plain, Split("'scene': 'a', 'first': 0, 'last': 100000"), null),
        (Plain, Split("'scene': 'a', 'first': 0"), null),
        (Plain, Tree("{'prices': [], 'states': 1000}"), 3),
        (Plain, Tree("{'prices': [], 'states': 3}"), null),
        (Plain, Tree("{'prices': [], 'states': -1}"), null),
        (Plain, Tree("{'prices': [], 'states': 2000001}"), null),
        (Slewing, Tree("{'groupPrices': [[1, 1, 1, 1, 1]]}"), 5),
        (Slewing, Tree("{'groupPrices': [[1, 1, 1, 1, 1, 9], [1, 1, 1, 1, 1], [1, 1, 1, 1, 1]]}"), 5),
        (Slewing, Tree("{'groupPrices': [[], []]}"), null),
        (Slewing, Tree("{'groupPrices': []}"), null),
        (Slewing, Tree("{'prices': [], 'groupPrices': [[], [], []]}"), null),
        (Slewing, Tour("'prices': [[1, 1, 1, 1, 1], [1, 1, 1, 1, 1], [1, 1, 1, 1, 1]]"), 5),
        (Slewing, Tour("'prices': [[-1], [], []]"), 6),
        (Slewing, Tour("'prices': [[], []]"), null),
        (Slewing, Tour("'prices': [[], [], []], 'instrument': 0"), null),
        (Slewing, Tour("'stretches': []"), null),
        (Slewing, Stretch(2, "[1], [0], []"), 6),
        (Slewing, Stretch(3, "[1], [0], []"), null),
        (Slewing, Stretch(0, "[], [], []"), null),
        (Slewing, Stretch(2, "[0], [], []"), null),
        (Slewing, Stretch(2, "[1, 1], [], []"), null),
        (Slewing, Stretch(2, "[3], [], []"), null),
        (Slewing, Stretch(2, "[-1], [], []"), null),
        (Slewing, Stretch(2, "[], []"), null),
        (Slewing, Tour(string.Join("}, {", Enumerable.Repeat("'prices': [[], [], []]", 8))), 6),
        (Slewing, Tour(string.Join("}, {", Enumerable.Repeat("'prices': [[], [], []]", 9))), null),
        (Mission, Tree("{'prices': [], 'rowPrices': [1, 99]}", format: 2, gain: -10), -6),
        (Mission, Tree("{'groupPrices': [[], [0.2]], 'rowPrices': [1]}", format: 2, gain: -10), 4.2),
        (Mission, Tree("{'prices': [], 'rowPrices': [1]}", format: 1, gain: -10), null),
        (Mission, Tree("{'prices': [], 'rowPrices': [1, 1, 0]}", format: 2, gain: -10), null),
        (Mission, Tree("{'prices': [], 'rowPrices': [-1]}", format: 2, gain: -10), null),
        (Mission, Tree("{'groupPrices': [[], [], []]}", format: 2, gain: -10), null),
        (Mission, Tree("{'prices': [], 'states': 1000}", format: 2, gain: -10), null),
        (Mission, Tree("{'prices': [], 'tours': [{'prices': [[], [], []]}]}", format: 2, gain: -10), null),
        (Mission, Claim("'requests': [{'id': 'r', 'missing': 1, 'price': 10}]", gain: -10), -4),
        (Mission, Claim("'budgets': [{'resource': 'data', 'used': 0, 'price': 1}]", gain: -10), 4),
        (Mission, Claim("'budgets': 'all kept', 'requests': {'r': 1}", gain: -10), 6),
        (Mission, Claim("'requests': [{'id': 'r', 'missing': 0}]", gain: -10), null),
        (Mission, Claim("'budgets': [{'resource': 'data', 'used': 1}]", gain: -10), null),
        (Mission, Claim("'instrumentPrices': [[], [], []]", gain: -10), null),
        (Mission, Claim("'gap': 0.5"), null),
        (Mission, $"{{'gain': -9, 'bound': 9, 'gap': 2, {Pair}, 'instrument': 'e'}}]}}", 6),
        (Mission, $"{{'gain': -9, 'bound': 9, {Pair}, 'instrument': 'w'}}]}}", null),
        (Mission, $"{{'gain': -9, 'bound': 9, {Pair.Replace("'b'", "'a'")}}}]}}", null),
        (Plain, Claim("'status': 'optimal'"), null),
        (Plain, Claim("'stopReason': 'optimal'"), null),
        (Plain, Claim("'status': 'best'"), null),
        (Plain, Claim("'status': 'feasible', 'gap': 1"), 6),
        (Plain, Claim("'gap': 0"), null),
        (Plain, Claim("'format': 'geocape-result/9'"), null),
        (Plain, Claim("'prices': [-1]"), null),
        (Plain, Claim("'note': 1", gain: 1), null),
        (Plain, $"{{'gain': 1, 'bound': 9, {Pair}, 'time': '2026-05-12T10:02:00Z'}}]}}", 6),
        (Plain, $"{{'gain': 1, 'bound': 9, {Pair}, 'time': '2026-05-12T10:03:00Z'}}]}}", null),
        (Plain, $"{{'gain': 1, 'bound': 0.9, {Pair}}}]}}", null),
        (Plain, "{'gain': 0, 'bound': 9, 'observations': [{'scene': 'a', 'slot': 0}]}", null),
    ];

    [Fact]
    public void GeoCape_judges_each_as_the_table_says() =>
        Assert.All(Table, row => Assert.Equal(row.Bound, Rounded(Check(Json(row.Day), Json(row.Result)))));

    [Fact]
    public void So_does_the_second_checker()
    {
        var (exitCode, verdicts) = SecondChecker.RunOnText([.. Table.Select(row => (Json(row.Day), Json(row.Result)))]);

        Assert.All(Table.Zip(verdicts), row => Assert.Equal(row.First.Bound, Rounded(row.Second.Bound)));
        Assert.Equal(1, exitCode);
    }

    [Fact]
    public void A_certified_bound_with_a_gap_passes_it_but_not_as_optimal()
    {
        (string, string)[] files = [(Json(Plain), Json(Tree(Leaf)))];

        Assert.Equal(0, SecondChecker.RunOnText(files).ExitCode);
        Assert.Equal(1, SecondChecker.RunOnText(files, "--optimal").ExitCode);
    }

    private static double? Check(string day, string result)
    {
        var problem = new Problem(InstanceFile.Parse(Encoding.UTF8.GetBytes(day), "day.json"));
        try
        {
            var report = ResultChecker.Check(problem, ResultJsonReader.Read(Encoding.UTF8.GetBytes(result), "result"));
            return report.IsValid ? report.CertifiedBound : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static double? Rounded(double? bound) => bound is { } value ? Math.Round(value, 9) : null;

    private static string Json(string text) => text.Replace('\'', '"');

    private static string Claim(string fields, int gain = 0) =>
        $"{{'observations': [], 'gain': {gain}, 'bound': 99, {fields}}}";

    private static string Tree(string nodes, int format = 1, int gain = 0) =>
        Claim($"'proof': {{'format': 'geocape-proof/{format}', 'nodes': [{nodes}]}}", gain);

    private static string Split(string fields) => Tree($"{{{fields}}}, {Leaf}, {Leaf}");

    private static string Tour(string fields) => Tree($"{{'prices': [], 'tours': [{{{fields}}}]}}");

    private static string Stretch(int slots, string lists) =>
        Tour($"'stretches': [{{'slots': {slots}, 'remembers': [{lists}]}}], 'prices': [[], [], []]");
}
