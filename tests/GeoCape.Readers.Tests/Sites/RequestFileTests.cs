using System.Text;
using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Readers.Tests.Support;

namespace GeoCape.Readers.Tests.Sites;

public sealed class RequestFileTests : IDisposable
{
    private const string Clean = """
        id,scene,visits,earliest,latest,minQuality,penalty,required,duration,uses data
        bloom,Bahía,3,2026-05-13T18:00Z,2026-05-13T22:00Z,0.57,2.5,,,
        cal,,,2026-05-13T15:00Z,,,,true,20m,4
        """;

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Fact]
    public void A_row_is_a_request_for_images_or_a_task()
    {
        Assert.Equal(
            ["bloom Bahía 3 13T18:00 13T22:00 0.57 2.5 False  ", "cal  1 13T15:00  0  True 1200 [data, 4]"],
            Read(Clean));
        Assert.Empty(desk.Warnings);
    }

    [Theory]
    [InlineData("utf-16", """
        Requests for May;;;

        Request;Site;Images;From (EDT);Deadline (EDT);Min. quality (%);Penalty;Must;Duration (min);Uses Data (GB)
        bloom; Bahía ;3;13.05.2026 14:00;13.05.2026 18:00;57;2,5;FALSCH;;
        ;;;;;;;;;
        cal;;;13.05.2026 11:00;;;;WAHR;20;4,0
        """)]
    [InlineData("utf-8", "Required\tID\tScene\tVisits\tStart\tEnd\tmin_quality\tpenalty\tduration\tuses_data\r\n"
        + "No\tbloom\t\"Bahía\"\t3.0\t5/13/2026 6:00 PM UTC\t5/13/2026 10:00 PM UTC\t57%\t2.50\r\n"
        + "X\tcal\t\t\t5/13/2026 3:00 PM UTC\t\t\t\t20 min\t4\r\n")]
    [InlineData("utf-8", """
        [{"id": "bloom", "scene": "Bahía", "visits": 3, "earliest": "2026-05-13T18:00Z", "latest": "2026-05-13T22:00Z",
          "minQuality": 0.57, "penalty": 2.5, "required": false},
         {"id": "cal", "scene": null, "earliest": "2026-05-13T15:00Z", "required": true,
          "duration": "20m", "usesData": 4}]
        """)]
    public void A_table_as_people_save_it_reads_as_the_clean_one(string encoding, string text)
    {
        Assert.Equal(Read(Clean), Read(text, Encoding.GetEncoding(encoding)));
        Assert.Empty(desk.Warnings);
    }

    [Theory]
    [InlineData("id,visits\nbloom,3", "no column is headed 'scene'")]
    [InlineData("id,scene\nbloom,bay\nbloom,reef", "line 3: id 'bloom' is a duplicate; it is on line 2 too")]
    [InlineData("id,scene\n,bay", "line 2: id is empty")]
    [InlineData("id,scene,visits\nbloom,,2", "line 2: a request needs a scene, or a duration")]
    [InlineData("id,scene,duration\nbloom,bay,5m", "line 2: duration '5m' is for a task")]
    [InlineData("id,scene,visits\nbloom,bay,1.5", "line 2: visits '1.5' is not a whole number")]
    [InlineData("id,scene,minQuality\nbloom,bay,80", "line 2: minQuality '80' is not a quality from 0 to 1")]
    [InlineData("id,scene,penalty\nbloom,bay,\"1,000\"", "may be thousands or a decimal")]
    [InlineData("id,scene,required\nbloom,bay,maybe", "line 2: required 'maybe' is neither yes nor no")]
    [InlineData("id,duration\ncal,20", "line 2: duration '20' has no unit")]
    [InlineData("id,duration,uses data\ncal,20m,0.5", "count in a smaller unit")]
    public void A_fault_is_named_with_its_place(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void A_header_alone_asks_for_nothing_and_a_misspelt_column_is_named()
    {
        Assert.Empty(Read("id,scene,requried\n"));
        Assert.Contains("did you mean 'required'?", Assert.Single(desk.Warnings));
    }

    [Fact]
    public void A_site_may_state_its_uses_and_its_goal()
    {
        var sites =
            desk.ReadSites("id,lat,lon,Uses Data (GB),goalEvery,goalQuality\nbay,29,-95,3,7d,80%\nreef,25,-80,,,");

        Assert.Equal((3, 604_800, 0.8), (sites[0].Uses["data"], sites[0].GoalEverySeconds, sites[0].GoalQuality));
        Assert.Empty(sites[1].Uses);
        Assert.Empty(desk.Warnings);
    }

    private static string Time(TimeLimit limit) => $"{(limit as TimeLimit.Once)?.Time.UtcDateTime:ddTHH:mm}";

    private List<string> Read(string text, Encoding encoding = null) =>
        RequestFile.Read(desk.Save("requests", text, encoding), desk.Settings).ConvertAll(one =>
            $"{one.Id} {one.Scene} {one.Visits} {Time(one.Earliest)} {Time(one.Latest)} {one.MinQuality} {one.Penalty} "
            + $"{one.IsRequired} {one.DurationSeconds} {string.Concat(one.Uses)}");
}
