"""Each module has cases of a few kinds, which register themselves when it is imported."""

from . import cancellation, conductors, limits, parts, resonance, shapes, singular, sources

__all__ = ["cancellation", "conductors", "limits", "parts", "resonance", "shapes", "singular", "sources"]
