"""Shepherd: the evolution of density regulation in fished stocks.

The supported interfaces are the window (`shepherd-gui`), the `shepherd` command and the project
file. Every module below this package is internal.
"""

__version__ = "1.0.0"
__all__ = ["__version__"]
