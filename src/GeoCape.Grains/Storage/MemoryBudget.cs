using GeoCape.Grains.Contracts;

namespace GeoCape.Grains.Storage;

/// <summary>The managed heap that a silo may use, which a container's limit or DOTNET_GCHeapHardLimit sets.</summary>
internal sealed record MemoryBudget(long Bytes)
{
    /// <summary>What it takes to receive, store and solve an instance, for each byte of its text.</summary>
    private const int BytesForEachByte = 40;

    public static MemoryBudget Unlimited { get; } = new(long.MaxValue);

    public static MemoryBudget OfThisProcess() => new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <exception cref="CampaignException">An instance with so long a text does not fit.</exception>
    public void RequireRoomFor(long textBytes, string what)
    {
        if (textBytes * BytesForEachByte > Bytes)
        {
            throw CampaignException.TooLarge(
                $"{what} of {textBytes / 1e6:0.#} MB does not fit this silo's memory: it needs about "
                + $"{(textBytes * BytesForEachByte) >> 20} MiB, and the silo has {Bytes >> 20} MiB");
        }
    }
}
