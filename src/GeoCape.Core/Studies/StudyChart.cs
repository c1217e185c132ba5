using GeoCape.Core.Reports;

namespace GeoCape.Core.Studies;

/// <summary>Each set's gain by month as a bar from zero, with its bound as a mark above.</summary>
internal static class StudyChart
{
    private const double Left = 64, Right = 1190, Top = 12, Bottom = 232;

    public static void Write(Html html, Study study)
    {
        var highest = study.Months.SelectMany(month => month.Shares).Max(share => share.Bound ?? 0);
        if (study.Months.Count < 2 || highest <= 0)
        {
            return;
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10(highest)) - 2);
        var step = unit * TimeAxis.RoundStep(highest / unit / 5);
        var levels = (int)Math.Ceiling(highest / step);
        html.Add($"""<svg class="plot" viewBox="0 0 1200 260" role="img" aria-label="Gain by month">""");
        foreach (var gain in Enumerable.Range(0, levels + 1).Select(level => level * step))
        {
            html.Add($"""
                <path class="rule" d="M{Left} {Y(gain)}H{Right}"/>
                <text x="{Left - 8}" y="{Y(gain) + 4}" text-anchor="end">{Wording.Amount(gain)}</text>
                """);
        }

        var width = (Right - Left) / study.Months.Count;
        var (bar, labelled) = (Math.Min(40, 0.72 * width / study.Names.Count), (int)Math.Ceiling(60 / width));
        foreach (var (place, month) in study.Months.Index())
        {
            var middle = Left + (width * (place + 0.5));
            foreach (var (set, share) in month.Shares.Index())
            {
                var (x, gain, bound) =
                    (middle + (bar * (set - (month.Shares.Count / 2.0))), share.Gain ?? 0, share.Bound ?? 0);
                var figures = $"{Wording.Amount(gain)}, bound {Wording.Amount(bound)}";
                html.Add($"""
                    <rect class="s{set % 8}" x="{x}" y="{Y(gain)}" width="{0.94 * bar}" height="{Bottom - Y(gain)}"
                      ><title>{study.Names[set]}, {month.Name}: {figures}</title></rect>
                    <path class="line seen" d="M{x} {Y(bound)}h{0.94 * bar}"/>
                    """);
            }

            if (place % labelled == 0)
            {
                html.Add($"""<text x="{middle}" y="{Bottom + 20}" text-anchor="middle">{month.Name}</text>""");
            }
        }

        html.Add($"</svg>");

        double Y(double gain) => Bottom - ((Bottom - Top) * gain / (levels * step));
    }
}
