using GeoCape.Core.Formats.Json;
using GeoCape.Core.Model;
using GeoCape.Core.Proofs;
using static GeoCape.Core.Formats.Json.JsonText;

namespace GeoCape.Core.Formats.ResultJson;

/// <summary>A result's <c>proof</c>.</summary>
internal static class ProofJson
{
    private const string FirstFormat = "geocape-proof/1";

    /// <summary>Adds the prices of budgets and requests, and rows of prices for several instruments.</summary>
    private const string SecondFormat = "geocape-proof/2";

    private static readonly string[] NodeFields =
        ["scene", "slot", "mode", "first", "last", "prices", "groupPrices", "tours", "states"];

    private static readonly string[] SecondNodeFields = [.. NodeFields, "rowPrices"];

    /// <summary>In the first format wherever that suffices.</summary>
    public static string Write(Proof proof, int instruments = 1) => Block(
        ("format", Of(instruments > 1 || proof.Nodes.Any(HasRowPrices) ? SecondFormat : FirstFormat)),
        ("nodes", Column(proof.Nodes.Select(Write))));

    /// <summary>
    /// Null for another program's field of that name, or a later format: neither spoils the schedule.
    /// </summary>
    public static Proof? ReadIfOurs(ref JsonCursor json)
    {
        var format = FormatOf(json);
        if (format is not (FirstFormat or SecondFormat))
        {
            json.Skip();
            return null;
        }

        List<ProofNode> nodes = [];
        var names = format == FirstFormat ? NodeFields : SecondNodeFields;
        var fields = json.BeginObject("the proof", ["format", "nodes"], skipsUnknown: true);
        while (json.NextField(ref fields) is { } name)
        {
            nodes = name == "nodes"
                ? json.List((ref item) => ReadNode(ref item, names), ProofChecker.MostNodes, name)
                : nodes;
        }

        return new Proof(nodes);
    }

    private static bool HasRowPrices(ProofNode node) => Array.Exists(node.RowPrices ?? [], price => price != 0);

    private static string Write(ProofNode node) => node switch
    {
        { Prices: { } rows } => Record(
            rows is [var row] ? ("prices", PriceRows.Write(row)) : ("groupPrices", Row(rows.Select(PriceRows.Write))),
            ("rowPrices", HasRowPrices(node) ? PriceRows.Write(node.RowPrices!) : null),
            ("tours", TourJson.Write(node.Tours)),
            ("states", Of(node.States))),
        { Last: { } last } =>
            Record(("scene", Of(node.Split!.Scene)), ("first", Of(node.Split.Slot)), ("last", Of(last))),
        _ => Record(("scene", Of(node.Split!.Scene)), ("slot", Of(node.Split.Slot)), ("mode", Of(node.Split.Mode))),
    };

    private static string? FormatOf(JsonCursor json)
    {
        try
        {
            var fields = json.BeginObject("the proof", ["format"], skipsUnknown: true);
            return json.NextField(ref fields) is null ? null : json.Text();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static ProofNode ReadNode(ref JsonCursor json, string[] names)
    {
        (string? Scene, string? Mode, int? Slot, int? First, int? Last) split = default;
        var node = new ProofNode();
        var fields = json.BeginObject("a node of the proof", names);
        while (json.NextField(ref fields) is { } name)
        {
            switch (name)
            {
                case "scene": split.Scene = json.Text(); break;
                case "mode": split.Mode = json.Text(); break;
                case "slot": split.Slot = json.Integer(); break;
                case "first": split.First = json.Integer(); break;
                case "last": split.Last = json.Integer(); break;
                case "prices" or "groupPrices" when node.Prices is not null:
                    throw json.Refuse("a leaf has 'prices' or 'groupPrices', not both");
                case "states": node = node with { States = json.Integer() }; break;
                case "rowPrices": node = node with { RowPrices = PriceRows.Read(ref json) }; break;
                case "tours": node = node with { Tours = TourJson.Read(ref json) }; break;
                case "prices": node = node with { Prices = [PriceRows.Read(ref json)] }; break;
                default: node = node with { Prices = PriceRows.ReadAll(ref json) }; break;
            }
        }

        return (node.Prices, split) switch
        {
            (null, _) when node != new ProofNode() =>
                throw json.Refuse("only a node with prices may have 'rowPrices', 'tours' or 'states'"),
            (not null, (null, null, null, null, null)) => node,
            (null, ({ } scene, var mode, { } slot, null, null)) => new() { Split = new Observation(scene, slot, mode) },
            (null, ({ } scene, null, null, { } first, { } last)) => new() { Split = new(scene, first), Last = last },
            _ => throw json.Refuse("a node needs prices, or a scene with either 'slot' or 'first' and 'last'"),
        };
    }
}
