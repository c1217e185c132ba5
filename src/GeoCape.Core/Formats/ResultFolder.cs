namespace GeoCape.Core.Formats;

/// <summary>The name by which the bench command still knows <see cref="FolderFiles"/>.</summary>
internal static class ResultFolder
{
    public static string ResultFor(string instancePath, string folder) => FolderFiles.ResultFor(instancePath, folder);

    public static List<string> Instances(string folder) => FolderFiles.Instances(folder);
}
