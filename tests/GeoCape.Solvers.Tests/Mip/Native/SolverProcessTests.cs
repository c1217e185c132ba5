using System.Diagnostics;
using GeoCape.Solvers.Mip.Native;

namespace GeoCape.Solvers.Tests.Mip.Native;

public sealed class SolverProcessTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly NativeRequest Easy = new(NativeEngine.Highs, Knapsacks.Make(1, 8, 2), Patience, Seed: 0);
    private static readonly NativeRequest Endless =
        new(NativeEngine.Highs, Knapsacks.Make(1, 200, 30), Patience, Seed: 0);

    private readonly SolverProcess solver = new();

    public void Dispose() => solver.Dispose();

    [Fact]
    public void One_child_starts_on_first_use_ignores_Ctrl_C_and_ends_with_its_owner()
    {
        Assert.Null(solver.ProcessId);
        solver.Solve(Easy, default);
        using var child = Process.GetProcessById(solver.ProcessId.Value);
        Signal("INT");

        Assert.Equal(NativeEnd.Optimal, solver.Solve(Easy with { Engine = NativeEngine.CpSat }, default));
        Assert.Equal(child.Id, solver.ProcessId);
        using var parent = Process.GetCurrentProcess();
        Assert.DoesNotContain(
            parent.Modules.Cast<ProcessModule>(),
            module => module.ModuleName.Contains("libhighs") || module.ModuleName.Contains("ortools-native"));
        solver.Dispose();
        Assert.True(child.WaitForExit(Patience));
    }

    [Fact]
    public void A_child_killed_while_solving_is_a_crash_and_one_killed_while_idle_is_not()
    {
        var crash = Assert.Throws<SolverCrashException>(
            () => solver.Solve(Endless with { OnBound = Once(() => Signal("KILL")) }, default));
        Assert.Contains("died", crash.Message);

        solver.Solve(Easy, default);
        Signal("KILL");
        Assert.Equal(NativeEnd.Optimal, solver.Solve(Easy, default));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_frozen_child_is_replaced_on_cancellation_and_past_its_limit(bool cancel)
    {
        using var cancellation = new CancellationTokenSource();
        var request = Endless with
        {
            TimeLimit = cancel ? TimeSpan.MaxValue : TimeSpan.FromSeconds(2),
            ShouldStop = () =>
            {
                Signal("STOP");
                cancellation.CancelAfter(cancel ? 0 : Timeout.Infinite);
                return false;
            },
        };

        Assert.Equal(NativeEnd.Unfinished, solver.Solve(request, cancellation.Token));
        Assert.Null(solver.ProcessId);
        Assert.Equal(NativeEnd.Optimal, solver.Solve(Easy, default));
    }

    [Fact]
    public void A_child_exits_in_mid_solve_when_its_input_ends()
    {
        using var child = Process.Start(ChildLaunch.Describe());
        using var replies = new BinaryReader(child.StandardOutput.BaseStream);
        using (var commands = new BinaryWriter(child.StandardInput.BaseStream))
        {
            commands.Write((byte)Command.Solve);
            Wire.WriteRequest(commands, Endless with { TimeLimit = 2 * Patience });
            replies.ReadByte();
            Assert.Equal(ReplyKind.Started, Wire.ReadReply(replies).Kind);
        }

        Assert.True(child.WaitForExit(Patience));
    }

    private static Action<double> Once(Action action) => _ => Interlocked.Exchange(ref action, null)?.Invoke();

    private void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {solver.ProcessId}"]);
        kill.WaitForExit();
    }
}
