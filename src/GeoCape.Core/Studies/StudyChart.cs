using GeoCape.Core.Reports;

namespace GeoCape.Core.Studies;

/// <summary>Each set's gain by month as a bar from zero, with a mark at its bound.</summary>
/// <remarks>It is made of text and boxes, since the labels of a picture would shrink with the page.</remarks>
internal static class StudyChart
{
    public static void Write(Html html, Study study)
    {
        var highest = study.Months.SelectMany(month => month.Shares).Max(share => share.Bound ?? 0);
        if (study.Months.Count < 2 || highest <= 0)
        {
            return;
        }

        html.Add($"""<div class="months" role="img" aria-label="Gain by month, as in the table below">""");
        foreach (var month in study.Months)
        {
            html.Add($"<span>{month.Name}<small>{month.Note}</small></span><div>");
            foreach (var (set, share) in month.Shares.Index())
            {
                html.Add($"""
                    <p title="{study.Names[set]}"><span><i class="s{set % 8}" style="width:{Width(share.Gain)}%"></i>
                    <b style="left:{Width(share.Bound)}%"></b></span>{Rounding.Brief(share.Gain ?? 0, 4)}</p>
                    """);
            }

            html.Add($"</div>");
        }

        html.Add($"</div>");

        double Width(double? gain) => 100 * Math.Max(0, gain ?? 0) / highest;
    }
}
