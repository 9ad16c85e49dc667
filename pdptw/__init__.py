"""The pickup and delivery problem with time windows: Pan and Fu's GA, and a stronger LNS.

The names are listed in `__init__.pyi`. Each is imported when it is first used, so that
`import pdptw` does not wait for numba.
"""

import lazy_loader

__version__ = "1.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
