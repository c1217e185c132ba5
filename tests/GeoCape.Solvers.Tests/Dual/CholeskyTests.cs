using GeoCape.Solvers.Dual.Newton;

namespace GeoCape.Solvers.Tests.Dual;

public sealed class CholeskyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(17)]
    [InlineData(100)]
    public void Solving_and_inverting_undo_the_matrix(int size)
    {
        var random = new Random(size);
        var (rows, triangle) = (Enumerable.Range(0, size).ToArray(), new Cholesky(size));
        var roots = Array.ConvertAll(rows, _ => Array.ConvertAll(rows, _ => random.NextDouble() - 0.5));
        var matrix = Array.ConvertAll(rows, row => Array.ConvertAll(rows, column =>
            Dot(roots[row], roots[column]) + (row == column ? 1 : 0)));
        foreach (var row in rows)
        {
            // What lies past the diagonal must not matter.
            Array.ForEach(rows, column => triangle[row][column] = column <= row ? (float)matrix[row][column] : 1e6f);
        }

        triangle.Factor(0.5f);
        var wanted = Array.ConvertAll(rows, _ => random.NextDouble());
        var product = Array.ConvertAll(matrix, row => Dot(row, wanted));
        double[] solved = [.. product];
        triangle.Solve(solved);
        Assert.All(rows, row => Assert.Equal(wanted[row], solved[row], 1e-4));

        var inverse = new float[triangle.Size * triangle.Stride];
        triangle.Invert(inverse);
        var whitened =
            Array.ConvertAll(rows, at => rows.Sum(row => product[row] * inverse[(row * triangle.Stride) + at]));
        Assert.Equal(1, Dot(whitened, whitened) / Dot(product, wanted), 1e-4);
    }

    [Fact]
    public void A_singular_matrix_still_gives_a_finite_step()
    {
        var triangle = new Cholesky(3);
        Array.ForEach([0, 1, 2], row => triangle[row].Fill(1));
        triangle.Factor(1e-4f);
        double[] step = [1, 2, 3];
        triangle.Solve(step);
        Assert.All(step, value => Assert.InRange(value, -10, 10));
    }

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();
}
