using GeoCape.Core.Checking;

namespace GeoCape.Core.Explaining;

/// <summary>A result's prices. Each is null where the result has none, or none that the check allows.</summary>
internal static class MissionPrices
{
    public static IReadOnlyList<double>? OfSlots(CheckedPlan plan, int instrument) =>
        plan.Check.CertifiedBound is null ? null
        : plan.Problem.InstrumentCount > 1 ? plan.Result.InstrumentPrices?.ElementAtOrDefault(instrument)
        : plan.Prices;

    public static double? OfBudget(CheckedPlan plan, int index) =>
        plan.Check.CertifiedBound is null ? null : plan.Result.Budgets.ElementAtOrDefault(index)?.Price;

    public static double? OfRequest(CheckedPlan plan, int index) =>
        plan.Check.CertifiedBound is null ? null : plan.Result.Requests.ElementAtOrDefault(index)?.Price;
}
