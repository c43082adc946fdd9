using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Cusp.Numerics;

/// <summary>What the process we are a guest in allows our threads.</summary>
internal static unsafe partial class HostProcess
{
    /// <summary>The processors this thread may run on now; the runtime's own count is fixed at its start.</summary>
    public static int Processors()
    {
        const int Words = 64;
        ulong* mask = stackalloc ulong[Words];
        if (!OperatingSystem.IsLinux() || GetAffinity(0, Words * sizeof(ulong), mask) != 0)
        {
            return Environment.ProcessorCount;
        }

        int allowed = 0;
        for (int word = 0; word < Words; word++)
        {
            allowed += BitOperations.PopCount(mask[word]);
        }

        return Math.Clamp(allowed, 1, Environment.ProcessorCount);
    }

    /// <summary>The first entry of OMP_NUM_THREADS, which may list one for each level of nesting.</summary>
    public static int OpenMpLimit()
    {
        string? first = Environment.GetEnvironmentVariable("OMP_NUM_THREADS")?.Split(',')[0];
        return int.TryParse(first, CultureInfo.InvariantCulture, out int limit) && limit > 0 ? limit : int.MaxValue;
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nuint bytes, ulong* mask);
}
