using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using GeoCape.Core;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Grains.Contracts;
using GeoCape.Grains.Storage;
using GeoCape.Silo.Campaigns;
using GeoCape.Silo.Web.Pipeline;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace GeoCape.Silo.Web.Api;

/// <summary>The body of a submission: a form with instance files, or JSON. One bad instance refuses it all.</summary>
internal sealed class Upload(IReadOnlyList<RequestFields.Field> settings, MemoryBudget memory)
{
    public const string InstancesField = "instances";
    public const string Form = "multipart/form-data";

    private const int MostFaults = 1000;

    private const string Shapes = $"send instance files as the field '{InstancesField}' of a {Form} body, "
        + $"or JSON such as {{\"{InstancesField}\": [INSTANCE]}}";

    private readonly List<string> faults = [];

    public RequestFields Fields { get; } = new(settings);

    public List<SubmittedInstance> Instances { get; } = [];

    /// <exception cref="BadInputException">Its message has a line for each bad instance.</exception>
    public static async Task<Upload> ReadAsync(
        HttpContext context, IReadOnlyList<RequestFields.Field> settings, MemoryBudget memory)
    {
        var (upload, type) = (new Upload(settings, memory), context.Request.GetTypedHeaders().ContentType);
        var isForm = type?.MediaType.Equals(Form, StringComparison.OrdinalIgnoreCase) == true;
        if (!isForm && !context.Request.HasJsonContentType())
        {
            throw new HttpProblem(StatusCodes.Status415UnsupportedMediaType, $"{Shapes} as application/json");
        }

        using var body = await RequestBody.ReadAsync(context, ApiLimits.SubmissionBytes);
        if (isForm)
        {
            await upload.ReadFormAsync(body, HeaderUtilities.RemoveQuotes(type!.Boundary).ToString());
        }
        else
        {
            RequestBody.ReadJson(body, upload.TakeJson);
        }

        context.RequestAborted.ThrowIfCancellationRequested();
        return upload.faults.Count > 0 ? throw upload.Refusal()
            : upload.Instances.Count == 0 ? throw new BadInputException($"there is no instance; {Shapes}")
            : upload;
    }

    private async Task ReadFormAsync(MemoryStream body, string boundary)
    {
        try
        {
            var reader = new MultipartReader(boundary, body);
            while (await reader.ReadNextSectionAsync() is { } section)
            {
                using var content = new MemoryStream();
                await section.Body.CopyToAsync(content);
                TakePart(section.GetContentDispositionHeader(), content.GetBuffer().AsMemory(0, (int)content.Length));
            }
        }
        catch (Exception broken) when (broken is IOException or InvalidDataException or ArgumentException)
        {
            throw new BadInputException($"the {Form} body is cut short, or does not match its boundary", broken);
        }
    }

    private void TakePart(ContentDispositionHeaderValue? header, ReadOnlyMemory<byte> content)
    {
        var field = HeaderUtilities.RemoveQuotes(header?.Name ?? "").ToString();
        var path = (header?.FileNameStar.Value ?? header?.FileName.Value ?? "").Trim('"');
        var file = path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        if (field == InstancesField)
        {
            Add(content, file.Length > 0 ? file : null);
        }
        else
        {
            Fields.Add(field, file.Length == 0 ? Encoding.UTF8.GetString(content.Span) : throw new BadInputException(
                $"the file {TerminalText.Quote(file)} is in the field {TerminalText.Quote(field)}; {Shapes}"));
        }
    }

    private void TakeJson(string field, JsonElement value)
    {
        if (field == InstancesField && value.ValueKind == JsonValueKind.Array)
        {
            foreach (var instance in value.EnumerateArray())
            {
                Add(JsonMarshal.GetRawUtf8Value(instance).ToArray(), null);
            }
        }
        else if (field is InstancesField or "format" or "start" or "slotSeconds" or "gain" or "scenes")
        {
            throw new BadInputException($"instances come in a list; {Shapes}");
        }
        else
        {
            Fields.Add(field, value);
        }
    }

    /// <summary>An instance is named by its file's stem, else by its own name, else by its place.</summary>
    private void Add(ReadOnlyMemory<byte> content, string? file)
    {
        if (Instances.Count == Submission.MostItems)
        {
            throw new HttpProblem(
                StatusCodes.Status413PayloadTooLarge, $"a campaign holds at most {Submission.MostItems} instances");
        }

        var source = file ?? $"instance-{Instances.Count + faults.Count + 1}";
        memory.RequireRoomFor(content.Length, TerminalText.Quote(source));
        try
        {
            var instance = InstanceFile.Parse(content, source);
            Instances.Add(SubmittedInstance.Of(NameOf(instance, file), instance));
        }
        catch (BadInputException fault)
        {
            if (faults.Count == MostFaults)
            {
                faults.Add($"and more: only the first {MostFaults} are listed");
                throw Refusal();
            }

            faults.Add(fault.Message);
        }
    }

    private static string NameOf(Instance instance, string? file)
    {
        var name = file is null ? instance.Name.Replace('/', '-') : Path.GetFileNameWithoutExtension(file);
        return name is not ("" or "." or "..") ? name : throw new BadInputException(
            $"{TerminalText.Quote(file ?? name)} cannot name an instance in a URL; rename it");
    }

    private BadInputException Refusal() => new(string.Join('\n', faults));
}
