using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Mip.Native;

/// <summary>
/// Runs this assembly's entry point with the host program's dependency list and runtime settings, so that the
/// child finds the same libraries as the host, whatever program that is.
/// </summary>
internal static class ChildLaunch
{
    private const string DepsSuffix = ".deps.json";

    /// <exception cref="SolverCrashException">The host is not a framework-dependent program.</exception>
    public static ProcessStartInfo Describe()
    {
        // The runtime lies in DOTNET/shared/Microsoft.NETCore.App/VERSION.
        var muxer = Path.GetFullPath(Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..",
            OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        var deps = (AppContext.GetData("APP_CONTEXT_DEPS_FILES") as string ?? "").Split(';')[0];
        var config = deps.EndsWith(DepsSuffix, StringComparison.Ordinal)
            ? deps[..^DepsSuffix.Length] + ".runtimeconfig.json"
            : "";
        var assembly = typeof(ChildLaunch).Assembly.Location;
        if (!File.Exists(muxer) || !File.Exists(config) || !File.Exists(assembly))
        {
            throw new SolverCrashException(
                "the native solvers need a framework-dependent program; "
                + "publish it neither self-contained nor as a single file");
        }

        return new ProcessStartInfo(muxer, ["exec", "--depsfile", deps, "--runtimeconfig", config, assembly])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
            Environment =
            {
                ["DOTNET_gcServer"] = "0",
                ["DOTNET_gcConcurrent"] = "0",
                ["DOTNET_GCgen0size"] = "400000",
                ["DOTNET_TieredPGO"] = "0",
                ["DOTNET_STARTUP_HOOKS"] = "",

                // A killed process would leave its diagnostic sockets behind in the temporary folder.
                ["DOTNET_EnableDiagnostics"] = "0",
            },
        };
    }
}
