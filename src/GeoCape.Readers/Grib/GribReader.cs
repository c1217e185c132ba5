using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Grib;

/// <summary>Reads the cloud of GRIB files, with one decoder for all of them, which starts at the first cloud.</summary>
internal sealed class GribReader(CloudCollector collector) : IDisposable
{
    private readonly ReadSettings settings = collector.Settings;
    private readonly Dictionary<string, (Footprints Footprints, long Points)> grids = [];
    private readonly HashSet<(DateTimeOffset Valid, Origin Origin, string Grid)> instants = [];
    private Decoder? decoder;

    /// <exception cref="NoCloudException">No message holds the cloud that is wanted.</exception>
    public void Read(Content content)
    {
        var (messages, code) = (new GribMessages(content.Stream, content.Name), default(GribCode));
        var (others, hasCloud) = (new List<string>(), false);
        foreach (var bytes in messages.Fields(found => (code = found).Cloud is not null))
        {
            try
            {
                decoder ??= Decoder.Start(content.Name);
                decoder.Open(bytes);
                if (GribField.Of(decoder, code, content.Name) is not { } field)
                {
                    continue;
                }

                if (field.Is(settings.Variable))
                {
                    hasCloud = true;
                    Take(decoder, field, code, $"{content.Name}: GRIB message {messages.Number}");
                }
                else if (!others.Contains(field.Name))
                {
                    others.Add(field.Name);
                }
            }
            catch (Exception error) when (error is InvalidDataException or NotSupportedException)
            {
                throw Refusal.Of(content.Name, $"GRIB message {messages.Number} "
                    + $"{(error is InvalidDataException ? "is damaged" : "cannot be read")}: {error.Message}");
            }
        }

        if (!hasCloud)
        {
            throw new NoCloudException(
                content.Name,
                $"there is no {(settings.Variable is { } named ? TerminalText.Quote(named) : "total")} "
                    + $"cloud cover in its "
                    + $"{Wording.Count(messages.Number, "GRIB message")}"
                    + CloudNames.Offer(others.OrderBy(name => char.IsDigit(name[0]))));
        }
    }

    public void Dispose() => decoder?.Dispose();

    private void Take(Decoder message, GribField field, GribCode code, string place)
    {
        var grid = message.Text("md5GridSection") ?? place;
        var moment = (field.Valid, field.Origin with { Rank = 0 }, grid);
        if (!collector.Wants(field.Origin) || (field.IsMean && instants.Contains(moment)))
        {
            return;
        }

        if (!field.IsMean)
        {
            instants.Add(moment);
        }

        if (!grids.TryGetValue(grid, out var known))
        {
            grids[grid] = known =
                (collector.Place(GribGrids.Of(message, settings.MaxDistanceKm)), message.Whole("numberOfPoints") ?? 0);
        }

        var (footprints, at) = (known.Footprints, 0);
        var scale = new CoverScale(code.Cloud!.Value.Unit, settings, field.Origin.Source);
        var (values, largest) = message.Values(footprints.Cells, known.Points);
        var tallies = new Tally[collector.Sites.Count];
        foreach (var (cell, site, share) in footprints.Uses)
        {
            at += footprints.Cells[at] == cell ? 0 : 1;
            if (values[at] is var value && !double.IsNaN(value))
            {
                tallies[site].Add(scale.Fraction(value, cause => Refusal.Of(place, $"{value:G6} {cause}")), share);
            }
        }

        scale.See(largest);
        scale.WarnIfMislabelled();
        collector.Offer(footprints, tallies, field.Valid, field.Origin);
        collector.Chose($"{field.Layer} cloud cover (GRIB {code}, in {scale.Unit})"
            + (field.IsMean ? " as a mean up to its time" : ""));
    }
}
