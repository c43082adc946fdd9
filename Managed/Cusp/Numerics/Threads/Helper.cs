namespace Cusp.Numerics;

/// <summary>
/// One of the library's own threads, shared by all solves in the process. The runtime's thread pool is avoided because
/// it hangs in a forked child.
/// </summary>
internal sealed class Helper
{
    // Smaller than a host thread's stack. In a forked child the C library hands the stacks of vanished threads to new
    // ones that fit, and the runtime still keeps its records of the old threads in them.
    private const int StackBytes = 1 << 20;

    private static readonly Lock Hiring = new();
    private static volatile Helper[] all = [];

    private readonly object bell = new();
    private Job? job;
    private volatile int ownPart;
    private volatile bool asleep;

    /// <summary>Hands a job to as many as <paramref name="wanted"/> idle helpers.</summary>
    public static void Offer(Job job, int wanted)
    {
        if (all.Length < wanted)
        {
            Hire(wanted);
        }

        int taken = 0;
        foreach (Helper helper in all)
        {
            if (taken < wanted && helper.TryAssign(job, taken + 1))
            {
                taken++;
            }
        }
    }

    /// <summary>
    /// Waits until idle helpers are asleep. Call it before returning to a host that may fork: a garbage collection in
    /// the child would wait for ever for a thread that was running managed code at the fork.
    /// </summary>
    public static void Settle()
    {
        foreach (Helper helper in all)
        {
            while (!helper.asleep && Volatile.Read(ref helper.job) is not { IsDone: false } && !HostProcess.IsForkedChild)
            {
                Thread.Yield();
            }
        }
    }

    private static void Hire(int wanted)
    {
        lock (Hiring)
        {
            try
            {
                while (all.Length < wanted)
                {
                    var helper = new Helper();
                    new Thread(helper.Serve, StackBytes) { IsBackground = true, Name = "cusp worker" }.UnsafeStart();
                    all = [.. all, helper];
                }
            }
            catch (Exception fault) when (fault is OutOfMemoryException or ThreadStartException)
            {
                // The system allows no more threads; callers run the parts themselves.
            }
        }
    }

    private bool TryAssign(Job next, int part)
    {
        Job? last = Volatile.Read(ref job);
        if (last is { IsDone: false })
        {
            return false;
        }

        ownPart = part;
        if (Interlocked.CompareExchange(ref job, next, last) != last)
        {
            return false;
        }

        if (asleep)
        {
            lock (bell)
            {
                asleep = false;
                Monitor.Pulse(bell);
            }
        }

        return true;
    }

    private void Serve()
    {
        HostProcess.MaskFloatingPointTraps();
        for (Job? served = null; ;)
        {
            if (!Job.SpinUntil((Helper: this, Served: served), static state => Volatile.Read(ref state.Helper.job) != state.Served))
            {
                Sleep(served);
            }

            served = Volatile.Read(ref job)!;
            served.Work(ownPart);
        }
    }

    private void Sleep(Job? served)
    {
        lock (bell)
        {
            while (true)
            {
                asleep = true;
                Interlocked.MemoryBarrier();
                if (Volatile.Read(ref job) != served)
                {
                    asleep = false;
                    return;
                }

                Monitor.Wait(bell);
            }
        }
    }
}
