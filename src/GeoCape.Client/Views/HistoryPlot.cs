using System.Xml.Linq;
using GeoCape.Core;
using GeoCape.Grains.Contracts;

namespace GeoCape.Client.Views;

/// <summary>A row for each instance: its gain and bound against time, and its gap against time and core time.</summary>
internal sealed class HistoryPlot
{
    private const int MostRows = 50;
    private const int Width = 1080, Heading = 56, RowHeight = 210, PanelWidth = 260, PanelHeight = 130;

    /// <summary>The gap's axis falls from 100% by so many powers of ten, and then by one more step to zero.</summary>
    private const int GapDecades = 4;

    private const string Style = """
        svg { font: 12px system-ui, sans-serif }
        rect { fill: #fff } text { fill: #1f2328 } .title { font-weight: 600; font-size: 14px }
        path { fill: none; stroke-width: 2 } .rule { stroke: #d8dee4; stroke-width: 1 }
        .gain { stroke: #0072b2 } .bound { stroke: #d55e00; stroke-dasharray: 6 3 } .gap { stroke: #007a59 }
        @media (prefers-color-scheme: dark) {
          rect { fill: #0d1117 } text { fill: #e6edf3 } .rule { stroke: #30363d }
          .gain { stroke: #56b4e9 } .bound { stroke: #ff8a4c } .gap { stroke: #2fd0a0 }
        }
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly XElement picture = new(Svg + "svg");

    /// <summary>All of them, or where they are too many those with the widest gaps.</summary>
    public static List<InstanceHistory> Choose(List<InstanceHistory> all) =>
        all.Count <= MostRows ? all : [.. all.OrderByDescending(history => history.Gap).Take(MostRows)];

    public static string Draw(string campaign, List<InstanceHistory> histories)
    {
        var (plot, height) = (new HistoryPlot(), Heading + (RowHeight * histories.Count));
        plot.picture.Add(Attributes([("viewBox", $"0 0 {Width} {height}"), ("width", Width), ("role", "img")]));
        plot.Add("title", $"Gain, bound and gap in campaign {campaign}");
        plot.Add("style", Style);
        plot.Add("rect", null, ("width", Width), ("height", height));
        plot.Add("text", $"Campaign {campaign}", ("class", "title"), ("x", 16), ("y", 26));
        foreach (var (index, line) in ((string[])["gain", "bound", "gap"]).Index())
        {
            plot.AddPath(line, $"M{760 + (index * 100)} 22h32");
            plot.AddText(798 + (index * 100), 26, "start", line);
        }

        foreach (var (index, history) in histories.Index())
        {
            plot.DrawRow(history, Heading + (index * RowHeight));
        }

        return plot.picture + "\n";
    }

    private static double GapHeight(double gap) =>
        gap > 0 ? (1 + Math.Max(0, GapDecades + Math.Log10(gap))) / (GapDecades + 1) : 0;

    /// <summary>The first steps lie far apart, and would flatten all later ones; they run along the edges.</summary>
    private static (double Low, double High) RangeOf(HistoryStep[] steps)
    {
        var last = steps[^1];
        var widest = Math.Max(4 * (last.Bound - last.Gain), 0.1 * Math.Abs(last.Bound));
        var first = Array.Find(steps, step => step.Bound - step.Gain <= widest) ?? last;
        var margin = Math.Max(0.1 * (first.Bound - first.Gain), 0.01 * Math.Abs(last.Bound));
        margin = margin > 0 ? margin : 1;
        return (first.Gain - margin, first.Bound + margin);
    }

    private static IEnumerable<XAttribute> Attributes((string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));

    private void DrawRow(InstanceHistory history, int top)
    {
        var (steps, last) = (history.Steps, history.Steps[^1]);
        var title = $"{TerminalText.Safe(history.Name)}: gain {Figures.Gain(last.Gain)}, "
            + $"bound {Figures.Gain(last.Bound)}, gap {Wording.Percent(history.Gap)}";
        var fitForXml = string.Concat(title.EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)));
        Add("text", fitForXml, ("class", "title"), ("x", 16), ("y", top + 8));

        var (low, high) = RangeOf(steps);
        var gains = Enumerable.Range(0, 3).Select(at => (at / 2.0, $"{low + ((high - low) * at / 2):G5}")).ToList();
        var gaps = Enumerable.Range(0, GapDecades + 1).Select(power => Math.Pow(10, -power)).Append(0)
            .Select(gap => (GapHeight(gap), Wording.Percent(gap))).ToList();
        var gapLine = ("gap", Array.ConvertAll(steps, step => GapHeight(InstanceHistory.GapOf(step))));
        var seconds = Array.ConvertAll(steps, step => step.Seconds);
        DrawPanel(
            90, top + 26, "solving time", seconds, gains,
            ("gain", Array.ConvertAll(steps, step => (step.Gain - low) / (high - low))),
            ("bound", Array.ConvertAll(steps, step => (step.Bound - low) / (high - low))));
        DrawPanel(440, top + 26, "solving time", seconds, gaps, gapLine);
        DrawPanel(
            790, top + 26, "core time", Array.ConvertAll(steps, step => step.CoreSeconds ?? step.Seconds), gaps,
            gapLine);
    }

    /// <summary>Time is on a logarithmic scale. Heights run from 0 to 1.</summary>
    private void DrawPanel(
        int left, int top, string axis, double[] seconds, List<(double Height, string Label)> levels,
        params (string Name, double[] Heights)[] lines)
    {
        var lastPower = Math.Log10(Math.Max(0.01, seconds.Max())) + 0.1;
        var firstPower = Math.Max(Math.Floor(Math.Log10(Math.Max(0.001, seconds[0]))), Math.Ceiling(lastPower) - 5);
        firstPower = Math.Min(firstPower, Math.Floor(lastPower) - 1);
        foreach (var (height, label) in levels)
        {
            AddPath("rule", $"M{left} {Y(height):0.#}h{PanelWidth}");
            AddText(left - 6, Y(height) + 4, "end", label);
        }

        for (var power = firstPower; power <= lastPower; power++)
        {
            AddPath("rule", $"M{X(Math.Pow(10, power)):0.#} {top}v{PanelHeight}");
            AddText(X(Math.Pow(10, power)), top + PanelHeight + 16, "middle", Wording.Seconds(Math.Pow(10, power)));
        }

        AddText(left + (PanelWidth / 2), top + PanelHeight + 32, "middle", axis);
        foreach (var (name, heights) in lines)
        {
            var stairs = seconds.Zip(heights, (at, height) => $"H{X(at):0.#}V{Y(height):0.#}");
            AddPath(name, $"M{X(seconds[0]):0.#} {Y(heights[0]):0.#}{string.Concat(stairs)}h4");
        }

        double X(double at) =>
            left + (PanelWidth * Math.Max(0, Math.Log10(at) - firstPower) / (lastPower - firstPower));

        double Y(double height) => top + (PanelHeight * (1 - Math.Clamp(height, 0, 1)));
    }

    private void AddPath(string kind, string path) => Add("path", null, ("class", kind), ("d", path));

    private void AddText(double x, double y, string anchor, string text) =>
        Add("text", text, ("x", $"{x:0.#}"), ("y", $"{y:0.#}"), ("text-anchor", anchor));

    private void Add(string name, string? text, params (string Name, object Value)[] attributes) =>
        picture.Add(new XElement(Svg + name, Attributes(attributes), text));
}
