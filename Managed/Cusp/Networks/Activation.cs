namespace Cusp;

/// <summary>The function that a neuron applies.</summary>
public enum Activation
{
    /// <summary>1 / (1 + exp(-x)).</summary>
    Sigmoid,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>max(0, x). It has no second derivative to train, and is offered for comparison.</summary>
    Relu,
}
