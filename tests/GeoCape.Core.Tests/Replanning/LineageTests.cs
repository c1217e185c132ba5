using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Replanning;
using GeoCape.Core.Results;
using GeoCape.Core.Tests.Checking;

namespace GeoCape.Core.Tests.Replanning;

public sealed class LineageTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("geocape-test-").FullName;
    private readonly List<string> warnings = [];

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void The_latest_is_the_end_of_the_line_whatever_the_file_times_say()
    {
        Write("day-replan-100", follows: "day-replan-75-2", now: 100);
        Write("day-replan-75-2", follows: "day-replan-75", now: 75);
        Write("day-replan-75", follows: "day", now: 75);
        Write("day");
        Write("day-old");

        Assert.Equal("day-replan-100", Latest());
        File.Delete(PathOf("day-replan-100"));
        Assert.Equal("day-replan-75-2", Latest());
        Assert.Empty(warnings);
    }

    [Fact]
    public void Results_that_name_no_parent_go_by_the_slots_in_their_names()
    {
        Array.ForEach(["day-replan-100-2", "day-replan-100", "day-replan-75", "day"], stem => Write(stem));

        Assert.Equal("day-replan-100-2", Latest());
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_day_that_is_planned_afresh_leaves_its_old_replans_behind()
    {
        Write("day-replan-75", follows: "day", now: 75);
        Write("day-replan-100", follows: "day-replan-75", now: 100);
        Write("day", hash: "another");

        Assert.Equal("day", Latest());
    }

    [Fact]
    public void A_branch_that_is_passed_over_is_named_and_a_tie_is_refused()
    {
        Write("day-replan-75", follows: "day", now: 75);
        Write("day-replan-100", follows: "day", now: 100);

        Assert.Equal("day-replan-100", Latest());
        Assert.EndsWith("day-replan-75.result.json, which is passed over", Assert.Single(warnings));

        Write("day-replan-100-2", follows: "day", now: 100);
        Assert.Contains("neither follows the other", Assert.Throws<BadInputException>(Latest).Message);
    }

    [Fact]
    public void A_replan_never_replaces_one_that_it_follows()
    {
        Write("day");
        Write("day-replan-75", follows: "day", now: 75);
        Write("day-replan-75-2", follows: "day-replan-75", now: 75);

        var paths = ReplanFiles.Choose(folder, Path.Combine(folder, "day.json"), PathOf("day-replan-75-2"), 75);

        Assert.Equal(PathOf("day-replan-75-3"), paths.Result);
    }

    private string Latest() => FolderFiles.StemOf(Lineage.Latest(folder, "day", warnings.Add));

    private string PathOf(string stem) => Path.Combine(folder, stem + ResultFile.Suffix);

    /// <summary>Each instance's hash is its stem, unless another is given.</summary>
    private void Write(string stem, string follows = null, int now = 0, string hash = null)
    {
        var day = new Instance { Name = stem, Gain = new(1, 1, 1, 1), Scenes = [new() { Id = "bay", Windows = [] }] };
        var provenance = new Provenance
        {
            InstanceHash = hash ?? stem,
            Version = "0.3.0",
            Options = new(),
            Parent = follows is null ? null : new(follows + ResultFile.Suffix, follows, now),
        };
        InstanceFile.Write(Path.Combine(folder, $"{stem}.json"), day);
        ResultFile.Write(PathOf(stem), day, ClaimedResult.Of(day, []) with { Provenance = provenance });
    }
}
