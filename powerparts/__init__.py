"""Random partitions of an integer into distinct q-th powers.

The names in `__all__` are the public interface. Modules that start with an underscore are private.
"""

from powerparts._boltzmann import Boltzmann
from powerparts._errors import ParameterError
from powerparts._model.measure import Moments
from powerparts._sampling.sampler import Sample
from powerparts._version import __version__

__all__ = ["Boltzmann", "Moments", "ParameterError", "Sample", "__version__"]
