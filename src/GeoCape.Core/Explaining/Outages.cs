using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Explaining;

/// <summary>How many slots of a scene's windows it cannot use.</summary>
/// <param name="Past">Those before the earliest slot.</param>
/// <param name="Blocked">Later ones in which every instrument that could observe it is blocked.</param>
internal readonly record struct Outages(int Past, int Blocked)
{
    public bool IsAny => Past + Blocked > 0;

    public string Words(Present present) =>
        Blocked == 0 ? present.Behind : Past == 0 ? "blocked" : $"{present.Behind} or blocked";

    public static Outages Of(Problem problem, int index)
    {
        var scene = problem.Instance.Scenes[index];
        var ofModes = SlotRange.Merge(scene.Modes.DefaultIfEmpty().SelectMany(mode => mode?.Windows ?? scene.Windows));
        var lost = SlotRange.Subtract(
            SlotRange.Intersect(SlotRange.Merge(scene.Windows), ofModes), problem.Scenes[index].Open);
        var past = lost.Sum(range => Math.Clamp(problem.Instance.Earliest - range.First, 0, range.Length));

        // A replan on a forecast that does not reach back keeps the causes of the past, but not its windows.
        var bygone = new SlotRange(0, Math.Min(problem.Instance.Earliest, problem.Instance.Slots ?? 0) - 1);
        return new(past + Closures.Length(Closures.Unrecorded(scene, bygone)), Closures.Length(lost) - past);
    }
}
