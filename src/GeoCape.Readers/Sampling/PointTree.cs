using System.Numerics;
using GeoCape.Core.Sky;

namespace GeoCape.Readers.Sampling;

/// <summary>
/// Finds the nearest of many points on the globe. It is a k-d tree whose nodes are split only when a search first
/// comes by, so a few hundred scenes never pay for ordering millions of cells.
/// </summary>
internal sealed class PointTree
{
    private const int LeafSize = 16;

    private readonly Vector3[] points;
    private readonly int[] order;

    /// <summary>At a node's middle: 0 until it is split, then its axis plus 1.</summary>
    private readonly byte[] axes;

    /// <param name="lats">A point with no proper position is never found.</param>
    /// <param name="lons">As many.</param>
    public PointTree(double[] lats, double[] lons)
    {
        points = [.. lats.Zip(lons, VectorOf)];
        order =
        [
            .. Enumerable.Range(0, points.Length)
                .Where(at => Math.Abs(lats[at]) <= 90.001 && Math.Abs(lons[at]) <= 720),
        ];
        axes = new byte[order.Length];
    }

    /// <returns>-1 and an infinite distance where there is no point.</returns>
    public (int Point, double Km) Nearest(double lat, double lon) => Nearest(VectorOf(lat, lon), -1);

    /// <summary>How far a point is from the nearest one that lies elsewhere.</summary>
    public double KmToNeighbour(int point) => Nearest(points[point], 1e-12f).Km;

    public double KmBetween(int first, int second) => Km(Vector3.DistanceSquared(points[first], points[second]));

    private static Vector3 VectorOf(double lat, double lon) =>
        Globe.Direction(lat, lon) is var (x, y, z) ? new Vector3((float)x, (float)y, (float)z) : default;

    private static double Km(float squaredChord) =>
        2 * Globe.RadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(squaredChord) / 2));

    private (int Point, double Km) Nearest(Vector3 target, float beyond)
    {
        var (best, least) = (-1, float.PositiveInfinity);
        Search(0, order.Length, default);
        return (best, best < 0 ? double.PositiveInfinity : Km(least));

        // The gap is how far the target lies outside the node along each axis.
        void Search(int first, int end, Vector3 gap)
        {
            if (gap.LengthSquared() >= least)
            {
                return;
            }

            if (end - first <= LeafSize)
            {
                for (var at = first; at < end; at++)
                {
                    Try(order[at]);
                }

                return;
            }

            var middle = (first + end) / 2;
            var axis = (axes[middle] > 0 ? axes[middle] : axes[middle] = Split(first, middle, end)) - 1;
            var offset = target[axis] - points[order[middle]][axis];
            Try(order[middle]);
            Search(offset < 0 ? first : middle + 1, offset < 0 ? middle : end, gap);
            Search(offset < 0 ? middle + 1 : first, offset < 0 ? end : middle, gap.WithElement(axis, offset));
        }

        void Try(int point)
        {
            var distance = Vector3.DistanceSquared(points[point], target);
            (best, least) = distance < least && distance > beyond ? (point, distance) : (best, least);
        }
    }

    /// <summary>Puts the median along the node's widest axis at its middle, by Hoare's selection.</summary>
    private byte Split(int first, int middle, int end)
    {
        var (least, most) = (points[order[first]], points[order[first]]);
        for (var at = first; at < end; at += 1 + ((end - first) / 61))
        {
            (least, most) = (Vector3.Min(least, points[order[at]]), Vector3.Max(most, points[order[at]]));
        }

        var size = most - least;
        var axis = size.X >= size.Y && size.X >= size.Z ? 0 : size.Y >= size.Z ? 1 : 2;
        for (var (low, high) = (first, end - 1); low < high;)
        {
            var (pivot, left, right) = (points[order[middle]][axis], low, high);
            while (left <= right)
            {
                while (points[order[left]][axis] < pivot)
                {
                    left++;
                }

                while (points[order[right]][axis] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (order[left], order[right]) = (order[right], order[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (low, high) = (right < middle ? left : low, middle < left ? right : high);
        }

        return (byte)(axis + 1);
    }
}
