using System.Text.RegularExpressions;
using GeoCape.Core.Formats;
using GeoCape.Core.Results;
using GeoCape.EndToEnd.Tests.Support;
using GeoCape.Testing;
using static GeoCape.EndToEnd.Tests.Support.SolvedFiles;

namespace GeoCape.EndToEnd.Tests.Solving;

public sealed class SolveTests : IDisposable
{
    private const string Valid = """
        {"gain": {"minSeparation": 2, "maxSeparation": 3, "valueAtMin": 1, "valueAtMax": 0.5},
         "scenes": [{"id": "a", "windows": [[0, 4]]}, {"id": "b", "windows": [[5, 9]]}]}
        """;

    private readonly Workspace workspace = new();

    [Fact]
    public async Task Two_runs_share_a_machine_and_a_pipe_gets_plain_lines_and_a_closing_table()
    {
        var tiny = Repository.Benchmark("tiny");

        var runs = await Task.WhenAll(
            workspace.RunAsync("solve", tiny), workspace.RunAsync("solve", Easy, "--out", "other"));

        Assert.All(runs, run => Assert.DoesNotContain('\e', run.Expect(0).Output + run.Error));
        Assert.All(FolderFiles.Instances(tiny), instance => workspace.Proved(instance));
        workspace.Proved(Easy, "other");
        Assert.Matches(
            @"coedi-survey-01: \S+ gain 78.3000 \(\S+\) bound 78.3000 \(\S+\) gap 0% optimal", runs[1].Error);
        Assert.Matches(@"^instance +status .*\ncoedi-survey-01 +optimal .*\n1 of 1 optimal", runs[1].Output);
    }

    [Fact]
    public async Task Each_bad_file_gets_one_line_with_its_cause_and_the_rest_are_solved()
    {
        (string Name, string From, string To, string Cause)[] faults =
        [
            ("broken", "]}]}", "]}", "JSON"),
            ("reversed", "[0, 4]", "[4, 0]", "window"),
            ("duplicate", "\"b\"", "\"a\"", "id"),
            ("separation", "\"maxSeparation\": 3", "\"maxSeparation\": 1", "maxSeparation"),
            ("negative", "0.5", "-0.5", "valueAtMax"),
            ("unknown", "\"scenes\"", "\"blokced\": [], \"scenes\"", "blocked"),
            ("huge", "[5, 9]", "[5, 2000000000]", "100,000"),
        ];
        workspace.Write("in/good.json", Valid);
        Array.ForEach(faults, fault => workspace.Write(
            $"in/{fault.Name}.json", Valid.Replace(fault.From, fault.To, StringComparison.Ordinal)));

        var run = (await workspace.RunAsync("solve", "in", "missing.json")).Expect(2);

        var lines = run.Error.Trim().Split('\n').Where(line => !line.StartsWith("good:", StringComparison.Ordinal));
        Assert.Equal(faults.Length + 1, lines.Count());
        Assert.All(faults, fault => Assert.Matches($@"(?m)^error: in.{fault.Name}\.json.*{fault.Cause}", run.Error));
        Assert.Equal(4, ResultFile.Read(Assert.Single(Directory.GetFiles(workspace.PathOf("results")))).Gain);
    }

