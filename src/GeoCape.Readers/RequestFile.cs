using GeoCape.Core;
using GeoCape.Core.Forecast;
using GeoCape.Core.Formats.Csv;
using GeoCape.Readers.Json;
using GeoCape.Readers.Packing;
using GeoCape.Readers.Reading;
using GeoCape.Readers.Sites;
using GeoCape.Readers.Tables;

namespace GeoCape.Readers;

/// <summary>Reads requests from a table, a workbook or a JSON list, packed or not.</summary>
internal static class RequestFile
{
    /// <exception cref="BadInputException">The file is no such table, or leaves something open.</exception>
    public static List<SiteRequest> Read(string path, ReadSettings settings)
    {
        var requests = default(List<SiteRequest>);
        Unpacker.Open(path, content => requests = requests is null
            ? Read(content, settings)
            : throw Refusal.Of(path, "the archive holds several files; unpack it, and name the table of requests"));
        return requests ?? throw Refusal.Of(path, "the archive holds no table of requests");
    }

    private static List<SiteRequest> Read(Content content, ReadSettings settings)
    {
        var source = content.Name;
        if (content.Kind == ContentKind.Workbook)
        {
            return RequestTable.Read(Workbook.Read(content), source, settings);
        }

        var text = content.Kind == ContentKind.Text
            ? CsvDecoder.Decode(content.ReadBytes(), source, settings.Encoding, settings.Warn)
            : throw Refusal.Of(source, content.Advice ?? "this is not a table of requests");
        if (!JsonNodes.IsJson(text))
        {
            return string.IsNullOrWhiteSpace(text)
                ? throw Refusal.Of(source, "the file is empty")
                : RequestTable.Read(Sheet.OfText(text, source), source, settings);
        }

        var requests = new List<SiteRequest>();
        JsonNodes.Read(text, source, root => requests = RequestTable.Read(
            JsonRows.Of(root, source) ?? throw Refusal.Of(source, "this JSON is not a list of requests"), settings));
        return requests;
    }
}
