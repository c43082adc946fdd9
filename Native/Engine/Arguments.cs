using System.Runtime.InteropServices;
using Cusp.Foundation;

namespace Cusp.Native;

/// <summary>Checks what C callers pass, and gives it managed form.</summary>
internal static unsafe class Arguments
{
    private const int LargestStruct = 4096;

    /// <summary>The sizes in earlier releases of the structs that have grown since.</summary>
    private static readonly (Type Struct, long Size)[] EarlierSizes =
    [
        (typeof(CuspField), 48),
        (typeof(CuspBoundary), 64),
        (typeof(CuspOptions), 96),
        (typeof(CuspReport), 168),
        (typeof(CuspRegionReport), 64),
    ];

    public static T* Required<T>(T* pointer, string name)
        where T : unmanaged => pointer != null ? pointer : throw new CuspException($"{name} is null.");

    public static string Text(byte* text, string name) => OptionalText(Required(text, name))!;

    public static string? OptionalText(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    public static string[] Texts(byte** texts, string name, long count) =>
        [
            .. Items((nint*)texts, name, Count(count, $"the count of {name}", most: Limits.Count))
                .ToArray()
                .Select((text, index) => Text((byte*)text, $"{name}[{index}]")),
        ];

    public static int Count(long count, string name, int least = 0, int most = int.MaxValue) =>
        count >= least && count <= most
            ? (int)count
            : throw new CuspException($"{name} is {count}. It must be from {least} to {most}.");

    public static int Dimension(long dimension) => Count(dimension, "the dimension", 1, Limits.Dimension);

    /// <summary>The caller's array of count by width items, which may be null only if that is none.</summary>
    public static Span<T> Items<T>(T* items, string name, long count, int width = 1)
        where T : unmanaged
    {
        int length = Count(count, $"the count of {name}", most: Array.MaxLength / Math.Max(width, 1)) * width;
        return length == 0 ? default : new Span<T>(Required(items, name), length);
    }

    /// <summary>Like <see cref="Items"/>, but empty for null.</summary>
    public static Span<T> OptionalItems<T>(T* items, string name, long count, int width = 1)
        where T : unmanaged => items == null ? default : Items(items, name, count, width);

    public static double[] Points(CuspCloud cloud, string name, int dimension) =>
        cloud.Dimension == dimension
            ? Items(cloud.Points, $"the points of {name}", cloud.Count, dimension).ToArray()
            : throw new CuspException(
                $"the points of {name} have {cloud.Dimension} coordinates, but the geometry's have {dimension}."
            );

    /// <summary>The number of nodes along each axis of a grid, and in all.</summary>
    public static (int[] Counts, int Total) GridShape(long* counts, long dimension)
    {
        int[] shape =
        [
            .. Items(counts, "counts", Dimension(dimension))
                .ToArray()
                .Select(count => Count(count, "the number of nodes along an axis")),
        ];
        return (
            shape,
            shape.Aggregate(1, (total, count) => Count((long)total * count, "the number of nodes of the grid"))
        );
    }

    /// <summary>
    /// A struct that begins with its size. The members that an older header's lacks are zero, and a newer header's
    /// larger one will do if its new members are unused.
    /// </summary>
    public static T Struct<T>(T* pointer, string name)
        where T : unmanaged
    {
        var given = new ReadOnlySpan<byte>(pointer, SizeOf(pointer, name));
        int known = Math.Min(given.Length, sizeof(T));
        T value = default;
        given[..known].CopyTo(new Span<byte>(&value, known));
        return given[known..].ContainsAnyExcept((byte)0)
            ? throw new CuspException(
                $"{name} sets members that this version of the library lacks. "
                    + "Install the version that your cusp.h came with."
            )
            : value;
    }

    /// <summary>Like <see cref="Struct"/>, with all members zero for null.</summary>
    public static T OptionalStruct<T>(T* pointer, string name)
        where T : unmanaged => pointer == null ? default : Struct(pointer, name);

    /// <summary>An array of structs, which the size of its first spaces.</summary>
    public static T[] Structs<T>(T* first, string name, long count)
        where T : unmanaged
    {
        var structs = new T[Count(count, $"the count of {name}", most: Limits.Count)];
        for (long index = 0; index < structs.Length; index++)
        {
            structs[index] = Struct((T*)((byte*)first + index * SizeOf(first, name)), $"{name}[{index}]");
        }

        return structs;
    }

    /// <summary>Fills in as much of the caller's struct as both sides know, keeping its size.</summary>
    public static void Fill<T>(T* pointer, string name, T value)
        where T : unmanaged
    {
        int size = SizeOf(pointer, name),
            known = Math.Min(size, sizeof(T));
        *(long*)&value = size;
        new ReadOnlySpan<byte>(&value, known).CopyTo(new Span<byte>(pointer, known));
    }

    private static int SizeOf<T>(T* pointer, string name)
        where T : unmanaged
    {
        long size = *(long*)Required(pointer, name);
        return (size >= sizeof(T) && size <= LargestStruct) || EarlierSizes.Contains((typeof(T), size))
            ? (int)size
            : throw new CuspException($"{name}.size is {size}. Set it to the size of the struct, {sizeof(T)}.");
    }
}
