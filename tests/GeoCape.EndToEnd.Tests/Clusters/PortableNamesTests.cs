using GeoCape.Silo.Campaigns;

namespace GeoCape.EndToEnd.Tests.Clusters;

public sealed class PortableNamesTests
{
    [Theory]
    [InlineData("côte d'azur 6.1", "côte d_azur 6.1")]
    [InlineData(@"..\..\evil", "_._.._evil")]
    [InlineData("C:=1+1", "C__1_1")]
    [InlineData("-rf $(x)\n\u202egnp", "_rf __x___gnp")]
    [InlineData("NUL.day", "_NUL.day")]
    [InlineData("", "_")]
    public void Only_plain_characters_stay(string name, string stem) =>
        Assert.Equal(stem, new PortableNames().Take(name));

    [Fact]
    public void Names_that_a_file_system_would_confuse_are_told_apart()
    {
        string[] names = ["day", "DAY", "day~2", "day?2", "Day", new('海', 240), new('海', 239)];

        var cut = new string('海', 66);
        var stems = names.Select(new PortableNames().Take).ToArray();

        Assert.Equal(["day", "DAY~2", "day_2", "day_2~2", "Day~3", cut, $"{cut}~2"], stems);
    }
}
