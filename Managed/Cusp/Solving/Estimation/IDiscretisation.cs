namespace Cusp.Solving.Estimation;

/// <summary>Why a stage was not run to its end.</summary>
internal enum Limit
{
    None,
    Interruption,
    Time,
    Memory,
}

/// <summary>A space of models that can be fitted to the problem and then enlarged where the fit is poor.</summary>
internal interface IDiscretisation
{
    /// <summary>Whether u may be singular along edges for which it has no units.</summary>
    bool HasBareEdges { get; }

    /// <summary>
    /// Fits a model at the present resolution and gathers the evidence on it, or says what prevented that.
    /// </summary>
    /// <param name="isFirst">Whether there is no solution yet, so that no limit but an interruption applies.</param>
    /// <param name="interrupted">Called often, and equally often on every rank.</param>
    (Iterate? Iterate, Limit Limit) Fit(bool isFirst, Func<bool> interrupted);

    /// <summary>Refines for the next stage, once the last has its estimate. False if that can gain nothing.</summary>
    bool Refine();
}
