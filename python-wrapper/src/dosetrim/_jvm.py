"""One child JVM, and the Py4J connections to it."""

import os
import re
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from pathlib import Path

from py4j import protocol
from py4j.java_gateway import GatewayConnection, GatewayParameters

from ._errors import BridgeError
from ._java import JAR, VECTOR_MODULE, find_java
from ._platform import file_uri, process_options

START_SECONDS = 60.0
_REPLY_SECONDS = 300.0
_FIRST_JAVA_TO_RESTRICT_UNSAFE = 23

# The optimising compiler competes with the first analyses for the cores. So it unrolls no
# recursion, and waits eight times as long as usual to be sure that a method is hot.
_COMPILER_OPTIONS = [
    "-XX:MaxRecursiveInlineLevel=0",
    "-XX:Tier4InvocationThreshold=40000",
    "-XX:Tier4MinInvocationThreshold=4800",
    "-XX:Tier4CompileThreshold=120000",
    "-XX:Tier4BackEdgeThreshold=800000",
]
# Vector code is very slow until it is compiled. So it is compiled once, before the rest, and while
# its callers wait. R's jvm.R gives the compiler the same options.
_KERNELS = "org.dosetrim.internal.vector.Vector*::*"
_VECTOR_OPTIONS = [
    f"--add-modules={VECTOR_MODULE}",
    "-XX:CICompilerCount=3",
    "-XX:CompileCommand=quiet",
    f"-XX:CompileCommand=dontinline,{_KERNELS}",
    f"-XX:CompileCommand=CompileThresholdScaling,{_KERNELS},0.05",
    f"-XX:CompileCommand=BackgroundCompilation,{_KERNELS},false",
]


class Jvm:
    """Each thread borrows a connection of its own for each message.

    Py4J's client is not used: it resends a command after a failure, and logs to the root logger.
    """

    def __init__(self, folder: Path) -> None:
        self._token = secrets.token_hex(32)
        self._output: deque[str] = deque(maxlen=20)
        self._port: int | None = None
        self._settled = threading.Event()
        self._connections: set[GatewayConnection] = set()
        self._idle: deque[GatewayConnection] = deque()
        jar = _loadable_jar(folder)
        self.process = _launch(jar)
        try:
            threading.Thread(target=self._listen, name="dosetrim-jvm", daemon=True).start()
            assert self.process.stdin is not None
            with suppress(OSError):
                self.process.stdin.write(f"{self._token}\n{file_uri(folder)}\n".encode())
            in_time = self._settled.wait(START_SECONDS)
            if self._port is None:
                cause = "stopped" if in_time else f"was not ready after {START_SECONDS:g} seconds"
                raise BridgeError(
                    f"The Java engine {cause} while starting.{_spelling(jar)}{self._last_words()}"
                )
        except BaseException:
            self.kill()
            raise

    def send(self, message: str) -> str:
        connection = None
        try:
            connection = self._borrow()
            command = (
                f"{protocol.CALL_COMMAND_NAME}{protocol.ENTRY_POINT_OBJECT_ID}\ncall\n"
                f"{protocol.get_command_part(message)}{protocol.END_COMMAND_PART}"
            )
            reply = str(protocol.get_return_value(connection.send_command(command), None))
        except BaseException as error:
            # An interrupted connection may still hold a reply, which the next call must not get.
            if connection is not None:
                self._connections.discard(connection)
                connection.close()
            if isinstance(error, protocol.Py4JError | OSError):
                self.kill()
                raise BridgeError(
                    f"The Java engine stopped answering.{self._last_words()} "
                    "The next call starts it again."
                ) from None
            raise
        self._idle.append(connection)
        return reply

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self.disown()

    def disown(self) -> None:
        """Closes this process's descriptors, without disturbing another that shares them."""
        if self.process.stdin is not None:
            self.process.stdin.close()
        for connection in list(self._connections):
            # Once detached, the socket is safe from the shutdown in Py4J's finalizer.
            with suppress(OSError):
                socket.close(connection.socket.detach())

    def _borrow(self) -> GatewayConnection:
        with suppress(IndexError):
            return self._idle.pop()
        if self.process.poll() is not None:
            raise OSError
        connection = GatewayConnection(
            GatewayParameters(port=self._port, auth_token=self._token, read_timeout=_REPLY_SECONDS)
        )
        self._connections.add(connection)
        connection.start()
        return connection

    def _listen(self) -> None:
        """Keeps the JVM's output off the terminal, and its last lines for error messages."""
        assert self.process.stdout is not None
        with self.process.stdout as lines:
            for raw in lines:
                line = raw.decode(errors="replace").strip()
                if ready := re.fullmatch(r"dosetrim port (\d+)", line):
                    self._port = int(ready[1])
                    self._settled.set()
                elif "incubator modules" not in line:
                    self._output.append(line)
        self._settled.set()

    def _last_words(self) -> str:
        return " It said:\n" + "\n".join(list(self._output)) if self._output else ""


def _loadable_jar(folder: Path) -> Path:
    """Java reads its command line in the system's encoding, which may lack the path's letters."""
    if not str(JAR).isascii() and str(folder).isascii():
        with suppress(OSError):
            return Path(shutil.copyfile(JAR, folder / f"{secrets.token_hex(8)}.jar"))
    return JAR


def _spelling(jar: Path) -> str:
    if str(jar).isascii():
        return ""
    return (
        f" Java may be unable to spell the path {str(jar)!a}. Before Python starts, set TMPDIR "
        "to a folder whose whole path has only English letters."
    )


def _launch(jar: Path) -> "subprocess.Popen[bytes]":
    java = find_java()
    extra = shlex.split(os.environ.get("DOSETRIM_JAVA_OPTIONS", ""), posix=os.name == "posix")
    command = [java.path, "-XX:-UsePerfData"]
    if VECTOR_MODULE in java.modules:
        command += _VECTOR_OPTIONS + _COMPILER_OPTIONS
    if java.release >= _FIRST_JAVA_TO_RESTRICT_UNSAFE:
        # The reader of Zstandard files needs it.
        command.append("--sun-misc-unsafe-memory-access=allow")
    command += [*extra, "-cp", str(jar), "org.dosetrim.internal.gateway.Launcher"]
    try:
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            **process_options(sys.platform),
        )
    except OSError as error:
        raise BridgeError(f"Java at {java.path} could not be started: {error}.") from None
