using System.Runtime.InteropServices;
using Cusp.Numerics;
using static Cusp.Native.Arguments;

namespace Cusp.Native;

/// <summary>The functions that make, read and end a cusp_matrix.</summary>
internal static unsafe class MatrixExports
{
    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_matrix")]
    public static Status OfTerminals(nint problem, long count, byte** terminals, CuspOptions* options, nint* matrix) =>
        Create(matrix, () =>
            SolveExport.Run(problem, options, (target, settings) =>
                Solver.Matrix(
                    target,
                    new Ranks(settings.Communicator).Guard(() => Texts(terminals, "terminals", count)),
                    settings
                )
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_effective")]
    public static Status OfCell(nint problem, CuspOptions* options, nint* matrix) =>
        Create(matrix, () => SolveExport.Run(problem, options, Solver.Effective));

    [UnmanagedCallersOnly(EntryPoint = "cusp_matrix_describe")]
    public static Status Describe(nint matrix, CuspMatrixReport* report) =>
        Export.Run(() =>
        {
            var owned = Handles.Get<OwnedMatrix>(matrix);
            Fill(report, "report", owned.Arena.Once("report", arena => Describe(owned.Matrix, arena)));
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_matrix_destroy")]
    public static Status Destroy(nint matrix) => Export.Run(() => Handles.Destroy<OwnedMatrix>(matrix));

    private static Status Create(nint* handle, Func<ResponseMatrix> solve) =>
        Export.Run(() =>
        {
            Handles.Create(handle, () => new OwnedMatrix(solve()));
            if (Handles.Get<OwnedMatrix>(*handle).Matrix is { Converged: false } matrix)
            {
                throw new StatusException(Status.NotConverged, matrix.Message);
            }
        });

    private static CuspMatrixReport Describe(ResponseMatrix matrix, Arena arena) =>
        new()
        {
            Count = matrix.Names.Count,
            Names = arena.Texts(matrix.Names),
            Values = arena.Numbers(matrix.Values.SelectMany(row => row)),
            Errors = arena.Numbers(matrix.Errors.SelectMany(row => row)),
            Reason = (long)matrix.Reason,
            Message = arena.Text(matrix.Message),
            Notes = arena.Text(string.Join('\n', matrix.Notes)),
            Seconds = matrix.Seconds,
            Json = arena.Text(matrix.ToJson()),
            Text = arena.Text(matrix.ToText()),
        };
}
