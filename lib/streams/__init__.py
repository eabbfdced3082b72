"""Sources of uniforms, and what ``rng=`` means."""

from .lcg import LCG, MINSTD, RANDU
from .r import RStream
from .source import as_stream, normals, uniforms

__all__ = ["LCG", "MINSTD", "RANDU", "RStream", "as_stream", "normals", "uniforms"]
