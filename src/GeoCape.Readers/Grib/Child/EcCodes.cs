using System.Runtime.InteropServices;

namespace GeoCape.Readers.Grib.Child;

/// <summary>
/// The few calls of ecCodes' C API that are needed. Each that gives an int gives 0 or an error's code.
/// </summary>
internal static unsafe partial class EcCodes
{
    /// <summary>Names the library's file, where it is not on the system's path.</summary>
    public const string Variable = "GEOCAPE_ECCODES";

    public const string Library = "eccodes";

    public static string Describe(int error) =>
        error == 0 ? "" : Marshal.PtrToStringUTF8(ErrorMessage(error)) ?? "error";

    [LibraryImport(Library, EntryPoint = "codes_handle_new_from_message_copy")]
    public static partial nint Open(nint context, byte[] message, nuint length);

    [LibraryImport(Library, EntryPoint = "codes_handle_delete")]
    public static partial int Close(nint handle);

    [LibraryImport(Library, EntryPoint = "codes_get_long", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetLong(nint handle, string key, CLong* value);

    [LibraryImport(Library, EntryPoint = "codes_get_string", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetString(nint handle, string key, byte* text, ref nuint length);

    [LibraryImport(Library, EntryPoint = "codes_get_size", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetSize(nint handle, string key, out nuint count);

    [LibraryImport(Library, EntryPoint = "codes_get_double_array", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetDoubles(nint handle, string key, [Out] double[] values, ref nuint count);

    [LibraryImport(Library, EntryPoint = "codes_get_error_message")]
    private static partial nint ErrorMessage(int error);
}
