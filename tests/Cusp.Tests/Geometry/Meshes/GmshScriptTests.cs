using Cusp.Cli;

namespace Cusp.Tests.Meshes;

/// <summary>Meshes that the gmsh program makes, of shapes whose sizes are known. They are skipped without it.</summary>
internal sealed class GmshScriptTests
{
    private const string Kernel = "SetFactory(\"OpenCASCADE\");\n";

    // Prisms and hexahedra from a half-recombined base, then tetrahedra, which meet the hexahedra through pyramids.
    private const string EveryShape =
        Kernel
        + """
            Disk(1) = {0, 0, 0, 1}; Rectangle(2) = {-0.4, -0.4, 0, 0.8, 0.8}; BooleanFragments{Surface{1, 2}; Delete;}{}
            Transfinite Surface{2}; Recombine Surface{2}; Mesh.MeshSizeMin = 0.6; Mesh.MeshSizeMax = 0.6;
            Extrude{0, 0, 1}{Surface{:}; Layers{1}; Recombine;}
            Extrude{0, 0, -1}{Surface{2};}
            Physical Volume("all") = Volume{:};

            """;

    [TestCase(1, 0)]
    [TestCase(2, 1)]
    [TestCase(3, 0)]
    public void CellsOfEveryShapeAndOrderGiveTheSameSolid(int order, int incomplete)
    {
        byte[] bytes = Mesh($"{EveryShape}Mesh.ElementOrder = {order}; Mesh.SecondOrderIncomplete = {incomplete};\n");
        Geometry smooth = GeometryFile.Read(bytes, "a.geo", null),
            literal = GeometryFile.Read(bytes, "a.geo", new GeometryOptions { Smooth = false });
        Assert.That(smooth.Mesh!.BlocksOf(3).Select(block => block.Type.Shape).Distinct().Count(), Is.EqualTo(4));
        Assert.That(smooth.Notes[^1], Does.Contain("7 planes, 1 cylinder."));
        Assert.That(SurfaceTests.Volume(smooth), Is.EqualTo(Math.PI + 0.64).Within(1e-6));

        // Nodes in a wrong order would fold a facet over, which adds to the area.
        double error = order == 1 ? 0.5 : 3e-3;
        Assert.That(literal.Pieces[0].Measure, Is.EqualTo(Math.PI + 0.64).Within(error));
        Assert.That(literal.Faces.Sum(face => face.Measure), Is.EqualTo(4 * Math.PI + 3.2).Within(error));
    }

    /// <summary>MSH 2.2 names only tagged curves, and the inclusion's is not one.</summary>
    [Test]
    public void AnUntaggedOctagonIsToldFromACircle([Values] bool isRound, [Values] bool comesFirst)
    {
        const string Square = "Rectangle(1) = {-1, -1, 0, 2, 2};\n",
            Disc = "Disk(2) = {0, 0, 0, 0.5};\n",
            Octagon =
                """
                    p = newp; c = newc;
                    For i In {0:7}
                      Point(p + i) = {Cos(i * Pi / 4) / 2, Sin(i * Pi / 4) / 2, 0};
                    EndFor
                    For i In {0:7}
                      Line(c + i) = {p + i, p + (i + 1) % 8};
                    EndFor
                    Curve Loop(50) = {c:c + 7}; Plane Surface(2) = {50};

                    """;
        string inclusion = isRound ? Disc : Octagon;
        byte[] bytes = Mesh(
            Kernel
                + (comesFirst ? inclusion + Square : Square + inclusion)
                + """
                BooleanFragments{Surface{1, 2}; Delete;}{}
                Physical Surface("in") = {2}; Physical Surface("out") = {3};
                Physical Curve("rim") = Abs(CombinedBoundary{Surface{:};}); Mesh.MeshSizeMin = 0.45;
                Mesh.MeshSizeMax = 0.45; Mesh.MshFileVersion = 2.2;

                """
        );
        var points = GeometryFile
            .Read(bytes, "a.geo", null)
            .Faces.Where(face => !face.IsBoundary)
            .Select(face => face.Quadrature(8))
            .ToArray();
        Assert.That(
            points.Sum(at => at.Weights.Sum()),
            Is.EqualTo(isRound ? Math.PI : 8 * Math.Sin(Math.PI / 8)).Within(1e-9)
        );
        Assert.That(points.SelectMany(at => at.Uncertainties), Is.All.LessThan(1e-9));
    }

