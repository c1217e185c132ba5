using GeoCape.Core.Model;

namespace GeoCape.Core.Formats;

/// <summary>Reads and writes instance files. Whatever is read has been validated.</summary>
public static class InstanceFile
{
    internal const string Format = "geocape-instance/1";

    /// <exception cref="BadInputException">The file cannot be read, or is not a valid instance.</exception>
    public static Instance Read(string path) => Parse(InputFile.ReadBytes(path), path);

    /// <param name="bytes">The file's content, in UTF-8 or UTF-16.</param>
    /// <param name="fileName">Names the file in messages; its stem is the instance's default name.</param>
    /// <exception cref="BadInputException">The content is not a valid instance.</exception>
    public static Instance Parse(ReadOnlyMemory<byte> bytes, string fileName)
    {
        var instance = InstanceJsonReader.Read(bytes.Span, fileName);
        InstanceValidator.Validate(instance, fileName);
        return instance;
    }

    public static string ToJson(Instance instance) => InstanceJsonWriter.Write(instance);

    /// <summary>Replaces the file atomically.</summary>
    public static void Write(string path, Instance instance) => AtomicFile.Write(path, ToJson(instance));

    /// <summary>The SHA-256 of the content, in hexadecimal. The name and the layout of the file play no part.</summary>
    public static string Hash(Instance instance) => InstanceHash.Of(instance);
}
