using System.Xml.Linq;
using GeoCape.Core;

namespace GeoCape.Client.Bench;

/// <summary>The mean gap and the share proved over solving time, as one SVG picture for light and dark pages.</summary>
internal sealed class ConvergencePlot
{
    private const int Width = 900, PanelWidth = 360, Top = 44, Bottom = 300, LegendTop = 368, LegendRow = 22;
    private const int LegendColumns = 3, Samples = 240, Colours = 7;

    /// <summary>The gap axis falls from 100% by so many powers of ten, and then by one more step to zero.</summary>
    private const int GapDecades = 5;

    // It paints its own background, as a page's theme need not be the one that the browser tells the picture.
    private const string Style = """
        svg { font: 13px system-ui, sans-serif }
        rect { fill: #fff } text { fill: #1f2328 } .title { font-weight: 600 } .rule { stroke: #d8dee4 }
        .line { fill: none; stroke-width: 2.2; stroke-linejoin: round }
        .c0 { stroke: #0072b2 } .c1 { stroke: #d55e00 } .c2 { stroke: #009e73 } .c3 { stroke: #b8609a }
        .c4 { stroke: #a87c00 } .c5 { stroke: #57606a } .c6 { stroke: #7048c8 }
        @media (prefers-color-scheme: dark) {
          rect { fill: #0d1117 } text { fill: #e6edf3 } .rule { stroke: #30363d }
          .c0 { stroke: #56b4e9 } .c1 { stroke: #ff8a4c } .c2 { stroke: #2fd0a0 } .c3 { stroke: #e79ac7 }
          .c4 { stroke: #f0d442 } .c5 { stroke: #b1bac4 } .c6 { stroke: #ab8df8 }
        }
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>Lines differ in more than colour.</summary>
    private static readonly string[] Dashes = ["none", "8 3", "2 3", "10 3 2 3", "5 5"];

    private readonly XElement picture = new(Svg + "svg");
    private readonly Standing[] standings;
    private readonly double firstPower;
    private readonly double lastPower;

    private ConvergencePlot(Standing[] standings)
    {
        this.standings = standings;
        var times = standings.SelectMany(standing => standing.Trials).SelectMany(trial => trial.Curve)
            .Select(point => Math.Log10(Math.Max(0.001, point.Seconds))).ToList();
        firstPower = Math.Floor(times.Min());
        lastPower = Math.Max(firstPower + 1, times.Max() + 0.1);
    }

    public static string Draw(Standing[] standings) => new ConvergencePlot(standings).Draw();

    private static double GapHeight(double gap) =>
        gap > 0 ? (1 + Math.Max(0, GapDecades + Math.Log10(gap))) / (GapDecades + 1) : 0;

    private static double Y(double height) => Bottom - ((Bottom - Top) * height);

    private string Draw()
    {
        var height = LegendTop + (LegendRow * ((standings.Length + LegendColumns - 1) / LegendColumns));
        picture.Add(Attributes([("viewBox", $"0 0 {Width} {height}"), ("width", Width), ("role", "img")]));
        Add("title", "Mean gap and instances proved, by solving time");
        Add("style", Style);
        Add("rect", null, ("width", Width), ("height", height));
        double[] gaps = [0, .. Enumerable.Range(0, GapDecades + 1).Select(power => Math.Pow(10, -power))];
        DrawPanel(70, "Mean gap", gaps, GapHeight, gap => gap);
        DrawPanel(510, "Instances proved optimal", [0, 0.25, 0.5, 0.75, 1], share => share, gap => gap == 0 ? 1 : 0);
        foreach (var (index, standing) in standings.Index())
        {
            var (x, y) = (70 + (index % LegendColumns * 270), LegendTop + (index / LegendColumns * LegendRow));
            AddLine(index, $"M{x} {y - 4}h36");
            AddText(x + 44, y, "start", standing.Contender.Name);
        }

        return picture + "\n";
    }

    /// <summary>Draws the mean of a measure of each trial's gap, up to the portfolio's time limit.</summary>
    private void DrawPanel(
        int left, string title, double[] levels, Func<double, double> heightOf, Func<double, double> measure)
    {
        Add("text", title, ("class", "title"), ("x", left), ("y", Top - 18));
        AddText(left + (PanelWidth / 2), Bottom + 40, "middle", "solving time for an instance");
        foreach (var level in levels)
        {
            Add("path", null, ("class", "rule"), ("d", $"M{left} {Y(heightOf(level)):0.#}h{PanelWidth}"));
            AddText(left - 8, Y(heightOf(level)) + 4, "end", Wording.Percent(level));
        }

        for (var power = firstPower; power <= lastPower; power++)
        {
            Add("path", null, ("class", "rule"), ("d", $"M{X(power):0.#} {Top}V{Bottom}"));
            AddText(X(power), Bottom + 20, "middle", Wording.Seconds(Math.Pow(10, power)));
        }

        foreach (var (index, standing) in standings.Index())
        {
            var end = Math.Max(
                standing.Contender.TimeLimit.TotalSeconds, standing.Trials.Max(trial => trial.Result.Seconds));
            var endPower = Math.Clamp(Math.Log10(end) + 1e-9, firstPower, lastPower);
            var points = Enumerable.Range(0, Samples + 1)
                .Select(sample => firstPower + ((endPower - firstPower) * sample / Samples))
                .Select(power => (X: X(power), Y: Y(heightOf(MeanAt(standing, Math.Pow(10, power))))));
            AddLine(index, "M" + string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}")));
        }

        double X(double power) => left + (PanelWidth * (power - firstPower) / (lastPower - firstPower));

        double MeanAt(Standing standing, double seconds) =>
            standing.Trials.Average(trial => measure(trial.GapAt(seconds)));
    }

    private static IEnumerable<XAttribute> Attributes((string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));

    private void AddLine(int index, string path) => Add(
        "path", null, ("class", $"line c{index % Colours}"), ("stroke-dasharray", Dashes[index % Dashes.Length]),
        ("d", path));

    private void AddText(double x, double y, string anchor, string text) =>
        Add("text", text, ("x", $"{x:0.#}"), ("y", $"{y:0.#}"), ("text-anchor", anchor));

    private void Add(string name, string? text, params (string Name, object Value)[] attributes) =>
        picture.Add(new XElement(Svg + name, Attributes(attributes), text));
}
