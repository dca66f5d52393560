"""Shepherd: the evolution of density regulation in fished stocks.

The supported interfaces are the window (`shepherd-gui`), the `shepherd` command, the project file
and `shepherd_gui.api`. Every other module is internal.
"""

__version__ = "3.0.0"
__all__ = ["__version__"]
