namespace Cusp.Native;

/// <summary>Gives the caller's data and functions the form that the solver takes.</summary>
internal static unsafe class Callbacks
{
    /// <summary>A tensor has up to three axes, so more entries than that are its rows, not its diagonal.</summary>
    private const int MostAxes = 3,
        MostEntries = MostAxes * MostAxes;

    /// <summary>A number, an expression, a callback or a tensor of them; null where none was given.</summary>
    public static Field? ToField(CuspField* pointer, string name)
    {
        if (pointer == null)
        {
            return null;
        }

        CuspField field = Arguments.Struct(pointer, name);
        return field.EntryCount != 0 || field.Entries != null ? ToTensor(field, name) : ToScalar(field, name);
    }

    public static Func<Progress, bool>? ToProgress(
        delegate* unmanaged<CuspProgress*, void*, int> function,
        void* context,
        SolverOptions options
    ) =>
        function == null
            ? null
            : progress =>
            {
                var state = new CuspProgress
                {
                    Size = sizeof(CuspProgress),
                    Step = progress.Step,
                    Seconds = progress.Seconds,
                    Loss = progress.Loss,
                    EstimatedError = progress.EstimatedError,
                    Parameters = progress.Parameters,
                    Fraction = Fraction(progress, options),
                };
                CuspProgress* pointer = &state;
                int answer = Host.Call(() => function(pointer, context));
                return answer >= 0
                    ? answer == 0
                    : throw new CuspException("the progress callback abandoned the solve.", ErrorKind.Cancelled);
            };

    private static Field ToTensor(CuspField field, string name)
    {
        if (field.Number != 0 || field.Expression != null || field.Values != null || field.Gradients != null)
        {
            throw new CuspException($"{name} has both the entries of a tensor and a value. Give one of them.");
        }

        var entries = new Field[Arguments.Count(field.EntryCount, $"the entry_count of {name}", 1, MostEntries)];
        foreach (
            (int index, nint pointer) in Arguments
                .Items((nint*)field.Entries, $"entries of {name}", entries.Length)
                .ToArray()
                .Index()
        )
        {
            string label = $"entries[{index}] of {name}";
            entries[index] = Arguments.Struct((CuspField*)pointer, label) is { EntryCount: 0 } entry
                ? ToScalar(entry, label)
                : throw new CuspException($"{label} is itself a tensor. Give the rows' entries in one list.");
        }

        return entries.Length <= MostAxes ? Field.FromDiagonal(entries) : Field.FromTensor(entries);
    }

    private static Field ToScalar(CuspField field, string name)
    {
        if (field.Values != null)
        {
            return field.Expression == null
                ? Field.FromCallback(
                    Wrap(field.Values, field.Context, name)!,
                    Wrap(field.Gradients, field.Context, $"the gradient of {name}")
                )
                : throw new CuspException($"{name} has both an expression and a callback. Give one of them.");
        }

        return field.Gradients != null
                ? throw new CuspException($"{name} has a callback for its gradients, but none for its values.")
            : Arguments.OptionalText(field.Expression) is string expression ? Field.FromExpression(expression)
            : Field.FromNumber(field.Number);
    }

    /// <summary>A solve ends at its tolerance, its last step or its time limit, whichever is nearest.</summary>
    private static double Fraction(Progress progress, SolverOptions options)
    {
        double work =
            options.Method == Method.Paper
                ? (double)progress.Step / options.Paper.MaxSteps
                : Math.Log(progress.EstimatedError) / Math.Log(options.Tolerance);
        return Math.Clamp(double.MaxNumber(work, progress.Seconds / options.MaxSeconds), 0, 1);
    }

    private static FieldCallback? Wrap(
        delegate* unmanaged<long, long, double*, double*, double*, void*, int> function,
        void* context,
        string name
    ) =>
        function == null
            ? null
            : (dimension, points, normals, results) =>
            {
                // What the callback leaves unset is then refused as NaN, not taken for data.
                results.Fill(double.NaN);
                int count = points.Length / dimension;
                fixed (
                    double* pinnedPoints = points,
                        pinnedNormals = normals,
                        pinnedResults = results
                )
                {
                    double* x = pinnedPoints,
                        n = pinnedNormals,
                        values = pinnedResults;
                    Host.Require(name, () => count == 0 ? 0 : function(dimension, count, x, n, values, context));
                }
            };
}
