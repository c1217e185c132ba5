using System.Diagnostics;
using System.Globalization;
using GeoCape.Core.Formats;
using GeoCape.Core.Model;
using GeoCape.Core.Results;
using GeoCape.Testing;

namespace GeoCape.Solvers.Tests.Proofs;

/// <summary>Runs tools/check_proof.py on saved files.</summary>
internal static class SecondChecker
{
    /// <returns>For each result, the bound that it proved, which is null for an invalid one.</returns>
    public static (bool IsCertified, double? Bound)[] Run(IReadOnlyList<(Instance Instance, SolveResult Result)> solved)
    {
        var start = new ProcessStartInfo(RequiredTool.Find("python3"), [Repository.PathOf("tools", "check_proof.py")]);
        var folder = Directory.CreateTempSubdirectory("geocape-test-");
        try
        {
            foreach (var (index, (instance, result)) in solved.Index())
            {
                InstanceFile.Write(Path.Combine(folder.FullName, $"{index}.json"), instance);
                ResultFile.Write(Path.Combine(folder.FullName, $"{index}.result.json"), instance, result);
                start.ArgumentList.Add($"{index}.json");
                start.ArgumentList.Add($"{index}.result.json");
            }

            (start.WorkingDirectory, start.RedirectStandardOutput) = (folder.FullName, true);
            using var python = Process.Start(start);
            var lines = python.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(solved.Count, lines.Length);
            return [.. lines.Select(line => line.Split(' ')).Select(words => (
                words[0] == "certified",
                words[0] == "invalid" ? (double?)null : double.Parse(words[1], CultureInfo.InvariantCulture)))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
