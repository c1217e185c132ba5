namespace GeoCape.Solvers.Decomposition;

/// <summary>
/// Numbers the cells that an observation can pay for, as the rows of a matrix: first the rows that are not slots, and
/// then the slots in the order of time. It serves a space, and all that are narrowed from it.
/// </summary>
internal sealed class RowIndex
{
    private readonly int[] rowOf;

    public RowIndex(SearchSpace space)
    {
        var timeline = space.Timeline;
        var all = new float[timeline.Cells];
        Array.Fill(all, 1);
        var usable = space.Usable(all);
        List<int> cells = [.. Enumerable.Range(timeline.SlotCells, timeline.Rows.Length)];
        for (var slot = 0; slot < timeline.Slots; slot++)
        {
            for (var cell = slot; cell < timeline.SlotCells; cell += timeline.Stride)
            {
                if (usable[cell] > 0)
                {
                    cells.Add(cell);
                }
            }
        }

        (Cells, FirstSlot, rowOf) = ([.. cells], timeline.Rows.Length, new int[timeline.Cells]);
        Array.Fill(rowOf, -1);
        for (var row = 0; row < Count; row++)
        {
            rowOf[Cells[row]] = row;
        }
    }

    /// <summary>By row.</summary>
    public int[] Cells { get; }

    public int Count => Cells.Length;

    /// <summary>The row of the first slot. Those before it have the numbers that they have in the timeline.</summary>
    public int FirstSlot { get; }

    /// <summary>A cell's row; −1 for none, as where a tail reaches into the slots of a pin.</summary>
    public int this[int cell] => rowOf[cell];

    public double[] ByRow(float[] prices) => Array.ConvertAll(Cells, cell => (double)prices[cell]);

    /// <summary>Prices by cell, each brought within its range.</summary>
    public double[] ByCell(SearchSpace space, double[] prices)
    {
        var all = new double[rowOf.Length];
        for (var row = 0; row < prices.Length; row++)
        {
            all[Cells[row]] = Math.Clamp(prices[row], 0, row < FirstSlot ? space.Penalties[row] : double.MaxValue);
        }

        return all;
    }
}
