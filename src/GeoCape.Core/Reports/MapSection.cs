using System.Drawing;
using static GeoCape.Core.Wording;

namespace GeoCape.Core.Reports;

/// <summary>The scenes that have a position: a dot's area is its visits, and its colour its gain.</summary>
internal static class MapSection
{
    private const int MostNames = 60;
    private const int LongestName = 24;
    private const float LetterWidth = 6, LineHeight = 12;

    public static void Write(Html html, List<SceneRow> rows)
    {
        var placed = rows.FindAll(row => row.Scene is { Lat: not null, Lon: not null });
        if (placed.Count == 0)
        {
            return;
        }

        var view = new MapView(placed.ConvertAll(row => (row.Scene.Lat!.Value, row.Scene.Lon!.Value)));
        var (visits, gain) = (placed.Max(row => row.Earnings.Length), placed.Max(row => row.Account.Gain));
        var largest = Math.Clamp(60 / Math.Sqrt(placed.Count), 4, 9);
        List<Dot> dots =
        [
            .. from row in placed
               let at = view.Place(row.Scene.Lat!.Value, row.Scene.Lon!.Value)
               let radius = largest * (row.Earnings.Length > 0 ? Math.Sqrt(row.Earnings.Length / (double)visits) : 0.35)
               orderby row.Earnings.Length > 0, radius descending
               select new Dot(row, (float)at.X, (float)at.Y, (float)Math.Max(1.5, radius)),
        ];

        html.Add($"""<section id="map"><div class="heading"><h2>Map</h2>""");
        WriteLegend(html, visits, gain);
        html.Add($"""
            </div><svg class="map" viewBox="0 0 {MapView.Width} {MapView.Height}" role="group"
              aria-label="The scenes on a map; the table of scenes has the same figures">
            <path class="land" d="{view.Land()}"/>
            """);
        WriteGraticule(html, view);
        dots.ForEach(dot => WriteDot(html, dot, gain));
        WriteNames(html, dots.Count <= MostNames ? dots : []);
        var unplaced = rows.Count > placed.Count
            ? $"Not shown: {Count(rows.Count - placed.Count, "scene")} with no position. "
            : "";
        html.Add($"""</svg><small>{unplaced}{Shorelines.Credit}</small></section>""");
    }

    private static void WriteLegend(Html html, int visits, double gain)
    {
        html.Add($"""<ul class="legend"><li><i class="spot unseen"></i>no visit</li>""");
        if (visits > 0)
        {
            html.Add($"""
                <li><i class="spot"></i>area: up to {Count(visits, "visit")}</li><li>gain 0<span class="ramp">
                """);
            for (var shade = 0; shade < SceneTrack.PairShades; shade++)
            {
                html.Add($"""<i class="g{shade}"></i>""");
            }

            html.Add($"</span>{Rounding.Brief(gain)}</li>");
        }

        html.Add($"</ul>");
    }

    private static void WriteGraticule(Html html, MapView view)
    {
        foreach (var (x, label) in view.Meridians().Where(line => line.X is > 50 and < MapView.Width - 60))
        {
            html.Add($"""<path class="rule" d="M{x} 0V{MapView.Height}"/>""");
            html.Add($"""<text class="degrees" x="{x + 3}" y="{MapView.Height - 5}">{label}</text>""");
        }

        foreach (var (y, label) in view.Parallels().Where(line => line.Y > 22))
        {
            html.Add($"""<path class="rule" d="M0 {y}H{MapView.Width}"/>""");
            html.Add($"""<text class="degrees" x="4" y="{y - 3}">{label}</text>""");
        }
    }

    private static void WriteDot(Html html, Dot dot, double mostGain)
    {
        var (scene, account, visits) = (dot.Row.Scene, dot.Row.Account, dot.Row.Earnings.Length);
        var shade = mostGain > 0 ? Math.Round((SceneTrack.PairShades - 1) * account.Gain / mostGain) : 0;
        var tip = $"{scene.Id}: {Count(visits, "visit")}, gain {Amount(account.Gain)}";
        html.Add($"""
            <a href="#scene-{account.Scene}" tabindex="-1" aria-label="{tip}" data-find="{dot.Row.Words}"><circle
              class="{(visits > 0 ? $"g{shade}" : "unseen")}" cx="{dot.X:0.#}" cy="{dot.Y:0.#}"
              r="{dot.Radius:0.#}"><title>{tip}</title></circle></a>
            """);
    }

    /// <summary>Each name goes on the first side of its dot where it covers nothing, or else is left out.</summary>
    private static void WriteNames(Html html, List<Dot> dots)
    {
        var taken = dots.ConvertAll(dot => RectangleF.Inflate(new(dot.X, dot.Y, 0, 0), dot.Radius, dot.Radius));
        var frame = new RectangleF(0, 0, (float)MapView.Width, (float)MapView.Height - LineHeight);
        foreach (var (row, x, y, radius) in dots.OrderByDescending(dot => dot.Row.Account.Gain))
        {
            var letters = TerminalText.Safe(row.Scene.Id).Length;
            var (size, away) = (new SizeF(LetterWidth * letters, LineHeight), radius + 2);
            (PointF Corner, string Anchor, float X)[] sides =
            [
                (new(x + away, y - (LineHeight / 2)), "start", x + away),
                (new(x - away - size.Width, y - (LineHeight / 2)), "end", x - away),
                (new(x - (size.Width / 2), y + away), "middle", x),
                (new(x - (size.Width / 2), y - away - LineHeight), "middle", x),
            ];
            foreach (var side in sides.Where(side => letters <= LongestName && IsFree(new(side.Corner, size))).Take(1))
            {
                taken.Add(new(side.Corner, size));
                html.Add($"""
                    <text class="place" x="{side.X:0.#}" y="{side.Corner.Y + 9.5:0.#}" text-anchor="{side.Anchor}"
                      data-find="{row.Words}">{row.Scene.Id}</text>
                    """);
            }
        }

        bool IsFree(RectangleF box) => frame.Contains(box) && !taken.Exists(box.IntersectsWith);
    }

    private sealed record Dot(SceneRow Row, float X, float Y, float Radius);
}
