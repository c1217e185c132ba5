using GeoCape.Core.Files;
using GeoCape.Core.Formats.InstanceJson;
using GeoCape.Core.Formats.Opl;
using GeoCape.Core.Model;
using GeoCape.Core.Validation;

namespace GeoCape.Core.Formats;

/// <summary>
/// Reads and writes instances: as OPL data where the name ends in .dat, else as JSON. Reading validates.
/// </summary>
public static class InstanceFile
{
    /// <exception cref="BadInputException">The file cannot be read, or is not a valid instance.</exception>
    public static Instance Read(string path) => Parse(InputFile.ReadBytes(path), path);

    /// <param name="bytes">The file's content, in UTF-8 or UTF-16.</param>
    /// <param name="fileName">Names the file in messages; its stem is the instance's default name.</param>
    /// <exception cref="BadInputException">The content is not a valid instance.</exception>
    public static Instance Parse(ReadOnlyMemory<byte> bytes, string fileName)
    {
        var instance = IsOpl(fileName)
            ? OplReader.Read(bytes.Span, fileName)
            : InstanceJsonReader.Read(bytes.Span, fileName);
        InstanceValidator.Validate(instance, fileName);
        return instance;
    }

    public static string ToJson(Instance instance) => InstanceJsonWriter.Write(instance);

    /// <summary>Replaces the file atomically.</summary>
    /// <exception cref="BadInputException">The path names an OPL data file, which cannot hold the instance.</exception>
    public static void Write(string path, Instance instance) => AtomicFile.Write(
        path, IsOpl(path) ? writer => OplWriter.Write(writer, instance) : writer => writer.Write(ToJson(instance)));

    /// <summary>The SHA-256 of the content, in hexadecimal. The name and the layout of the file play no part.</summary>
    public static string Hash(Instance instance) => InstanceHash.Of(instance);

    internal static bool IsOpl(string path) => path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);
}
