using System.Runtime.InteropServices;
using Cusp.Problems;
using static Cusp.Native.Arguments;
using static Cusp.Native.Callbacks;

namespace Cusp.Native;

/// <summary>The cusp_problem functions that state a problem.</summary>
internal static unsafe class ProblemExports
{
    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_create")]
    public static Status Create(nint geometry, nint* problem) =>
        Export.Run(() =>
            Handles.Create(problem, () =>
                new OwnedProblem(new Problem(Handles.Get<OwnedGeometry>(geometry).Geometry), new SolverOptions())
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_load")]
    public static Status Load(byte* path, nint* problem) => Export.Run(() => Handles.Create(problem, () =>
            {
                ProblemFile file = ProblemFile.Load(Text(path, "path"));
                return new OwnedProblem(file.Problem, file.Options);
            }));

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_geometry")]
    public static Status GetGeometry(nint problem, nint* geometry) =>
        GeometryExports.Create(geometry, () => Get(problem).Geometry);

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_constant")]
    public static Status Constant(nint problem, byte* name, double value) =>
        Export.Run(() => Get(problem).Constant(Text(name, "name"), value));

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_region")]
    public static Status Region(nint problem, byte* name, CuspRegion* pointer) =>
        Export.Run(() =>
        {
            Problem target = Get(problem);
            string region = Text(name, "name"),
                where = $" in region \"{region}\"";
            CuspRegion data = Struct(pointer, "region");
            target.Region(
                region,
                ToField(data.Beta, "beta" + where),
                ToField(data.Alpha, "alpha" + where),
                ToField(data.F, "f" + where),
                ToField(data.Exact, "exact" + where),
                Point(data.At, target)
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_hole")]
    public static Status Hole(nint problem, byte* name, double* at) =>
        Export.Run(() => Get(problem).Hole(Text(name, "name"), Point(at, Get(problem))));

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_interface")]
    public static Status Interface(nint problem, byte* minus, byte* plus, CuspInterface* pointer) =>
        Export.Run(() =>
        {
            Problem target = Get(problem);
            string first = Text(minus, "minus"),
                second = Text(plus, "plus"),
                where = $" between \"{first}\" and \"{second}\"";
            CuspInterface data = Struct(pointer, "conditions");
            target.Interface(
                first,
                second,
                ToField(data.Jump, "jump" + where),
                ToField(data.FluxJump, "flux_jump" + where),
                ToField(data.Conductance, "conductance" + where)
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_boundary")]
    public static Status Boundary(nint problem, byte* name, CuspBoundary* pointer) =>
        Export.Run(() =>
        {
            Problem target = Get(problem);
            string part = Text(name, "name"),
                where = $" on boundary \"{part}\"";
            CuspBoundary data = Struct(pointer, "condition");
            Robin? robin = (
                ToField(data.RobinA, "robin_a" + where),
                ToField(data.RobinB, "robin_b" + where),
                ToField(data.RobinG, "robin_g" + where)
            ) switch
            {
                (null, null, null) => null,
                (Field a, Field b, var g) => new Robin(a, b, g),
                _ => throw new CuspException($"the condition a u + b du/dn = g{where} needs both a and b."),
            };
            (Field, Field?)? convection = (
                ToField(data.ConvectionH, "convection_h" + where),
                ToField(data.ConvectionAmbient, "convection_ambient" + where)
            ) switch
            {
                (null, null) => null,
                (Field h, var ambient) => (h, ambient),
                _ => throw new CuspException($"the condition beta du/dn = h (ambient - u){where} needs h."),
            };
            target.Add(
                new BoundaryEntry(part, null)
                {
                    Dirichlet = ToField(data.Dirichlet, "dirichlet" + where),
                    Neumann = ToField(data.Neumann, "neumann" + where),
                    Flux = ToField(data.Flux, "flux" + where),
                    Robin = robin,
                    Convection = convection,
                    TotalFlux = ToField(data.TotalFlux, "total_flux" + where),
                    Conductance = ToField(data.Conductance, "conductance" + where),
                    Open = ToField(data.Open, "open" + where),
                    Where = ToField(data.Where, "where" + where),
                }
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_source")]
    public static Status Source(nint problem, CuspSource* pointer) =>
        Export.Run(() =>
        {
            Problem target = Get(problem);
            CuspSource data = Struct(pointer, "source");
            target.Source(
                Point(Required(data.At, "source.at"), target)!,
                ToField(data.Strength, "the strength of a source"),
                Point(data.Dipole, target)
            );
        });

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_periodic")]
    public static Status Periodic(nint problem, byte* axes, double* gradient) =>
        Export.Run(() =>
            Get(problem)
                .Periodic(Text(axes, "axes").Split(',', StringSplitOptions.TrimEntries), Point(gradient, Get(problem)))
        );

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_axisymmetric")]
    public static Status Axisymmetric(nint problem) => Export.Run(() => Get(problem).Axisymmetric());

    [UnmanagedCallersOnly(EntryPoint = "cusp_problem_destroy")]
    public static Status Destroy(nint problem) => Export.Run(() => Handles.Destroy<OwnedProblem>(problem));

    private static Problem Get(nint problem) => Handles.Get<OwnedProblem>(problem).Problem;

    private static double[]? Point(double* at, Problem problem) =>
        at == null ? null : Items(at, "at", problem.Geometry.Dimension).ToArray();
}
