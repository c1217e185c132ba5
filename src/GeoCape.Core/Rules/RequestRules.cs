using GeoCape.Core.Model;

namespace GeoCape.Core.Rules;

/// <summary>A request in indexed form.</summary>
internal sealed class RequestRules
{
    private readonly SceneRules rules;
    private readonly SlotRange[]?[] starts;

    public RequestRules(Request request, int scene, SceneRules rules)
    {
        (this.rules, starts) = (rules, new SlotRange[rules.Modes.Length][]);
        (Id, Scene, First, Last) = (request.Id, scene, request.First, request.Last ?? Limits.Slots - 1);
        (Visits, Penalty, MinQuality) = (request.Visits, request.Penalty, request.MinQuality);
        IsRequired = request.IsRequired;
        Wanted = Math.Max(0, Visits - rules.Fixed.Count(IsServedBy));
    }

    public string Id { get; }

    public int Scene { get; }

    public int First { get; }

    /// <summary><see cref="Limits.Slots"/> less 1 for the end of the day.</summary>
    public int Last { get; }

    public int Visits { get; }

    /// <summary>The visits less those that fixed observations serve, and at least 0.</summary>
    public int Wanted { get; }

    public double Penalty { get; }

    public double MinQuality { get; }

    public bool IsRequired { get; }

    public bool IsServedBy(Placement observation) =>
        observation.Scene == Scene && SlotRange.Holds(Starts(observation.Mode), observation.Slot, observation.Slot);

    /// <summary>The starts at which an observation in this mode would serve it, whether open or not.</summary>
    public SlotRange[] Starts(int mode) => starts[mode] ??= FindStarts(rules.Modes[mode]);

    private SlotRange[] FindStarts(ModeRules mode)
    {
        SlotRange[] poor =
        [
            .. rules.Quality.Stretches
                .Where(stretch => stretch.Last >= First && stretch.First <= Last)
                .Where(stretch => !IsGoodEnough(mode.Quality, stretch.Quality))
                .Select(stretch => new SlotRange(stretch.First, stretch.Last)),
        ];
        return mode.Quality < MinQuality
            ? []
            : [.. SlotRange.Starts(SlotRange.Subtract([new(First, Last)], poor), mode.Duration)];
    }

    /// <summary>As exact decimals: 0.7 times 0.1 reaches 0.07, though the product of their doubles does not.</summary>
    private bool IsGoodEnough(double ofMode, double ofSlot) =>
        ofMode == 1 || MinQuality == 0 || Math.Abs((ofMode * ofSlot) - MinQuality) > 1e-12
            ? ofMode * ofSlot >= MinQuality
            : Fraction.Of(ofMode).Times(Fraction.Of(ofSlot)).Minus(Fraction.Of(MinQuality)).Top >= 0;
}
