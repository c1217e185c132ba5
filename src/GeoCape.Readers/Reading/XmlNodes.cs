using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using GeoCape.Core;

namespace GeoCape.Readers.Reading;

/// <summary>Looks into other programs' XML, in any version's namespace.</summary>
internal static partial class XmlNodes
{
    private const int DeepestNesting = 100;

    /// <summary>
    /// A document type is skipped, so no entity is ever expanded and nothing outside the file is read.
    /// </summary>
    private static readonly XmlReaderSettings Closed =
        new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreComments = true };

    public static bool IsXml(string text) => text.AsSpan().TrimStart() is ['<', ..];

    /// <summary>The code page that the XML declaration names; null where it names none.</summary>
    public static string? DeclaredEncoding(string head) =>
        Declaration().Match(head).Groups["name"] is { Success: true } name ? name.Value : null;

    /// <summary>The name of the first element, in text that need not be sound XML.</summary>
    public static string KindOf(string text) => FirstElement().Match(text).Groups["name"].Value;

    public static IEnumerable<XElement> Within(XElement parent, string name) =>
        parent.DescendantsAndSelf().Where(element => element.Name.LocalName == name);

    public static XElement Parse(string text, string source)
    {
        text = text.TrimStart();
        try
        {
            using (var scan = XmlReader.Create(new StringReader(text), Closed))
            {
                while (scan.Read())
                {
                    if (scan.Depth > DeepestNesting)
                    {
                        throw Refusal.Of(source, $"its elements are nested deeper than the limit of {DeepestNesting}");
                    }
                }
            }

            using var reader = XmlReader.Create(new StringReader(text), Closed);
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw Refusal.AtLine(
                source, Math.Max(1, error.LineNumber), $"broken or cut-off XML: {error.Message.Split(" Line ")[0]}");
        }
    }

    [GeneratedRegex("""^<\?xml[^>]*encoding=["'](?<name>[-\w]+)""")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"<(\w+:)?(?<name>\w+)")]
    private static partial Regex FirstElement();
}
