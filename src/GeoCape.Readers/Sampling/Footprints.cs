using GeoCape.Core.Forecast;

namespace GeoCape.Readers.Sampling;

/// <summary>The cells of a grid that the sites lie on: the nearest for a point, and all under an outline.</summary>
internal sealed class Footprints
{
    public Footprints(IReadOnlyList<Site> sites, IGrid grid)
    {
        var (reached, uses) = (new List<int>(), new List<CellUse>());
        (Km, Spots) = (new double[sites.Count], new Spot?[sites.Count]);
        foreach (var (index, site) in sites.Index())
        {
            var shares = AreaShares.Of(site.Outline, grid);
            var isCovered = shares.Count > 0 && 1 - shares.GetValueOrDefault(-1) >= Tally.LeastShare;

            // A forecast that was fetched for the centre of a large outline speaks for all of it.
            if (shares.Count == 0 || (!isCovered && grid is Stations))
            {
                shares = new() { [grid.CellAt(site.Lat, site.Lon)] = 1 };
                isCovered = !shares.ContainsKey(-1);
            }

            Spots[index] = (grid as Stations)?.SpotNear(site.Lat, site.Lon);
            Km[index] = Spots[index]?.Km ?? (isCovered ? 0 : double.PositiveInfinity);
            if (isCovered)
            {
                reached.Add(index);
                uses.AddRange(shares.Where(one => one.Key >= 0).Select(one => new CellUse(one.Key, index, one.Value)));
            }
        }

        (Reached, Uses) = (reached, [.. uses.OrderBy(use => use.Cell)]);
        Cells = [.. Uses.Select(use => use.Cell).Distinct()];
    }

    /// <summary>The sites that the grid covers.</summary>
    public IReadOnlyList<int> Reached { get; }

    /// <summary>Each site's distance from the nearest station; on a grid 0, and infinite outside it.</summary>
    public double[] Km { get; }

    /// <summary>Each site's nearest station, where that lies elsewhere.</summary>
    public Spot?[] Spots { get; }

    /// <summary>In ascending order of cells.</summary>
    public CellUse[] Uses { get; }

    /// <summary>The cells that any site needs, in ascending order.</summary>
    public int[] Cells { get; }
}

/// <summary>The share of a site that lies in a cell.</summary>
internal readonly record struct CellUse(int Cell, int Site, double Share);

/// <summary>The mean cover over one site at one time, as its cells come in.</summary>
internal struct Tally
{
    /// <summary>A mean over less of an outline than this says too little about the whole.</summary>
    public const double LeastShare = 0.5;

    private double sum;

    /// <summary>How much of the site has a value.</summary>
    public double Share { get; private set; }

    /// <summary>To six decimals, which drops the noise of packing and of single precision.</summary>
    public readonly double? Mean => Share >= LeastShare - 1e-9 ? Math.Round(sum / Share, 6) : null;

    public void Add(double? cover, double share)
    {
        if (cover is { } known)
        {
            (sum, Share) = (sum + (known * share), Share + share);
        }
    }
}
