using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GeoCape.Solvers.Mip.Native.Child;

/// <summary>The child process: solves what comes in on standard input, until that ends.</summary>
internal static class ChildProgram
{
    private static void Main()
    {
        // Ctrl-C reaches the whole process group, and what follows from it is the parent's decision.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => context.Cancel = true);
        using var output = new BinaryWriter(new BufferedStream(PrivateOutput.Take(), 1 << 16));
        output.Write((byte)0);
        using var jobs = new BlockingCollection<Job>();
        new Thread(() => Listen(jobs, output)) { IsBackground = true }.Start();
        while (true)
        {
            Run(jobs.Take());
        }
    }

    private static void Listen(BlockingCollection<Job> jobs, BinaryWriter output)
    {
        try
        {
            using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput(), 1 << 16));
            Job? latest = null;
            while (true)
            {
                if ((Command)input.ReadByte() == Command.Stop)
                {
                    latest?.Stop();
                }
                else
                {
                    jobs.Add(latest = new Job(Wire.ReadRequest(input), output));
                }
            }
        }
        catch (IOException)
        {
            // The parent is gone. An orderly exit would run native destructors under a running solver.
            Process.GetCurrentProcess().Kill();
        }
    }

    private static void Run(Job job)
    {
        try
        {
            job.End(job.Request.Engine == NativeEngine.Highs ? HighsEngine.Solve(job) : CpSatEngine.Solve(job));
        }
        catch (Exception failure)
        {
            job.Fail(failure.GetBaseException().Message.ReplaceLineEndings(" "));
        }
    }
}
