using System.Numerics;
using Cusp.Geometries;
using Cusp.Geometries.Primitives;
using Cusp.Problems;

namespace Cusp.Solving.Surveying;

/// <summary>Works out, for each vertex of a 2D problem, the wedges that meet there and how singular u can be.</summary>
internal static class CornerFinder
{
    /// <summary>One corner for each vertex of the geometry, in the same order; none in other dimensions.</summary>
    public static Corner[] Find(Setup setup)
    {
        Complex[] vertices = setup.Geometry.Vertices;
        ILookup<int, Ray> rays = setup
            .Geometry.Curves.Where(curve => curve.StartVertex >= 0)
            .SelectMany(curve =>
                new (int Vertex, Ray Ray)[]
                {
                    (curve.StartVertex, Leave(setup, curve, true)),
                    (curve.EndVertex, Leave(setup, curve, false)),
                }
            )
            .ToLookup(end => end.Vertex, end => end.Ray);
        Corner At(Complex position, int vertex)
        {
            IEnumerable<Ray> AtImage(Vector3D shift) =>
                Enumerable
                    .Range(0, vertices.Length)
                    .Where(other =>
                        (vertices[other] - position - shift.InPlane()).Length() <= setup.Extensions.Periodic!.Tolerance
                    )
                    .SelectMany(other => rays[other]);
            Fan[] fans = Fan.Between(Ray.Around(setup, position.InSpace(), rays[vertex], AtImage));
            bool isTip = setup.Extensions.IsAxisymmetric && AxisymmetricSetup.IsOnAxis(setup.Geometry, position.Real);
            double[] place = [position.Real, position.Imaginary];
            Array.ForEach(fans, fan => fan.RequireElectrodesApart(setup, place));
            return new Corner(
                position,
                [.. fans.SelectMany(fan => isTip ? fan.ExponentsAtTip() : fan.Exponents).Order()],
                fans.Any(fan => fan.DataJumps)
            )
            {
                IsTip = isTip,
                Spirals = [.. fans.SelectMany(fan => fan.Spirals)],
                Steps = [.. Fan.StepsOf(fans, place)],
            };
        }

        return [.. vertices.Select(At)];
    }

    private static Ray Leave(Setup setup, PlaneCurve curve, bool fromStart)
    {
        double Along(double share) => fromStart ? share * curve.Measure : curve.Measure - share * curve.Measure;
        CurvePoint end = curve.At(Along(0));
        double angle = (fromStart ? end.Tangent : -end.Tangent).Phase,
            chord = (curve.At(Along(1e-3)).Position - end.Position).Phase;
        SurfacePoints near = curve.Points([Along(1e-7), Along(2e-7), Along(0.5)], new double[3]);
        return Ray.Of(setup, curve, near, (angle, chord), leftIsMinus: fromStart, (Vector3D.Axis(0), Vector3D.Axis(1)));
    }
}
