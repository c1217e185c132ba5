using System.Diagnostics;
using System.Globalization;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using Xunit;

namespace GeoCape.Testing;

/// <summary>Runs tools/check_proof.py on saved files.</summary>
internal static class SecondChecker
{
    /// <returns>For each result, the bound that it proved, which is null for an invalid one.</returns>
    public static (bool IsCertified, double? Bound)[] Run(
        IReadOnlyList<(Instance Instance, SolveResult Result)> solved) =>
        RunOnText([.. solved.Select(one =>
            (InstanceFile.ToJson(one.Instance), ResultFile.ToJson(one.Instance, one.Result)))]).Verdicts;

    public static (int ExitCode, (bool IsCertified, double? Bound)[] Verdicts) RunOnText(
        IReadOnlyList<(string Instance, string Result)> files, params string[] options)
    {
        var script = Repository.PathOf("tools", "check_proof.py");
        var start = new ProcessStartInfo(RequiredTool.Find("python3"), [script, .. options]);
        var folder = Directory.CreateTempSubdirectory("geocape-test-");
        try
        {
            foreach (var (index, (instance, result)) in files.Index())
            {
                File.WriteAllText(Path.Combine(folder.FullName, $"{index}.json"), instance);
                File.WriteAllText(Path.Combine(folder.FullName, $"{index}.result.json"), result);
                start.ArgumentList.Add($"{index}.json");
                start.ArgumentList.Add($"{index}.result.json");
            }

            (start.WorkingDirectory, start.RedirectStandardOutput) = (folder.FullName, true);
            using var python = Process.Start(start);
            var lines = python.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
            python.WaitForExit();
            Assert.Equal(files.Count, lines.Length);
            return (python.ExitCode, [.. lines.Select(line => line.Split(' ')).Select(words => (
                words[0] == "certified",
                words[0] == "invalid" ? (double?)null : double.Parse(words[1], CultureInfo.InvariantCulture)))]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
