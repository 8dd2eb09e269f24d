from ._runtime.errors import GapError as GapError
from ._runtime.errors import InputError as InputError
from ._runtime.errors import LimitError as LimitError
from ._runtime.errors import PyisoError as PyisoError
from ._runtime.errors import Timeout as Timeout
from ._runtime.limits import limits as limits
from ._runtime.trace import Trace as Trace
