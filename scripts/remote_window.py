"""Tessera's window on a desktop of its own, worked from outside with a real mouse and real keys.

Controls are found by the names that they give to screen readers, through AT-SPI. Nothing here waits for a time: each
wait is for a state, and raises StepError if that state does not come.
"""

import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, TypeVar

import gi  # type: ignore[import]

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib  # type: ignore[import]  # noqa: E402

T = TypeVar("T")
PATIENCE_SECONDS = 120
POLL_SECONDS = 0.2

# Qt sometimes takes a dialog's place within its frame for its place on the screen. In the corner, both are the same.
OPENBOX_SETTINGS = """<openbox_config xmlns="http://openbox.org/3.4/rc">
  <theme><keepBorder>no</keepBorder></theme>
  <applications>
    <application class="*"><decor>no</decor><position force="yes"><x>0</x><y>0</y></position></application>
  </applications>
</openbox_config>"""


class StepError(Exception):
    pass


def wait_for(what: str, look: Callable[[], T | None]) -> T:
    """Returns the first answer of `look` that is true."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        # A control may vanish while it is being asked about.
        with suppress(GLib.Error):
            if found := look():
                return found
        time.sleep(POLL_SECONDS)
    raise StepError(f"Waited in vain for {what}.")


def run(*command: object) -> bytes:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE).stdout


@contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        try:
            yield child
        finally:
            child.terminate()


def first_line_of(child: subprocess.Popen[bytes]) -> str:
    line = child.stdout.readline().decode().strip() if child.stdout else ""
    if not line:
        raise StepError(f"This did not start: {child.args!r}")
    return line


def isolate(folder: Path) -> None:
    """Keeps every later child from the user's settings, display, message bus and sound card."""
    search_path = os.environ["PATH"]
    os.environ.clear()
    (folder / "alsa.conf").write_text("pcm.default { type pulse }\nctl.default { type pulse }\n")
    os.environ.update(
        PATH=search_path,
        LANG="C.UTF-8",
        HOME=str(folder),
        XDG_RUNTIME_DIR=str(folder),
        ALSA_CONFIG_PATH=str(folder / "alsa.conf"),
        PULSE_SERVER=f"unix:{folder}/pulse-socket",
        JACK_DEFAULT_SERVER=folder.name,
        DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={folder}/no-bus",
        QT_LINUX_ACCESSIBILITY_ALWAYS_ON="1",
        NO_AT_BRIDGE="1",
    )


@contextmanager
def desktop(folder: Path, width: int, height: int, display: str | None) -> Iterator[None]:
    """A virtual screen, a window manager, a message bus and a silent sound card, with their files in `folder`."""
    isolate(folder)
    (folder / "openbox.xml").write_text(OPENBOX_SETTINGS)
    with ExitStack() as stack:
        wanted = [display] if display else []
        server = stack.enter_context(running("Xvfb", *wanted, "-displayfd", 1, "-screen", 0, f"{width}x{height}x24"))
        os.environ["DISPLAY"] = ":" + first_line_of(server)
        bus = stack.enter_context(running("dbus-daemon", "--session", "--print-address"))
        os.environ["DBUS_SESSION_BUS_ADDRESS"] = first_line_of(bus)
        first_line_of(
            stack.enter_context(running("openbox", "--config-file", folder / "openbox.xml", "--startup", "echo ready"))
        )
        modules = ["module-null-sink norewinds=1", f"module-native-protocol-unix socket={folder}/pulse-socket"]
        stack.enter_context(running("pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={each}" for each in modules)))
        wait_for("the sound server", (folder / "pulse-socket").exists)
        # The first question starts the registry, which has to be there before a program can enter it.
        Atspi.set_timeout(1000 * PATIENCE_SECONDS, 1000 * PATIENCE_SECONDS)
        Atspi.get_desktop(0).get_child_count()
        yield


@dataclass(frozen=True)
class Box:
    """In pixels of the screen."""

    left: int
    top: int
    width: int
    height: int

    def at(self, across: float = 0.5, down: float = 0.5) -> tuple[int, int]:
        return self.left + round(across * self.width), self.top + round(down * self.height)


@dataclass(frozen=True)
class Control:
    node: Any
    name: str

    @property
    def role(self) -> str:
        return str(self.node.get_role_name())

    @property
    def box(self) -> Box:
        extents = self.node.get_extents(Atspi.CoordType.SCREEN)
        return Box(extents.x, extents.y, extents.width, extents.height)

    @property
    def is_enabled(self) -> bool:
        return bool(self.node.get_state_set().contains(Atspi.StateType.ENABLED))

    @property
    def is_active(self) -> bool:
        return bool(self.node.get_state_set().contains(Atspi.StateType.ACTIVE))

    @property
    def is_checked(self) -> bool:
        return bool(self.node.get_state_set().contains(Atspi.StateType.CHECKED))

    @property
    def value(self) -> float:
        return float(Atspi.Value.get_current_value(self.node))

    @property
    def text(self) -> str:
        """What a label or a field holds, which need not be its name."""
        return str(Atspi.Text.get_text(self.node, 0, -1)) if self.node.get_text_iface() else ""


