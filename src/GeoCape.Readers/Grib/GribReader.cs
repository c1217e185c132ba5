using GeoCape.Core;
using GeoCape.Readers.Collecting;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sampling;

namespace GeoCape.Readers.Grib;

/// <summary>Reads the cloud of GRIB files, with one decoder for all of them, which starts at the first cloud.</summary>
internal sealed class GribReader(CloudCollector collector) : IDisposable
{
    private readonly ReadSettings settings = collector.Settings;
    private Decoder? decoder;

    /// <exception cref="NoCloudException">No message holds the cloud that is wanted.</exception>
    public void Read(Content content)
    {
        var (messages, code) = (new GribMessages(content.Stream, content.Name), default(GribCode));
        var (others, hasCloud, hasStatistics) = (new List<string>(), false, false);
        foreach (var bytes in messages.Fields(found => (code = found).Cloud is not null))
        {
            try
            {
                decoder ??= Decoder.Start(content.Name);
                decoder.Open(bytes);
                if (GribField.Of(decoder, code, bytes, content.Name) is not { } field)
                {
                    hasStatistics = true;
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
                    + (hasStatistics ? "; a spread, an error, a quantile, a probability or an extreme is no cover" : "")
                    + CloudNames.Offer(others.OrderBy(name => char.IsDigit(name[0]))));
        }
    }

    public void Dispose() => decoder?.Dispose();

    private void Take(Decoder message, GribField field, GribCode code, string place)
    {
        if (!collector.Wants(field.Origin))
        {
            return;
        }

        var points = message.Whole("numberOfPoints") ?? 0;
        var footprints = collector.Place(
            $"{message.Text("md5GridSection") ?? place} {points}",
            () => GribGrids.Of(message, settings.MaxDistanceKm));
        var scale = new CoverScale(code.Cloud!.Value.Unit, settings, field.Origin.Source);
        var ((values, largest), at) = (message.Values(footprints.Cells, points), 0);
        var tallies = new Tally[collector.Sites.Count];
        foreach (var (cell, site, share) in footprints.Uses)
        {
            at += footprints.Cells[at] == cell ? 0 : 1;
            var value = values[at];
            tallies[site].Add(
                code.IsMask ? value switch { 0 or 1 => 0, 2 => 1, _ => null }
                    : double.IsNaN(value) ? null
                    : scale.Fraction(value, cause => Refusal.Of(place, $"{value:G6} {cause}")),
                share);
        }

        scale.See(largest);
        scale.WarnIfMislabelled();
        collector.Offer(footprints, tallies, field.Time, field.Origin);
        collector.Chose($"{field.Layer} cloud cover (GRIB {code}, in {scale.Unit})"
            + (field.IsMean ? " as a mean over its period" : ""));
    }
}
