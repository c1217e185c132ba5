using ArchUnitNET.Domain;

namespace GeoCape.EndToEnd.Tests.Architecture;

/// <summary>Holds the code to the picture in docs/architecture.md.</summary>
public sealed class LayerTests
{
    [Fact]
    public void Every_project_is_examined() => Assert.All(
        Product.Projects, project => Assert.Contains(Product.Uses, use => Product.IsWithin(use.User, project)));

    [Fact]
    public void No_folders_use_each_other_in_a_circle() => AssertNone(Cycles.Among(
        Product.Uses.Where(use => Product.IsOurs(use.Used))
            .Select(use => (use.User.Namespace.FullName, use.Used.Namespace.FullName, $"{use}"))));

    [Theory]
    [InlineData("P.A>P.B P.B>P.C P.A>P.C", 0)]
    [InlineData("P.A>P.B P.B>P.C P.C>P.A P.C>P.D", 3)]
    [InlineData("P.A.X>P.B P.B>P.A.Y", 2)]
    [InlineData("P>P.A P.A.X>P", 2)]
    public void A_circle_is_found_at_any_depth(string uses, int steps) => Assert.Equal(
        steps, Cycles.Among(uses.Split(' ').Select(use => (use.Split('>')[0], use.Split('>')[1], use))).Count);

    /// <summary>Layers are listed from the lowest. A folder that is not listed lies above them all.</summary>
    [Theory]
    [InlineData("GeoCape.Core", "Model Sky | Files Proofs Results Rules | Chains Validation | Formats | Checking")]
    [InlineData("GeoCape.Readers", "Reading Sampling | Collecting Packing Tables | Json | CloudTables Points Sites")]
    [InlineData("GeoCape.Solvers", "Tuning | Decomposition | Pricing | Dual | Primal Mip | Rounds | Tree Baselines")]
    [InlineData("GeoCape.Grains", "Contracts | Events Waiting | Storage | Campaigns Instances Scheduling Workers")]
    [InlineData("GeoCape.Silo", "Campaigns Storage | Membership Status | Hosting Metrics | Web")]
    [InlineData("GeoCape.Client", "CommandLine | Views | Batches Bench | Planning | Operating | Commands")]
    public void No_layer_uses_a_higher_one(string project, string layers)
    {
        var heights = layers.Split(" | ")
            .SelectMany((layer, height) => layer.Split(' ').Select(folder => KeyValuePair.Create(folder, height)))
            .ToDictionary();

        Assert.Empty(heights.Keys.Except(Product.Types.Select(FolderOf)));
        AssertNone(Product.Uses.Where(use => HeightOf(use.User) < HeightOf(use.Used)));

        string FolderOf(IType type) =>
            Product.IsWithin(type, project) ? type.Namespace.FullName.Split('.').ElementAtOrDefault(2) : null;

        int? HeightOf(IType type) => FolderOf(type) is { } name ? heights.GetValueOrDefault(name, int.MaxValue) : null;
    }

    /// <summary>A fault of the search must not be a fault of its check too.</summary>
    [Fact]
    public void The_checker_reaches_nothing_of_the_search()
    {
        var usesOf = Product.Uses.ToLookup(use => use.User.FullName);
        var checker = Cycles.Reached(
            ["GeoCape.Core.Checking.ResultChecker", "GeoCape.Client.Commands.CheckCommand"],
            name => usesOf[name].Where(use => !IsOfSearch(use)).Select(use => use.Used.FullName));

        Assert.Contains("GeoCape.Core.Rules.Certificate", checker);
        Assert.NotEmpty(usesOf["GeoCape.Client.Commands.CheckCommand"]);
        AssertNone(checker.SelectMany(name => usesOf[name]).Where(IsOfSearch));

        static bool IsOfSearch(Use use) =>
            Product.IsWithin(use.Used, "GeoCape.Solvers") || Product.IsWithin(use.Used, "Google.OrTools");
    }

    /// <summary>The search may ask the checker for a bound, but may not borrow its working parts.</summary>
    [Fact]
    public void The_search_uses_no_part_of_the_checker()
    {
        string[] parts = ["BestChain", "BestRoute", "BestTour", "TourTurn", "Arrivals", "SceneChoices", "FixedPoint"];

        Assert.Empty(parts.Except(Product.Types.Select(type => type.Name)));
        AssertNone(Product.Uses.Where(use => Product.IsWithin(use.User, "GeoCape.Solvers")
            && Product.IsWithin(use.Used, "GeoCape.Core") && parts.Contains(use.Used.Name)));
    }

    private static void AssertNone<T>(IEnumerable<T> faults) => Assert.False(faults.Any(), string.Join('\n', faults));
}