def controls_in(node: Any) -> Iterator[Control]:  # noqa: ANN401 - AT-SPI's bindings have no types.
    """Those that are on show, with later windows first."""
    for number in reversed(range(node.get_child_count())):
        child = node.get_child_at_index(number)
        if child is not None and child.get_state_set().contains(Atspi.StateType.SHOWING):
            yield Control(child, child.get_name())
            yield from controls_in(child)


class Window:
    """The windows of one running Tessera."""

    def __init__(self, process_id: int) -> None:
        def registered() -> list[Any]:
            root = Atspi.get_desktop(0)
            programs = [root.get_child_at_index(number) for number in range(root.get_child_count())]
            return [each for each in programs if each is not None and each.get_process_id() == process_id]

        self._program = wait_for("the program to start", registered)[0]
        self._program.set_cache_mask(Atspi.Cache.NONE)
        self.find("Plots")

    def controls(self) -> Iterator[Control]:
        return controls_in(self._program)

    def look_for(self, name: str, role: str = "") -> Control | None:
        """`name` is a pattern as in the shell."""
        return next((c for c in self.controls() if fnmatchcase(c.name, name) and role in ("", c.role)), None)

    def find(self, name: str, role: str = "", such_that: Callable[[Control], bool] = lambda _: True) -> Control:
        def look() -> Control | None:
            control = self.look_for(name, role)
            return control if control and control.is_enabled and such_that(control) else None

        return wait_for(f'"{name}"', look)

    def expect_checked(self, name: str, checked: bool = True) -> None:
        self.find(name, such_that=lambda control: control.is_checked == checked)

    def expect_value(self, name: str, value: float) -> None:
        self.find(name, such_that=lambda control: control.value == value)

    def expect_gone(self, name: str) -> None:
        wait_for(f'"{name}" to go', lambda: self.look_for(name) is None)

    def click(self, name: str, role: str = "") -> None:
        click_at(self.find(name, role).box.at())

    def choose(self, menu: str, *entries: str) -> None:
        for name in (menu, *entries):
            self.click(name, "menu item")

    def fill_in(self, name: str, text: str, role: str = "text") -> None:
        self.click(name, role)
        press("ctrl+a")
        run("xdotool", "type", text)
        self.find(name, role, lambda field: field.text == text)

    def dialog(self, title: str) -> Control:
        """Waits until it has the keyboard."""
        return self.find(title, "dialog", lambda control: control.is_active)

    def save_as(self, path: Path) -> None:
        """Answers the dialog that asks where to save, and waits for the file."""
        self.fill_in("File name:", str(path))
        press("Return")
        wait_for(path.name, path.exists)

    def still_picture(self) -> bytes:
        """The screen, once no job is on show and it has stopped changing."""
        # In this corner of the status bar the pointer brings up no tool tip.
        run("xdotool", "mousemove", *self.find("* — Tessera", "frame").box.at(0.01, 0.99))

        def look() -> bytes | None:
            before = screen()
            # Asking goes through the window's own thread, which therefore has had its turn between the two pictures.
            busy = any(each.name in ("Job", "searching…") or each.role == "tool tip" for each in self.controls())
            return before if not busy and before == screen() else None

        return wait_for("the window to come to rest", look)


def screen() -> bytes:
    """As a PPM."""
    return run("import", "-silent", "-window", "root", "ppm:-")


def click_at(place: tuple[int, int], times: int = 1) -> None:
    run("xdotool", "mousemove", *place, "click", "--repeat", times, "--delay", 20, 1)


def drag(start: tuple[int, int], end: tuple[int, int]) -> None:
    run("xdotool", "mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)


def press(*keys: str) -> None:
    run("xdotool", "key", *keys)


def drop_at(place: tuple[int, int], paths: Sequence[Path]) -> None:
    """Drags files out of a small window of ours, as out of a file manager."""
    # GTK opens its display as it is imported, which must be after that display has started.
    gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
    from gi.repository import Gdk, Gtk

    def move_until(what: str, pointer: tuple[int, int], holds: Callable[[], object]) -> None:
        def look() -> object:
            run("xdotool", "mousemove", pointer[0] + 1, pointer[1], "mousemove", *pointer)
            while Gtk.events_pending():
                Gtk.main_iteration()
            return holds()

        wait_for(what, look)

    drags: list[Any] = []
    holder = Gtk.Window(type=Gtk.WindowType.POPUP, default_width=100, default_height=100)
    holder.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
    holder.drag_source_add_uri_targets()
    holder.connect("drag-begin", lambda _holder, drag: drags.append(drag))
    holder.connect("drag-data-get", lambda _holder, _drag, data, *_: data.set_uris([path.as_uri() for path in paths]))
    holder.connect("drag-end", lambda *_: drags.clear())
    holder.show()
    move_until("the files' window", (10, 10), holder.get_mapped)
    run("xdotool", "mousedown", 1)
    move_until("the drag to begin", (60, 60), lambda: drags)
    move_until("Tessera to accept the files", place, drags[0].get_selected_action)
    run("xdotool", "mouseup", 1)
    move_until("the drop", place, lambda: not drags)
    holder.destroy()
    Gdk.Display.get_default().sync()
