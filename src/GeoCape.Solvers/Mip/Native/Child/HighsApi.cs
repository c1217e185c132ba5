using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>The part of HiGHS' C API that is used, from the library that OR-Tools bundles.</summary>
internal static unsafe partial class HighsApi
{
    public const int Ok = 0;
    public const int Error = -1;
    public const int RowWise = 2;
    public const int Minimise = 1;
    public const int FeasibleSolution = 2;

    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(
        typeof(HighsApi).Assembly,
        (name, assembly, paths) => name == Library ? NativeLibrary.Load(FileName, assembly, paths) : 0);

    public enum Callback
    {
        SimplexInterrupt = 1,
        IpmInterrupt = 2,
        ImprovingSolution = 4,
        MipInterrupt = 6,
    }

    public enum ModelStatus
    {
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        ObjectiveBound = 11,
        ObjectiveTarget = 12,
        TimeLimit = 13,
        IterationLimit = 14,
        Unknown = 15,
        SolutionLimit = 16,
        Interrupted = 17,
    }

    private static string FileName =>
        OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassMip(
        nint highs, int columns, int rows, int terms, int format, int sense, double offset,
        ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values,
        ReadOnlySpan<int> integrality);

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(
        nint highs, ReadOnlySpan<double> values, nint rows, nint duals, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        nint highs, delegate* unmanaged<Callback, nint, nint, int*, nint, void> callback, nint state);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, Callback kind);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem")]
    public static partial double* CallbackItem(nint data, ReadOnlySpan<byte> name);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial ModelStatus GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(nint highs, Span<double> values, nint duals, nint rows, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getInt64InfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out long value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out double value);
}
