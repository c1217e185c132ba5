using System.Globalization;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;

namespace GeoCape.Core.Formats.Opl;

/// <summary>
/// Writes an OPL data file. Sets list every slot, and a gain value that differs by scene is an array.
/// </summary>
internal static class OplWriter
{
    /// <exception cref="BadInputException">The instance has a rule that the format cannot hold.</exception>
    public static void Write(TextWriter writer, Instance instance)
    {
        var problem = new Problem(instance);
        var unsupported = instance.HasMissionFields ? "instruments, budgets, requests or changes"
            : instance.Scenes.Any(scene => scene.Modes.Count > 0) ? "modes"
            : instance.Scenes.Any(scene => scene.Duration > 1) ? "durations"
            : problem.Setups.Longest > 0 ? "setups"
            : instance.Fixed.Count > 0 ? "fixed observations"
            : problem.Scenes.Any(scene => scene.Quality.IsGraded) ? "graded quality"
            : problem.Scenes.Any(scene => !scene.IsPlain) ? "visit values, quotas or limits on visits"
            : null;
        if (unsupported is not null)
        {
            throw Refusal.Of(instance.Name, $"an OPL data file cannot hold {unsupported}; write JSON or MPS instead");
        }

        var gains = problem.Scenes.Select(scene => scene.Gain)
            .DefaultIfEmpty(instance.Gain ?? new GainRule(1, 1, 0, 0)).ToList();
        writer.WriteLine($"// {TerminalText.Safe(instance.Name)}");
        writer.WriteLine($"SB = {Values(gains.Select(gain => (double)gain.MinSeparation))};");
        writer.WriteLine($"ST = {Values(gains.Select(gain => (double)gain.MaxSeparation))};");
        writer.WriteLine($"VB = {Values(gains.Select(gain => gain.ValueAtMin))};");
        writer.WriteLine($"VT = {Values(gains.Select(gain => gain.ValueAtMax))};");
        writer.WriteLine($"n = {problem.Scenes.Length};");
        writer.WriteLine("T = [");
        foreach (var (index, scene) in problem.Scenes.Index())
        {
            var slots = scene.Open.SelectMany(range => Enumerable.Range(range.First, range.Length));
            var comma = index + 1 < problem.Scenes.Length ? "," : "";
            writer.WriteLine($"  {{{string.Join(", ", slots)}}}{comma} // {TerminalText.Safe(scene.Id)}");
        }

        writer.WriteLine("];");
    }

    private static string Values(IEnumerable<double> values)
    {
        var texts = values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)).ToList();
        return texts.Distinct().Count() == 1 ? texts[0] : $"[{string.Join(", ", texts)}]";
    }
}
