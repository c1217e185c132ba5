using System.Collections.Concurrent;
using System.Diagnostics;
using GeoCape.Core.Results;
using GeoCape.Grains.Tests.Support;
using GeoCape.Solvers.Mip.Native;
using GeoCape.Solvers.Rounds;
using GeoCape.Solvers.Strategies;

namespace GeoCape.Grains.Tests.Cluster;

public sealed class SolverCrashTests(ScriptedCluster cluster) : ClusterTest(cluster)
{
    [Fact]
    public async Task A_killed_solver_process_costs_only_its_round()
    {
        var ends = new ConcurrentQueue<RoundEnd>();
        Cluster.Script = round =>
        {
            var outcome = RoundRunner.Run(ends.IsEmpty ? Doomed(round) : round);
            ends.Enqueue(outcome.End);
            return outcome;
        };

        await SubmitAsync(Settings(strategy: "arc-flow"));
        var result = await FinishAsync();

        Assert.Equal(RoundEnd.Crashed, Assert.Single(ends, end => end == RoundEnd.Crashed));
        Assert.Equal((StopReason.Optimal, Toy.Optimum), (result.StopReason, result.Gain));
        Assert.Contains(result.Provenance.Notes, note => note.StartsWith("arc-flow failed", StringComparison.Ordinal));
    }

    private Round Doomed(Round round) => new(
        round.Problem, round.Order, new Link(round), new Killer(round, Cluster), round.Cancellation);

    private sealed class Link(Round round) : IRoundLink
    {
        public Knowledge Knowledge => round.Knowledge;

        public void Offer(Offer offer) => round.Offer(offer);
    }

    /// <summary>Keeps the core's real child busy, and kills it in the middle of that solve.</summary>
    private sealed class Killer(Round round, ScriptedCluster cluster) : INativeSolver
    {
        private bool hasKilled;

        public NativeEnd Solve(NativeRequest request, CancellationToken cancellation) => round.Solve(
            new NativeRequest(NativeEngine.Highs, MarketSplit(), TimeSpan.MaxValue, 0) { ShouldStop = KillOnce });

        /// <summary>A small model that no solver finishes in minutes.</summary>
        private static LinearModel MarketSplit()
        {
            var (model, random) = (new LinearModel(), new Random(1));
            var variables = Enumerable.Range(0, 60).Select(_ => model.AddBinary(1)).ToList();
            for (var row = 0; row < 7; row++)
            {
                var weights = variables.ConvertAll(_ => random.Next(1, 100));
                variables.ForEach(variable => model.AddTerm(variable, weights[variable]));
                model.EndRow(weights.Sum() / 2, weights.Sum() / 2);
            }

            return model;
        }

        private bool KillOnce()
        {
            if (!hasKilled)
            {
                var core = cluster.Pools.Single(pool => pool.Busy == 1).Cores[0];
                using var child = Process.GetProcessById(core.SolverProcessId.Value);
                child.Kill();
                hasKilled = true;
            }

            return false;
        }
    }
}
