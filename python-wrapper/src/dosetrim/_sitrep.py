"""A report on the installation."""

import platform
from functools import cache
from importlib import metadata

from ._bridge import Json, call
from ._errors import BridgeError
from ._java import find_java

__version__ = "0.3.0"


class _Report(Json):
    def __repr__(self) -> str:
        return "\n".join(f"{name}: {value}" for name, value in self.items() if value is not None)


@cache
def versions() -> dict[str, str]:
    packages = ("numpy", "pandas", "pyarrow", "py4j", "scikit-learn")
    own = {"dosetrim": __version__, "python": platform.python_version()}
    return own | {package: metadata.version(package) for package in packages}


def sitrep() -> Json:
    """Versions, the Java found, its heap, and whether the fast vector path is on.

    It works without Java, and then says so under "problem". Three environment variables matter
    before the first call: DOSETRIM_JAVA names the java program, DOSETRIM_JAVA_OPTIONS adds options
    such as "-Xmx8g" for more memory, and DOSETRIM_VECTOR=off selects the scalar code.

    Example:
        >>> import dosetrim
        >>> dosetrim.sitrep()["problem"] is None
        True
    """
    report = _Report(versions())
    report.update(java=None, vector=None, problem=None)
    try:
        report["java"] = find_java().path
        report.update(call("report"))
    except BridgeError as error:
        report["problem"] = str(error)
    return report
