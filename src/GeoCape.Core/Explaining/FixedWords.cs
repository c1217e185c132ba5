using GeoCape.Core.Model;

namespace GeoCape.Core.Explaining;

/// <summary>The two kinds of fixed observation: those that a replan came too late for, and those asked for.</summary>
internal static class FixedWords
{
    public const string Past = "past";
    public const string Pinned = "pinned";

    public static string Of(Instance instance, int slot) => slot < instance.Earliest ? Past : Pinned;
}
