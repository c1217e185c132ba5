using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.NetCdf;

/// <summary>
/// Reads the cells under the sites in every field of a variable. It goes chunk by chunk, so that each is unpacked once
/// and those with no site are not read, whether a file is chunked by time or by place.
/// </summary>
internal sealed class BlockReader(Variable cloud, CfAxes axes, Footprints footprints)
{
    /// <summary>Small chunks, and rows that are not chunked, are read together up to about so many values.</summary>
    private const int UsualBlock = 1 << 18;

    /// <returns>A tally for each field and each site, the sites running fastest.</returns>
    public Tally[] Read(int fields, int sites, Func<double, double?> coverOf)
    {
        var tallies = new Tally[fields * sites];
        var (tile, rank) = (Tile(), cloud.Shape.Length);
        var cellStrides = Variable.Strides(Pick(cloud.Shape, axes.Space));
        var fieldStrides = Variable.Strides(Pick(cloud.Shape, axes.Others));
        var cells = footprints.Uses.GroupBy(use => use.Cell).Select(cell => (
            Users: cell,
            Index: axes.Space.Select((dimension, at) => (int)(cell.Key / cellStrides[at] % cloud.Shape[dimension]))
                .ToArray()));
        foreach (var near in cells.GroupBy(cell =>
            axes.Space.Select((d, at) => cell.Index[at] / tile[d] * cellStrides[at]).Sum()))
        {
            var (corner, block) = (new int[rank], new int[rank]);
            foreach (var (at, dimension) in axes.Space.Index())
            {
                corner[dimension] = near.Min(cell => cell.Index[at]);
                block[dimension] = near.Max(cell => cell.Index[at]) - corner[dimension] + 1;
            }

            foreach (var step in Variable.Indices([.. axes.Others.Select(d => ((cloud.Shape[d] - 1) / tile[d]) + 1)]))
            {
                foreach (var (at, dimension) in axes.Others.Index())
                {
                    corner[dimension] = step[at] * tile[dimension];
                    block[dimension] = Math.Min(tile[dimension], cloud.Shape[dimension] - corner[dimension]);
                }

                var (stored, strides) = (cloud.ReadBlock(corner, block), Variable.Strides(block));
                var places = near.Select(cell =>
                    (cell.Users, Offset: axes.Space.Select((d, at) => (cell.Index[at] - corner[d]) * strides[d]).Sum()))
                        .ToList();
                foreach (var index in Variable.Indices(Pick(block, axes.Others)))
                {
                    var field = axes.Others.Select((d, at) => (corner[d] + index[at]) * fieldStrides[at]).Sum();
                    var start = axes.Others.Select((d, at) => index[at] * strides[d]).Sum();
                    foreach (var (users, offset) in places)
                    {
                        var cover = coverOf(stored[start + offset]);
                        foreach (var (_, site, share) in users)
                        {
                            tallies[(field * sites) + site].Add(cover, share);
                        }
                    }
                }
            }
        }

        return tallies;
    }

    private static int[] Pick(int[] size, int[] dimensions) =>
        Array.ConvertAll(dimensions, dimension => size[dimension]);

    /// <summary>Whole chunks, grown from the last dimension to the first while the block stays small.</summary>
    private int[] Tile()
    {
        int[] tile = [.. cloud.Shape.Select((size, dimension) => Math.Clamp(cloud.Chunk?[dimension] ?? 1, 1, size))];
        for (var dimension = tile.Length - 1; dimension >= 0; dimension--)
        {
            var times = Math.Max(1, Math.Floor(UsualBlock / tile.Aggregate(1.0, (product, size) => product * size)));
            tile[dimension] = (int)Math.Min(cloud.Shape[dimension], tile[dimension] * times);
        }

        return tile;
    }
}
