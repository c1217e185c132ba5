using GeoCape.Core.Files;
using GeoCape.Core.Formats.ResultJson;
using GeoCape.Core.Model;
using GeoCape.Core.Results;

namespace GeoCape.Core.Formats;

/// <summary>
/// Reads and writes result files. Reading accepts other programs' results, and checks nothing they claim.
/// </summary>
public static class ResultFile
{
    /// <summary>What follows the instance file's stem in the name of its result.</summary>
    internal const string Suffix = ".result.json";

    /// <exception cref="BadInputException">The file cannot be read, or is not a result.</exception>
    public static SolveResult Read(string path) => ReadClaims(path).Result;

    /// <exception cref="BadInputException">The content is not a result.</exception>
    public static SolveResult Parse(ReadOnlyMemory<byte> bytes, string fileName) =>
        ResultJsonReader.Read(bytes.Span, fileName).Result;

    /// <summary>Every number reads back exactly. The instance gives the observations their times.</summary>
    public static string ToJson(Instance instance, SolveResult result) => ResultJsonWriter.Write(instance, result);

    /// <summary>Replaces the file atomically.</summary>
    /// <exception cref="IOException">The file cannot be written; an earlier one is intact.</exception>
    public static void Write(string path, Instance instance, SolveResult result) =>
        AtomicFile.Write(path, ToJson(instance, result));

    internal static ResultClaims ReadClaims(string path) => ResultJsonReader.Read(InputFile.ReadBytes(path).Span, path);

    /// <summary>The word for a stop reason in files and messages.</summary>
    internal static string NameOf(StopReason reason) => ResultJsonWriter.NameOf(reason);
}
