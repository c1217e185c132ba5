using System.Text.Json;
using GeoCape.Core;
using GeoCape.Grains.Contracts;

namespace GeoCape.Silo.Web.Api;

/// <summary>Which instances a request asks for. Anything unknown throws <see cref="BadInputException"/>.</summary>
internal static class InstanceFilters
{
    public static string Description =>
        $"'search' is a part of the name. 'label' lists any of {Names<InstanceLabel>()}, with commas between them. "
        + $"'gapAbove' is a gap such as 0 or 1%. 'sort' is one of {Names<InstanceOrder>()}; a leading minus turns it "
        + "round. 'total' counts all that match.";

    public static InstanceQuery Read(string search, string label, string gapAbove, string sort, int offset, int limit)
    {
        CampaignRoutes.CheckPage(offset, limit);
        var labels = label.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        double? gap = gapAbove.Length == 0 ? null : Quantities.ParseGap(gapAbove) ?? throw new BadInputException(
            $"gapAbove needs {Quantities.GapExample}, not {TerminalText.Quote(gapAbove)}");
        var order = sort.Length == 0 ? default : Choice<InstanceOrder>("sort", sort[0] == '-' ? sort[1..] : sort);
        return new InstanceQuery(
            search, [.. labels.Select(one => Choice<InstanceLabel>("label", one)).Distinct()], gap, order,
            sort.StartsWith('-'), offset, limit);
    }

    private static T Choice<T>(string parameter, string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => NameOf(value) == text)
        ?? throw new BadInputException($"{parameter} takes {Names<T>()}, not {TerminalText.Quote(text)}");

    private static string Names<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(NameOf));

    private static string NameOf<T>(T value) => JsonNamingPolicy.CamelCase.ConvertName($"{value}");
}
