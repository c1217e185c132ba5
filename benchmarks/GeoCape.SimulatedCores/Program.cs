using System.Globalization;
using GeoCape.Core.Rules;
using GeoCape.Grains.Workers;
using GeoCape.Silo.Hosting;
using GeoCape.Silo.Storage;
using GeoCape.Solvers.Rounds;

// A silo whose solvers only sleep, so that it can have a thousand. benchmarks/cluster/cores.py runs it.
if (args is not [var redis, var cores, var seconds])
{
    Console.Error.WriteLine("usage: GeoCape.SimulatedCores REDIS CORES SECONDS");
    return 2;
}

// The optimum of that script's instances, in which two scenes take turns.
var proof = new Offer { Schedule = [.. Enumerable.Range(0, 7).Select(at => new Placement(at % 2, at, 0))], Bound = 5 };
var mean = TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture));
var settings = new CoreSettings(int.Parse(cores, CultureInfo.InvariantCulture))
{
    GivesWay = false,
    RunRound = round =>
    {
        // The times differ, or all cores would call at the same moment.
        if (!round.Cancellation.WaitHandle.WaitOne(mean * (0.5 + Random.Shared.NextDouble())))
        {
            round.Offer(proof);
        }

        return RoundOutcome.Completed;
    },
};
using var log = new SiloLog(isVerbose: false);
await using var silo =
    await SiloHost.StartAsync(new SiloSettings(settings) { Cluster = new RedisCluster(redis), Log = log }, default);
silo.StartCores();
await Task.Delay(Timeout.Infinite);
return 0;
