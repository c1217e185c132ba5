using System.Reflection;
using System.Runtime.InteropServices;
using GeoCape.Readers.Grib.Child;
using GeoCape.Readers.NetCdf.Files;

namespace GeoCape.Readers;

/// <summary>The process that calls ecCodes or libnetcdf, which abort or crash on some damaged files.</summary>
internal static class ChildProgram
{
    private static void Main(string[] arguments)
    {
        using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
        using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput()));
        var isGrib = arguments is [EcCodes.Library];
        var isLoaded = isGrib
            ? TryLoad(EcCodes.Library, EcCodes.Variable, [0])
            : TryLoad(LibNetCdf.Library, LibNetCdf.Variable, [.. Enumerable.Range(13, 15).Reverse()]);
        output.Write(isLoaded);
        output.Flush();
        Action<int> answer =
            isGrib ? new DecoderProgram(input, output).Answer : new LibraryProgram(input, output).Answer;
        while (isLoaded && input.BaseStream.ReadByte() is >= 0 and var request)
        {
            answer(request);
            output.Flush();
        }
    }

    private static bool TryLoad(string library, string variable, int[] versions)
    {
        string[] names = Environment.GetEnvironmentVariable(variable) is [_, ..] chosen
            ? [chosen]
            :
            [
                .. versions.Select(version => $"lib{library}.so.{version}"), $"lib{library}.so", $"lib{library}.dylib",
                $"/opt/homebrew/lib/lib{library}.dylib", $"/usr/local/lib/lib{library}.dylib", $"{library}.dll",
            ];
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var handle))
            {
                NativeLibrary.SetDllImportResolver(
                    Assembly.GetExecutingAssembly(), (asked, _, _) => asked == library ? handle : 0);
                return true;
            }
        }

        return false;
    }
}
