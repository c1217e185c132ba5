using GeoCape.Core.Checking;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Solvers;

// InstanceFile.Read(path) gives the same from a file.
var instance = new Instance
{
    Name = "three-bays",
    Gain = new GainRule(MinSeparation: 2, MaxSeparation: 4, ValueAtMin: 1.0, ValueAtMax: 0.6),
    Scenes =
    [
        new Scene { Id = "chesapeake", Windows = [new(0, 6)] },
        new Scene { Id = "galveston", Windows = [new(0, 3), new(6, 9)] },
        new Scene { Id = "monterey", Windows = [new(4, 10)] },
    ],
};

// Without Strategies the default portfolio runs. This one runs on CP-SAT, in a child process.
var options = new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1), Strategies = ["interval"] };
var result = Solver.Solve(instance, options);

Console.WriteLine($"{result.StopReason}: gain {result.Gain:0.###}, bound {result.Bound:0.###}");
foreach (var observation in result.Observations)
{
    Console.WriteLine($"slot {observation.Slot,2}: {observation.Scene}");
}

return ResultChecker.Check(instance, result).IsValid ? 0 : 1;
