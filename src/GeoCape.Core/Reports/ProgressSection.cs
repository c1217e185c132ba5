using GeoCape.Core.Results;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>Gain and bound closing in over time, and which strategy moved them.</summary>
internal static class ProgressSection
{
    private const int Colours = 8;

    /// <summary>The scale is linear within this share of the final gain, and logarithmic beyond.</summary>
    private const double Near = 0.0004;

    public static void Write(Html html, SolveResult result)
    {
        html.Add($"""<section id="progress"><div class="heading"><h2>Gain and bound over time</h2>""");
        if (result.Provenance?.Improvements is not [_, ..] steps)
        {
            html.Add($"""</div><p class="muted">This result records no improvements.</p></section>""");
            return;
        }

        html.Add($"""
            <ul class="legend"><li><i class="stroke bound"></i>bound</li><li><i class="stroke gain"></i>gain</li>
            <li>the scale widens near the final gain</li></ul></div><div class="beside">
            """);
        var moves = steps.Select((step, index) => new Move(
            step,
            RaisesGain: step.Gain > (index > 0 ? steps[index - 1].Gain : 0),
            LowersBound: index == 0 || step.Bound < steps[index - 1].Bound)).ToList();
        var strategies = steps.Select(step => step.Strategy).Distinct().ToList();
        WritePlot(html, result, moves, strategies);
        html.Add($"""
            <table><thead><tr><th>Strategy</th><th class="number">Better plans</th><th class="number">Better bounds</th>
            </tr></thead><tbody>
            """);
        foreach (var own in moves.GroupBy(move => move.Step.Strategy))
        {
            html.Add($"""
                <tr><td><i class="dot {Colour(strategies, own.Key)}"></i>{own.Key}</td>
                <td class="number">{own.Count(move => move.RaisesGain)}</td>
                <td class="number">{own.Count(move => move.LowersBound)}</td></tr>
                """);
        }

        html.Add($"</tbody></table></div></section>");
    }

    private static void WritePlot(Html html, SolveResult result, List<Move> moves, List<string> strategies)
    {
        var steps = moves.ConvertAll(move => move.Step);
        var unit = result.Gain != 0 ? Math.Abs(result.Gain) : result.Bound > 0 ? result.Bound : 1;
        var low = Math.Min(Stretch(steps.Min(step => step.Gain)), -1) - 0.3;
        var high = Math.Max(Stretch(steps.Max(step => step.Bound)), 1) + 0.3;
        var plot = new Plot(html, "Gain and bound over time", [.. steps.Select(step => step.Seconds), result.Seconds]);
        foreach (var share in (double[])[-10, -1, -0.1, -0.01, -0.001, 0, 0.001, 0.01, 0.1, 1, 10])
        {
            var level = result.Gain + (share * unit);
            if (Height(level) is >= 0 and <= 1 && (level >= 0 || steps[0].Gain < 0))
            {
                plot.Level(Height(level), $"{level:G5}", share == 0 ? "final" : $"{100 * share:+0.#;−0.#}%");
            }
        }

        plot.Steps("bound", steps.ConvertAll(step => (step.Seconds, Height(step.Bound))));
        plot.Steps("gain", steps.ConvertAll(step => (step.Seconds, Height(step.Gain))));
        foreach (var (step, raisesGain, lowersBound) in moves)
        {
            if (lowersBound)
            {
                Dot(step, "bound", step.Bound);
            }

            if (raisesGain)
            {
                Dot(step, "gain", step.Gain);
            }
        }

        plot.Close();

        double Stretch(double value) => Math.Asinh((value - result.Gain) / unit / Near);

        double Height(double value) => (Stretch(value) - low) / (high - low);

        void Dot(Improvement step, string what, double value) => plot.Dot(
            Colour(strategies, step.Strategy),
            step.Seconds,
            Height(value),
            $"{step.Strategy}: {what} {Amount(value)} after {Seconds(step.Seconds)}");
    }

    private static string Colour(List<string> strategies, string strategy) =>
        $"s{strategies.IndexOf(strategy) % Colours}";

    private sealed record Move(Improvement Step, bool RaisesGain, bool LowersBound);
}
