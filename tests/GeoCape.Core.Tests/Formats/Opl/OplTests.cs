using System.Text;
using GeoCape.Core.Formats;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Formats.Opl;

public sealed class OplTests
{
    private const string Sample = """
        /* Two scenes
           and a cloudy one */
        SB = 2; ST = 4;
        VB = 1.0; VT = 6e-1; // values
        n = 3;
        T = [{0, 1, 2, 7..9}, {}, {4}];
        """;

    private static readonly string[] Splinters =
    [
        "{", "}", "[", "]", "#[", "]#", ",", ";", ":", "..", ".", "=", "/*", "*/", "//", "\n", "-", "0", "9", "e", "T",
        "n", "asSet(", ")", "99999", "2147483648", "1e400", "\0", "é", "\"",
    ];

    [Theory]
    [InlineData("n = 3", "n=3")]
    [InlineData("{0, 1, 2, 7..9}, {},", "{7 8 9 0..2} { }")]
    [InlineData("{4}];", "asSet(4..4),]")]
    [InlineData("[{0, 1, 2, 7..9}, {}, {4}]", "#[3: {4}, 1: {0..2, 7..9}, 2: {}]#")]
    [InlineData("SB = 2", "SB = [2, 2, 2]")]
    [InlineData("\n", "\r")]
    public void The_data_reads_the_same_in_each_spelling(string plain, string spelt)
    {
        var instance = Parse(Sample.Replace(plain, spelt));

        Assert.Equal(["1", "2", "3"], instance.Scenes.Select(scene => scene.Id));
        Assert.All(instance.Scenes, scene => Assert.Equal(new GainRule(2, 4, 1, 0.6), scene.Gain ?? instance.Gain));
        SlotRange[][] windows = [[new(0, 2), new(7, 9)], [], [new(4, 4)]];
        Assert.Equal(windows, instance.Scenes.Select(scene => SlotRange.Merge(scene.Windows)));
    }

    [Theory]
    [InlineData("n = 3", "n = 4", "n is 4, but T has 3 sets")]
    [InlineData("ST = 4;", "", "the data has no ST")]
    [InlineData("ST = 4", "ST = 1", "maxSeparation 1 is below minSeparation 2")]
    [InlineData("ST = 4", "SB = 4", "line 3: 'SB' is given twice")]
    [InlineData("VT", "Vt", "line 4: unknown name 'Vt'; did you mean 'VT'?")]
    [InlineData("1.0", "1,0", "line 4: expected ';'")]
    [InlineData("7..9", "9..7", "line 6: the range 9..7 is reversed")]
    [InlineData("7..9", "7..2000000000", "past the limit of 100,000 slots")]
    [InlineData("*/", "", "line 1: a comment never ends")]
    [InlineData("{4}];", "{4", "not the end of the file")]
    public void A_fault_is_named(string good, string bad, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Parse(Sample.Replace(good, bad))).Message);

    [Fact]
    public void A_written_file_holds_the_same_problem()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var instance = RandomInstances.Plain(seed) with { Earliest = seed % 3, Blocked = [new(7, 7 + (seed % 2))] };
            using var text = new StringWriter();
            OplWriter.Write(text, instance);

            var (before, after) = (new Problem(instance).Scenes, new Problem(Parse(text.ToString())).Scenes);
            Assert.Equal(before.Select(scene => scene.Gain), after.Select(scene => scene.Gain));
            Assert.Equal(before.Select(scene => scene.Open), after.Select(scene => scene.Open));
        }
    }

    [Fact]
    public async Task Mutated_data_gives_an_instance_or_one_clear_line()
    {
        const int Trials = 10_000;
        var accepted = await Task.Run(() => Enumerable.Range(0, Trials).Count(IsMutantAccepted))
            .WaitAsync(TimeSpan.FromMinutes(3));

        Assert.InRange(accepted, Trials / 50, Trials / 2);
    }

    private static bool IsMutantAccepted(int seed)
    {
        var random = new Random(seed);
        var bytes = Encoding.UTF8.GetBytes(Sample).ToList();
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count + 1);
            var length = Math.Min(bytes.Count - at, random.Next(20) == 0 ? bytes.Count : random.Next(3));
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, random.Next(6) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => bytes.Skip(random.Next(bytes.Count)).Take(random.Next(20)).ToArray(),
                _ => Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
            });
        }

        var failure = Record.Exception(() => new Problem(InstanceFile.Parse(bytes.ToArray(), "talk.dat")));
        Assert.True(failure is null or BadInputException, $"seed {seed}: {failure?.GetType()}");
        Assert.Matches(@"^(talk\.dat: \P{Cc}+)?$", failure?.Message ?? "");
        return failure is null;
    }

    private static Instance Parse(string text) => InstanceFile.Parse(Encoding.UTF8.GetBytes(text), "talk.dat");
}
