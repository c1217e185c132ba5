using System.Runtime.CompilerServices;
using GeoCape.Readers.NetCdf.Cf;
using GeoCape.Readers.NetCdf.Files;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.NetCdf;

/// <summary>
/// Reads the cells under the sites in every field of a variable. It goes chunk by chunk, so that each is unpacked once
/// and those with no site are not read, whether a file is chunked by time or by place.
/// </summary>
internal sealed class BlockReader(CloudField field)
{
    /// <summary>Small chunks, and rows that are not chunked, are read together up to about so many values.</summary>
    private const int UsualBlock = 1 << 16;

    /// <summary>A day of images shares one grid and one shape of chunk, and so one list of what to read.</summary>
    private static readonly ConditionalWeakTable<Footprints, Dictionary<string, List<Patch>>> Plans = [];

    private readonly Variable cloud = field.Variable;
    private readonly int[] space = field.Place.Dimensions, others = field.Others, tile = TileOf(field.Variable);

    /// <returns>A tally for each field and each site, the sites running fastest.</returns>
    public Tally[] Read(Footprints footprints, int sites, Func<double, double?> coverOf)
    {
        var (plans, key) = (Plans.GetOrCreateValue(footprints), string.Join(' ', Pick(tile, space)));
        var (tallies, rank) = (new Tally[(int)field.Count * sites], cloud.Shape.Length);
        var fieldStrides = Variable.Strides(Pick(cloud.Shape, others));
        var (last, cover) = (double.NaN, default(double?));
        foreach (var patch in plans.GetValueOrDefault(key) ?? (plans[key] = Plan(footprints)))
        {
            var (corner, block) = (new int[rank], new int[rank]);
            foreach (var (at, dimension) in space.Index())
            {
                (corner[dimension], block[dimension]) = (patch.Corner[at], patch.Size[at]);
            }

            foreach (var step in Variable.Indices(Pick(Tiles(), others)))
            {
                foreach (var (at, dimension) in others.Index())
                {
                    corner[dimension] = step[at] * tile[dimension];
                    block[dimension] = Math.Min(tile[dimension], cloud.Shape[dimension] - corner[dimension]);
                }

                var (stored, strides) = (cloud.Read(corner, block), Variable.Strides(block));
                var offsets = patch.Offsets(Pick(strides, space));
                foreach (var index in Variable.Indices(Pick(block, others)))
                {
                    var first = sites * others.Select((d, at) => (corner[d] + index[at]) * fieldStrides[at]).Sum();
                    var start = others.Select((d, at) => index[at] * strides[d]).Sum();
                    for (var use = 0; use < offsets.Length; use++)
                    {
                        var value = stored[start + offsets[use]];
                        (cover, last) = (value.Equals(last) ? cover : coverOf(value), value);
                        tallies[first + patch.Uses[use].Site].Add(cover, patch.Uses[use].Share);
                    }
                }
            }
        }

        return tallies;
    }

    /// <summary>The whole variable, a block at a time.</summary>
    public IEnumerable<double[]> Blocks() =>
        from step in Variable.Indices(Tiles())
        let corner = step.Zip(tile, (count, size) => count * size).ToArray()
        select cloud.Read(corner, [.. tile.Select((size, d) => Math.Min(size, cloud.Shape[d] - corner[d]))]);

    private static T[] Pick<T>(T[] values, int[] dimensions) => Array.ConvertAll(dimensions, at => values[at]);

    /// <summary>Whole chunks, grown from the last dimension to the first while the block stays small.</summary>
    private static int[] TileOf(Variable cloud)
    {
        int[] tile = [.. cloud.Shape.Select((size, dimension) => Math.Clamp(cloud.Chunk?[dimension] ?? 1, 1, size))];
        for (var dimension = tile.Length - 1; dimension >= 0; dimension--)
        {
            var times = Math.Max(1, Math.Floor(UsualBlock / tile.Aggregate(1.0, (product, size) => product * size)));
            tile[dimension] = (int)Math.Min(cloud.Shape[dimension], tile[dimension] * times);
        }

        return tile;
    }

    private int[] Tiles() => [.. cloud.Shape.Zip(tile, (size, part) => ((size - 1) / part) + 1)];

    private List<Patch> Plan(Footprints footprints)
    {
        var (size, part) = (Pick(cloud.Shape, space), Pick(tile, space));
        var strides = Variable.Strides(size);
        return [.. footprints.Uses.GroupBy(TileOf).Select(uses => new Patch([.. uses], size))];

        long TileOf(CellUse use)
        {
            var corner = 0L;
            for (var at = 0; at < size.Length; at++)
            {
                corner += use.Cell / strides[at] % size[at] / part[at] * strides[at];
            }

            return corner;
        }
    }

    /// <summary>The cells that are needed of one tile, and the box around them.</summary>
    private sealed class Patch
    {
        /// <summary>For each dimension of place, each cell's index.</summary>
        private readonly int[][] indices;

        public Patch(CellUse[] uses, int[] gridSize)
        {
            indices = [.. Variable.Strides(gridSize).Zip(
                gridSize, (stride, size) => Array.ConvertAll(uses, use => (int)(use.Cell / stride % size)))];
            (Uses, Corner) = (uses, Array.ConvertAll(indices, along => along.Min()));
            Size = [.. indices.Zip(Corner, (along, first) => along.Max() - first + 1)];
        }

        public CellUse[] Uses { get; }

        public int[] Corner { get; }

        public int[] Size { get; }

        public int[] Offsets(long[] strides)
        {
            var offsets = new int[Uses.Length];
            for (var at = 0; at < strides.Length; at++)
            {
                for (var use = 0; use < offsets.Length; use++)
                {
                    offsets[use] += (indices[at][use] - Corner[at]) * (int)strides[at];
                }
            }

            return offsets;
        }
    }
}