    [Test]
    public void AThinWireWhoseTrianglesWrapFarRoundItIsStillACylinder()
    {
        Geometry geometry = GeometryFile.Read(
            Mesh(
                Kernel
                    + """
                    Box(1) = {-1, -1, -1, 2, 2, 2}; Cylinder(2) = {0, -0.1, -0.7, 0.2, 0.3, 1.4, 0.12};
                    BooleanFragments{Volume{1, 2}; Delete;}{}

                    """
            ),
            "a.geo",
            null
        );
        Assert.That(
            new GeometrySummary(geometry).Interfaces.Single().Measure,
            Is.EqualTo(Math.Tau * 0.12 * (Math.Sqrt(2.09) + 0.12)).Within(1e-6)
        );
        SurfaceTests.AssertSidesAreLocated(geometry);
    }

    [Test]
    public void ASphereInACubeIsSolvedOnTheRoundSphere()
    {
        Geometry geometry = GeometryFile.Read(
            Mesh(
                Kernel
                    + """
                    Box(1) = {-1, -1, -1, 2, 2, 2}; Sphere(2) = {0, 0, 0, 0.5};
                    BooleanFragments{Volume{1, 2}; Delete;}{}
                    Physical Volume("ball") = {2}; Physical Volume("air") = {3}; Mesh.MeshSizeMax = 0.3;

                    """
            ),
            "a.geo",
            null
        );
        const string Outer = "x*(0.09375/(x^2 + y^2 + z^2)^1.5 - 1)";
        Problem problem = new Problem(geometry)
            .Region("ball", beta: 10)
            .Region("air", beta: 1)
            .Boundary("*", dirichlet: Outer);
        Solution solution = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-3 });
        Assert.That(
            solution.Values([0.3, 0.3, 0.26, 0.7, 0, 0]),
            Is.EqualTo(new[] { -0.075, 0.09375 / 0.49 - 0.7 }).Within(1e-3)
        );
    }

    [Test]
    public void SurfacesAloneTakeTheirRegionsAndHolesFromTheModel()
    {
        // Gmsh meshes no volumes unless they are visible.
        Geometry geometry = GeometryFile.Read(
            Mesh(
                Kernel
                    + """
                    Sphere(1) = {0, 0, 0, 3}; Sphere(2) = {0, 0, 0, 2}; Sphere(3) = {0, 0, 0, 1};
                    BooleanFragments{Volume{:}; Delete;}{}
                    Physical Volume("outer") = {4}; Physical Volume("inner") = {5};
                    Physical Surface("walls") = Surface{:};
                    Hide{Volume{:};} Mesh.MeshOnlyVisible = 1;

                    """
            ),
            "a.geo",
            null
        );
        Assert.That(geometry.Mesh!.CellDimension, Is.EqualTo(2));
        Assert.That(geometry.Pieces.Select(piece => piece.Names[0]), Is.EqualTo(new[] { "outer", "inner" }));
        Assert.That(SurfaceTests.Volume(geometry), Is.EqualTo(26 * 4 * Math.PI / 3).Within(1e-4).Percent);
    }

    [Test]
    public void AnErrorInTheScriptIsPassedOn() =>
        Assert.That(
            Assert.Throws<CuspException>(() => Mesh("Point(1) = {0, 0, 0};\nLine(1) = {1, ;\n"))!.Message,
            Does.Contain("gmsh could not mesh").And.Contain("line 2")
        );

    [Test]
    public void AMissingProgramSaysWhatToInstall()
    {
        using var folder = new ScratchFolder();
        CuspException fault = Assert.Throws<CuspException>(() =>
            GmshProgram.Mesh(folder.Write("a.geo", EveryShape), folder.PathOf("absent"))
        )!;
        Assert.That(
            (fault.Kind, fault.Message.Contains("apt install gmsh")),
            Is.EqualTo((ErrorKind.Unavailable, true))
        );
    }

    private static byte[] Mesh(string script)
    {
        if (
            !(Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(place => File.Exists(Path.Combine(place, "gmsh")))
        )
        {
            Assert.Ignore("Skipped: gmsh is not installed.");
        }

        using var folder = new ScratchFolder();
        return GmshProgram.Mesh(folder.Write("a.geo", script));
    }
}
