using System.Text.RegularExpressions;
using GeoCape.Core;

namespace GeoCape.Silo.Membership;

/// <summary>A silo's name and release, as its row in the membership table holds them.</summary>
internal sealed partial record SiloLabel(string Name, string Release)
{
    /// <summary>The one release whose rows have only a name.</summary>
    private const string Unlabelled = "0.1.0";

    public bool IsForeign => Release != ProductVersion.Text;

    public static SiloLabel Of(MembershipEntry row) => Labelled().Match(row.SiloName ?? "") is { Success: true } match
        ? new(match.Groups[1].Value, match.Groups[2].Value)
        : new(row.SiloName ?? "", Unlabelled);

    /// <summary>Silos on one machine have the same name unless they are given one.</summary>
    public static string Describe(MembershipEntry row) => $"silo {Of(row).Name} at {row.SiloAddress.Endpoint}";

    public override string ToString() => $"{Name} (geocape {Release})";

    [GeneratedRegex(@"^(.*) \(geocape (\S+)\)$", RegexOptions.Singleline)]
    private static partial Regex Labelled();
}
