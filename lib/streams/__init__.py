"""Sources of uniforms, and what ``rng=`` means."""

from .source import as_stream, normals, uniforms

__all__ = ["as_stream", "normals", "uniforms"]
