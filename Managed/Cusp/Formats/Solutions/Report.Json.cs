using System.Text.Json;
using Cusp.Formats;

namespace Cusp;

public sealed partial record Report
{
    /// <summary>
    /// The report as a JSON object, which is what <c>cusp solve --json</c> prints. A figure that is not finite is null,
    /// and the member "infinite" beside an infinite flux, extreme or energy gives its sign.
    /// </summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            WriteOutcome(json);
            WriteQuantities(json);
            WriteRun(json);
        });

    /// <summary>Reads what <see cref="ToJson"/> wrote; null if the text is anything else.</summary>
    internal static Report? FromJson(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return Read(document.RootElement);
        }
        catch (Exception fault)
            when (fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static Report Read(JsonElement json) =>
        new()
        {
            Reason = json.Choice<StopReason>("reason"),
            Message = json.Text("message"),
            EstimatedError = json.Figure("estimated_error") is >= 0 and var estimate
                ? estimate
                : double.PositiveInfinity,
            GeometryError = json.Figure("geometry_error"),
            Tolerance = json.Figure("tolerance"),
            TrueError = json.TryGetProperty("true_error", out JsonElement error)
                ? new TrueError(error.Figure("maximum"), error.Figure("l2"), error.Figure("gradient"))
                : null,
            Seconds = json.Figure("seconds"),
            Flux = json.SignedFigures("flux"),
            FluxError = ReadFluxErrors(json),
            Potential = json.OptionalFigures("potential"),
            PotentialError = json.OptionalFigures("potential_error"),
            Interfaces = json.List("interfaces", ReadInterface),
            Regions = json.List("regions", ReadRegion),
            ResolvedSize = json.OptionalFigure("resolved_size") is >= 0 and var size ? size : null,
            Notes = json.List("notes", Json.Text),
            Method = json.Choice<Method>("method"),
            Backend = json.Text("backend"),
            Device = json.Text("device"),
            InstructionSet = json.Text("instruction_set"),
            Threads = json.Count("threads"),
            Seed = json.GetProperty("seed").GetInt64(),
            Loss = json.Figure("loss"),
            Steps = json.Count("steps"),
            Parameters = json.Count("parameters"),
            Rows = json.Count("rows"),
            LocalRows = json.Count("local_rows"),
            Phases = json.Figures("phases"),
            History = json.List("history", item => new Progress(
                item.Count("step"),
                item.Figure("seconds"),
                item.Figure("loss"),
                item.Figure("estimated_error"),
                item.Count("parameters")
            )),
        };

    private static OrderedDictionary<string, double> ReadFluxErrors(JsonElement json)
    {
        OrderedDictionary<string, double> bars = json.OptionalFigures("flux_error");
        return new(
            json.Figures("flux")
                .Keys.Select(part => KeyValuePair.Create(part, bars.GetValueOrDefault(part, double.NaN)))
        );
    }

    private static InterfaceReport ReadInterface(JsonElement json) =>
        json.List("between", Json.Text) is [string minus, string plus]
            ? new(minus, plus, json.SignedFigure("flux"), json.SignedFigure("plus_flux"), json.Figure("measure"))
            {
                FluxError = json.OptionalFigure("flux_error"),
                MeasureError = json.OptionalFigure("measure_error"),
            }
            : throw new FormatException();

    private static RegionReport ReadRegion(JsonElement json) =>
        new(
            json.Text("name"),
            json.Figure("measure"),
            json.Figure("mean"),
            json.SignedFigure("minimum"),
            json.List("minimum_at", Json.Figure),
            json.SignedFigure("maximum"),
            json.List("maximum_at", Json.Figure),
            json.SignedFigure("energy")
        )
        {
            MeasureError = json.OptionalFigure("measure_error"),
            MeanError = json.OptionalFigure("mean_error"),
            MinimumError = json.OptionalFigure("minimum_error"),
            MaximumError = json.OptionalFigure("maximum_error"),
            EnergyError = json.OptionalFigure("energy_error"),
        };

    private void WriteOutcome(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteString("reason", Json.SnakeCase(Reason));
        json.WriteString("message", Message);
        json.Figure("estimated_error", EstimatedError);
        json.Figure("geometry_error", GeometryError);
        json.Figure("tolerance", Tolerance);
        if (TrueError is { } error)
        {
            json.Figures(
                "true_error",
                [new("maximum", error.Maximum), new("l2", error.L2), new("gradient", error.Gradient)]
            );
        }

        json.Figure("seconds", Seconds);
    }

    private void WriteQuantities(Utf8JsonWriter json)
    {
        json.Figures("flux", Flux);
        json.Figures("flux_error", FluxError);
        json.Figures("potential", Potential);
        json.Figures("potential_error", PotentialError);
        json.Figure("energy", Energy);
        json.Figure("energy_error", EnergyError);
        json.Signs([new("energy", Energy)], ("flux", Flux));
        json.Objects("interfaces", Interfaces, item =>
        {
            json.List("between", [item.Minus, item.Plus], json.WriteStringValue);
            json.Figure("flux", item.Flux);
            json.Figure("plus_flux", item.PlusFlux);
            json.Figure("flux_error", item.FluxError);
            json.Figure("measure", item.Measure);
            json.Figure("measure_error", item.MeasureError);
            json.Signs([new("flux", item.Flux), new("plus_flux", item.PlusFlux)]);
        });
        json.Objects("regions", Regions, region =>
        {
            json.WriteString("name", region.Name);
            json.Figure("measure", region.Measure);
            json.Figure("measure_error", region.MeasureError);
            json.Figure("mean", region.Mean);
            json.Figure("mean_error", region.MeanError);
            json.Figure("minimum", region.Minimum);
            json.Figure("minimum_error", region.MinimumError);
            json.List("minimum_at", region.MinimumAt, json.Figure);
            json.Figure("maximum", region.Maximum);
            json.Figure("maximum_error", region.MaximumError);
            json.List("maximum_at", region.MaximumAt, json.Figure);
            json.Figure("energy", region.Energy);
            json.Figure("energy_error", region.EnergyError);
            json.Signs([new("minimum", region.Minimum), new("maximum", region.Maximum), new("energy", region.Energy)]);
        });
        json.Figure("resolved_size", ResolvedSize ?? double.NaN);
        json.List("notes", Notes, json.WriteStringValue);
    }

    private void WriteRun(Utf8JsonWriter json)
    {
        json.WriteString("method", Json.SnakeCase(Method));
        json.WriteString("backend", Backend);
        json.WriteString("device", Device);
        json.WriteString("instruction_set", InstructionSet);
        json.WriteNumber("threads", Threads);
        json.WriteNumber("seed", Seed);
        json.Figure("loss", Loss);
        json.WriteNumber("steps", Steps);
        json.WriteNumber("parameters", Parameters);
        json.WriteNumber("rows", Rows);
        json.WriteNumber("local_rows", LocalRows);
        json.Figures("phases", Phases);
        json.Objects("history", History, progress =>
        {
            json.WriteNumber("step", progress.Step);
            json.Figure("seconds", progress.Seconds);
            json.Figure("loss", progress.Loss);
            json.Figure("estimated_error", progress.EstimatedError);
            json.WriteNumber("parameters", progress.Parameters);
        });
    }
}