    [Theory]
    [InlineData("a/x.json b/x.json", "would both be written to x.result.json")]
    [InlineData("a --time-limt 5s", "unknown option '--time-limt'")]
    [InlineData("a --strategies prices,magic", "unknown strategy 'magic'")]
    [InlineData("a --gap 5", "--gap needs a gap from 0 to 1")]
    [InlineData("a --out a/x.json", "--out needs a folder")]
    public async Task Bad_usage_is_refused_before_anything_is_written(string arguments, string cause)
    {
        workspace.Write("a/x.json", Valid);
        workspace.Write("b/x.json", Valid);

        var run = (await workspace.RunAsync(["solve", .. arguments.Split(' ')])).Expect(2);

        Assert.Contains(cause, Assert.Single(run.Error.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.False(Directory.Exists(workspace.PathOf("results")));
    }

    [Fact]
    public async Task SIGTERM_writes_the_best_results_and_meanwhile_a_second_process_is_refused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        var solving = workspace.Start("solve", Endless, "--time-limit", "1h", "--threads", "1");
        await solving.WaitForAsync("(prices)");

        var second = (await workspace.RunAsync("solve", Easy)).Expect(2);

        // A test run in a shell's background inherits an ignored SIGINT, so Ctrl-C is tried in a terminal, below.
        solving.Signal("TERM");

        Assert.Contains("in use by another geocape process", second.Error, StringComparison.Ordinal);
        Assert.Contains("0 of 1 optimal; 1 result", (await solving.WaitAsync()).Expect(130).Output);
        Assert.Equal(StopReason.Stopped, workspace.Checked(Endless).StopReason);
    }

    [Fact]
    public async Task No_solver_process_outlives_a_kill()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "reads /proc");
        var solving = workspace.Start("solve", Hard, "--strategies", "arc-flow", "--time-limit", "1h");
        string child = null;
        await Eventually.TrueAsync("a child has loaded HiGHS", () => (child = ChildWithHighs(solving.Id)) is not null);

        solving.Signal("KILL");

        // A process that has ended has no memory, even while nobody has reaped it.
        await Eventually.TrueAsync("the child is gone", () => Proc($"{child}/maps") == "");
    }

    [Fact]
    public async Task A_terminal_gets_a_live_table_and_Ctrl_C_writes_the_best_results()
    {
        var tmux = RequiredTool.Find("tmux");
        Task<Finished> Tmux(params string[] words) =>
            workspace.StartProgram(tmux, ["-f", "/dev/null", "-S", "socket", .. words]).WaitAsync();
        Task ShowsAsync(string pattern) => Eventually.TrueAsync(
            $"the screen shows {pattern}",
            async () => Regex.IsMatch((await Tmux("capture-pane", "-p")).Output, pattern));
        var command = $"trap : INT; '{Workspace.Executable}' solve '{Endless}' --threads 1; echo exit $?; read end";
        (await Tmux("new-session", "-d", "-x", "100", "-y", "24", "sh", "-c", command)).Expect(0);
        try
        {
            await ShowsAsync(@"1 running on 1 core[\s\S]*mixed-280-06 +1 core +[\d.]+ .* prices +[\d.]+%");
            await Tmux("send-keys", "C-c");
            await ShowsAsync(@"mixed-280-06 +feasible +stopped[\s\S]*exit 130");
            Assert.Equal(StopReason.Stopped, workspace.Checked(Endless).StopReason);
        }
        finally
        {
            await Tmux("kill-server");
        }
    }

    [Fact]
    public async Task A_start_up_profile_is_recorded_by_the_first_real_run_and_then_left_alone()
    {
        var cache = workspace.Environment["XDG_CACHE_HOME"] = workspace.PathOf("cache");
        workspace.Write("x.json", Valid);

        (await workspace.RunAsync("solve", "--help")).Expect(0);
        Assert.False(Directory.Exists(cache));
        (await workspace.RunAsync("solve", "x.json")).Expect(0);
        var recorded = Cached();
        (await workspace.RunAsync("solve", "x.json", "--fresh")).Expect(0);

        Assert.SkipWhen(Environment.ProcessorCount == 1, "the runtime records nothing on one core");
        Assert.EndsWith(".profile", Assert.Single(recorded).Path);
        Assert.Equal(recorded, Cached());

        (string Path, DateTime Written)[] Cached() =>
        [
            .. Directory.GetFileSystemEntries(Path.Combine(cache, "geocape"))
                .Select(path => (path, File.GetLastWriteTimeUtc(path))),
        ];
    }

    public void Dispose() => workspace.Dispose();

    private static string ChildWithHighs(int parent) => Directory.EnumerateDirectories("/proc")
        .Select(Path.GetFileName)
        .FirstOrDefault(id => char.IsAsciiDigit(id[0])
            && Proc($"{id}/status").Contains($"PPid:\t{parent}\n", StringComparison.Ordinal)
            && Proc($"{id}/maps").Contains("libhighs", StringComparison.Ordinal));

    private static string Proc(string file)
    {
        try
        {
            return File.ReadAllText($"/proc/{file}");
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
