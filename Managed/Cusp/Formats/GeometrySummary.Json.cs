using Cusp.Formats;

namespace Cusp;

public sealed partial class GeometrySummary
{
    /// <summary>The summary as a JSON object, which is what <c>cusp inspect --json</c> prints.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.WriteNumber("dimension", Dimension);
            json.List("bounds", [Lower, Upper], corner => json.List(null, corner, json.Figure));
            json.Objects("regions", Regions, region =>
            {
                json.WriteString("name", region.Name);
                json.Figure("measure", region.Measure);
                json.List("inside_points", region.InsidePoints, point => json.List(null, point, json.Figure));
            });
            void Part(BoundarySummary part)
            {
                json.WriteString("name", part.Name);
                json.Figure("measure", part.Measure);
            }

            json.Objects("boundaries", Boundaries, Part);
            json.Figure("unnamed_boundary_measure", UnnamedBoundaryMeasure);
            json.Objects("interfaces", Interfaces, item =>
            {
                json.List("between", item.Between, json.WriteStringValue);
                json.Figure("measure", item.Measure);
                json.List("names", item.Names, json.WriteStringValue);
            });
            json.Objects("inner_groups", InnerGroups, Part);
            json.List("notes", Notes, json.WriteStringValue);
            if (Fault is not null)
            {
                json.WriteString("fault", Fault);
            }
        });
}
