using System.Runtime.InteropServices;

namespace GeoCape.Readers.NetCdf.Files;

/// <summary>The few calls of Unidata's C library that are needed. Each gives 0 or an error's code.</summary>
internal static unsafe partial class LibNetCdf
{
    public const string Library = "netcdf";

    /// <summary>Names the library's file, where it is not on the system's path.</summary>
    public const string Variable = "GEOCAPE_NETCDF";

    /// <summary>Stands for a variable where a group's own attributes are meant.</summary>
    public const int Global = -1;

    [LibraryImport(Library, EntryPoint = "nc_open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int mode, out int file);

    [LibraryImport(Library, EntryPoint = "nc_inq_grps")]
    public static partial int Groups(int group, out int count, [Out] int[]? ids);

    [LibraryImport(Library, EntryPoint = "nc_inq_grpname")]
    public static partial int GroupName(int group, [Out] byte[] name);

    [LibraryImport(Library, EntryPoint = "nc_inq_nvars")]
    public static partial int VariableCount(int group, out int count);

    [LibraryImport(Library, EntryPoint = "nc_inq_var")]
    public static partial int Describe(
        int group, int variable, [Out] byte[] name, out int type, out int rank, [Out] int[] dimensions, int* unused);

    [LibraryImport(Library, EntryPoint = "nc_inq_var_chunking")]
    public static partial int Chunking(int group, int variable, out int storage, [Out] nuint[] sizes);

    [LibraryImport(Library, EntryPoint = "nc_inq_dim")]
    public static partial int Dimension(int group, int dimension, [Out] byte[] name, out nuint length);

    [LibraryImport(Library, EntryPoint = "nc_inq_varnatts")]
    public static partial int AttributeCount(int group, int variable, out int count);

    [LibraryImport(Library, EntryPoint = "nc_inq_attname")]
    public static partial int AttributeName(int group, int variable, int attribute, [Out] byte[] name);

    [LibraryImport(Library, EntryPoint = "nc_inq_att")]
    public static partial int AttributeType(int group, int variable, byte[] name, out int type, out nuint length);

    [LibraryImport(Library, EntryPoint = "nc_get_att_text")]
    public static partial int AttributeText(int group, int variable, byte[] name, [Out] byte[] text);

    [LibraryImport(Library, EntryPoint = "nc_get_att_string")]
    public static partial int AttributeStrings(int group, int variable, byte[] name, [Out] nint[] strings);

    [LibraryImport(Library, EntryPoint = "nc_get_att_double")]
    public static partial int AttributeNumbers(int group, int variable, byte[] name, [Out] double[] numbers);

    [LibraryImport(Library, EntryPoint = "nc_get_vara_double")]
    public static partial int Block(int group, int variable, nuint[] corner, nuint[] size, [Out] double[] values);

    [LibraryImport(Library, EntryPoint = "nc_strerror")]
    public static partial nint ErrorMessage(int error);
}
