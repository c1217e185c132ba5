using GeoCape.Readers.Native;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>A file that is read by libnetcdf, in a process of its own.</summary>
internal sealed class LibraryFile(ChildProcess child, Stream stream) : IDisposable
{
    private readonly BinaryReader answers = child.Answers;
    private string? copy;

    /// <exception cref="InvalidDataException">The library cannot open it.</exception>
    public List<Variable> Variables()
    {
        if (stream is not FileStream { Name: var path } || !File.Exists(path))
        {
            // What came out of an archive or a pipe has no name.
            using var named = File.OpenWrite(path = copy = Path.GetTempFileName());
            stream.Position = 0;
            stream.CopyTo(named);
        }

        return child.Ask(LibraryProgram.OpenRequest, request => request.Write(path), () => Group(null, []))!;
    }

    public void Dispose()
    {
        child.Dispose();
        if (copy is not null)
        {
            File.Delete(copy);
        }
    }

    private List<Variable> Group(string? parent, Dictionary<string, Tag> inherited)
    {
        var (own, id) = (answers.ReadString(), answers.ReadInt32());
        var (path, globals) = (parent is null ? "" : $"{parent}{own}/", Attributes());
        globals = globals.UnionBy(inherited, attribute => attribute.Key).ToDictionary();
        var variables = new List<Variable>();
        foreach (var variable in Enumerable.Range(0, answers.ReadInt32()))
        {
            var (name, type) = (answers.ReadString(), NumberType.OfCode(answers.ReadInt32()));
            var dimensions = Enumerable.Range(0, answers.ReadInt32()).Select(_ => (
                Named: new Dimension(answers.ReadString(), answers.ReadInt64()),
                Length: checked((int)answers.ReadInt64()),
                Chunk: checked((int)answers.ReadInt64()))).ToList();
            var attributes = Attributes();
            variables.AddRange(type is null ? [] : [new Variable
            {
                Name = name,
                Group = path,
                Dimensions = [.. dimensions.Select(dimension => dimension.Named)],
                Shape = [.. dimensions.Select(dimension => dimension.Length)],
                Attributes = attributes,
                Globals = globals,
                Type = type,
                Chunk = dimensions is [{ Chunk: > 0 }, ..] ? [.. dimensions.Select(one => one.Chunk)] : null,
                ReadBlock = (corner, block) => child.Ask(
                    LibraryProgram.BlockRequest,
                    request => Array.ForEach([id, variable, corner.Length, .. corner, .. block], request.Write),
                    () => child.Doubles(block.Aggregate(1, (product, next) => product * next)))!,
            }]);
        }

        return [.. variables, .. Enumerable.Range(0, answers.ReadInt32()).SelectMany(_ => Group(path, globals))];
    }

    private Dictionary<string, Tag> Attributes() => Enumerable.Range(0, answers.ReadInt32())
        .Select(_ => (Name: answers.ReadString(), Text: answers.ReadString(), Type: answers.ReadInt32(),
            Numbers: child.Doubles(answers.ReadInt32())))
        .ToDictionary(one => one.Name, one => new Tag(one.Text, one.Numbers, NumberType.OfCode(one.Type)));
}
