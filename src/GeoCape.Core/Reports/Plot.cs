namespace GeoCape.Core.Reports;

/// <summary>A chart over solving time, whose axis is logarithmic where the times span orders of magnitude.</summary>
internal sealed class Plot
{
    private const double Left = 76, Right = 770, Top = 12, Bottom = 232;
    private const double ShortestSeconds = 0.001;

    private readonly Html html;
    private readonly double first;
    private readonly double last;
    private readonly bool isLogarithmic;

    /// <summary>Opens the picture and draws its time axis.</summary>
    public Plot(Html html, string label, IReadOnlyCollection<double> seconds)
    {
        this.html = html;
        (first, last) = (Math.Max(ShortestSeconds, seconds.Min()), Math.Max(ShortestSeconds, seconds.Max()));
        isLogarithmic = last > 50 * first;
        html.Add($"""<svg class="plot" viewBox="0 0 830 260" role="img" aria-label="{label}">""");
        var step = TimeAxis.RoundStep(last / 7);
        var ticks = isLogarithmic
            ? Enumerable.Range(-3, 12).Select(power => Math.Pow(10, power)).Where(tick => tick >= first)
            : Enumerable.Range(0, 8).Select(index => index * step);
        foreach (var tick in ticks.Where(tick => tick <= last))
        {
            html.Add($"""
                <path class="rule" d="M{X(tick)} {Top}V{Bottom}"/>
                <text x="{X(tick)}" y="{Bottom + 20}"
                  text-anchor="middle">{(tick > 0 ? Wording.Seconds(tick) : "0")}</text>
                """);
        }
    }

    /// <summary>A labelled level; heights run from 0 at the bottom to 1 at the top.</summary>
    public void Level(double height, string left, string right = "") => html.Add($"""
        <path class="rule" d="M{Left} {Y(height)}H{Right}"/><text x="{Left - 8}" y="{Y(height) + 4}"
          text-anchor="end">{left}</text><text x="{Right + 8}" y="{Y(height) + 4}">{right}</text>
        """);

    /// <summary>A line that holds each height until the next, and the last to the end of the axis.</summary>
    public void Steps(string style, IReadOnlyList<(double Seconds, double Height)> points)
    {
        html.Add($"""<path class="line {style}" d="M{X(points[0].Seconds)} {Y(points[0].Height)}""");
        foreach (var (seconds, height) in points)
        {
            html.Add($"H{X(seconds)}V{Y(height)}");
        }

        html.Add($"""H{Right}"/>""");
    }

    public void Dot(string style, double seconds, double height, string tip) =>
        html.Add($"""<circle class="{style}" cx="{X(seconds)}" cy="{Y(height)}" r="4"><title>{tip}</title></circle>""");

    public void Close() => html.Add($"</svg>");

    private static double Y(double height) => Bottom - ((Bottom - Top) * Math.Clamp(height, 0, 1));

    private double X(double seconds) => Left + ((Right - Left) * (isLogarithmic
        ? Math.Log(Math.Max(seconds, first) / first) / Math.Log(last / first)
        : Math.Max(0, seconds) / last));
}
