"""A virtual screen, and the editor on it, worked with real pointer and key events."""

import contextlib
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import ImageGrab

PATIENCE = 60
WIDTH, HEIGHT = 1920, 1080

# Without snapping, a new node's corner is at the pointer, which tells where its ports are.
SETTINGS = "[org/orple/Orple]\nsnap=false\nwindow-maximized=true\n"
GTK_SETTINGS = """[Settings]
gtk-font-name=Cantarell 11
gtk-enable-animations=false
gtk-cursor-blink=false
"""
WITH_OPENGL = {"GDK_DEBUG": ""}

VIEWER = (0, 100, 1580, 520)
VIEWER_MIDDLE = (790, 310)
EMPTY_CANVAS = (1500, 640)


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.03)
    return result


def is_running(thread):
    """Or waiting for a processor or the disk. This is asked a hundred times after every event."""
    stat = os.open(f"/proc/{thread}/task/{thread}/stat", os.O_RDONLY)
    try:
        return os.read(stat, 64).rpartition(b") ")[2][:1] in b"RD"
    finally:
        os.close(stat)


class Desktop:
    def __init__(self):
        quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        # On a disk, the screen would be written out again and again.
        in_memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
        self.folder = tempfile.TemporaryDirectory(dir=in_memory)
        self.shaders = f"{os.environ.get('G_TEST_BUILDDIR', self.folder.name)}/shaders"
        screen = ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten", "tcp", "-noreset"]
        screen += ["-fbdir", self.folder.name, "-nocursor"]
        self.server = subprocess.Popen(["Xvfb", "-displayfd", "1", *screen], **quiet)
        self.display = ":" + self.server.stdout.readline().strip()
        self.manager = subprocess.Popen(
            ["openbox", "--sm-disable", "--startup", "echo ready"],
            env={**os.environ, "DISPLAY": self.display},
            **quiet,
        )
        self.manager.stdout.readline()

        # The server's own memory: asking it for one pixel would fetch them all.
        memory = np.memmap(Path(self.folder.name, "Xvfb_screen0"), np.uint8, "r")
        self.pixels = np.asarray(memory[-4 * WIDTH * HEIGHT :]).reshape(HEIGHT, WIDTH, 4)[
            ..., 2::-1
        ]

    def close(self):
        for process in self.manager, self.server:
            process.terminate()
            process.communicate()
        self.folder.cleanup()


class Node:
    """A card with a picture, at a zoom of 1."""

    def __init__(self, x, y):
        self.x, self.y = x, y
        self.title = (x + 60, y + 12)
        self.output = (x + 160, y + 123)

    def input(self, row=0):
        return (self.x, self.y + 123 + 20 * row)


class Editor:
    def __init__(self, program, desktop):
        self.program, self.display, self.process = program, desktop.display, None
        self.pixels, self.helpers = desktop.pixels, [desktop.server, desktop.manager]
        self.awaits_pictures = True
        self.home = Path("home").resolve()
        for name, text in {
            "glib-2.0/settings/keyfile": SETTINGS,
            "gtk-4.0/settings.ini": GTK_SETTINGS,
        }.items():
            (self.home / name).parent.mkdir(parents=True)
            (self.home / name).write_text(text)
        self.environment = {
            **os.environ,
            "DISPLAY": self.display,
            "GDK_BACKEND": "x11",
            "HOME": str(self.home),
            "XDG_CONFIG_HOME": str(self.home),
            "XDG_STATE_HOME": str(self.home),
            "GSETTINGS_BACKEND": "keyfile",
            # Much faster than OpenGL in software, which the viewer's own tests use.
            "GSK_RENDERER": "cairo",
            # That would also take two fifths of the time of a test that has no need of it.
            "GDK_DEBUG": "gl-disable",
            # Each test has a new home, and would compile the same shaders again.
            "MESA_SHADER_CACHE_DIR": desktop.shaders,
            "GTK_A11Y": "none",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            # Fontconfig and Mesa never free what they load. The tests in C look for our leaks.
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
        }

    def start(self, *arguments, title, **environment):
        """Root would not be kept out of a read-only folder."""
        as_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        self.point(*EMPTY_CANVAS)
        with open(self.home / "log", "a") as log:
            self.process = subprocess.Popen(
                [*as_user, self.program, "edit", *arguments],
                env={**self.environment, **environment},
                stderr=log,
            )
        self.wait_for_title(title)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def quit(self):
        self.press("ctrl+q")
        assert self.process.wait(PATIENCE) == 0

    def finish(self):
        if self.process is not None:
            ImageGrab.grab(xdisplay=self.display).save("last.png", compress_level=1)
            self.call("xdotool", "mouseup", 1)
            status = self.process.poll()
            self.kill()
            log = (self.home / "log").read_text()
            assert status in (None, 0), log
            assert not re.search("WARNING|CRITICAL|ERROR|runtime error", log), log

    def call(self, *command):
        command = [str(word) for word in command]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=PATIENCE
        ).stdout.strip()

    def title(self):
        return self.call("xdotool", "getwindowfocus", "getwindowname")

    def wait_for_title(self, title):
        wait_for(lambda: not self.is_busy() and self.title() == title, f"the window {title!r}")
        self.settle()

    def screen(self, box=None):
        left, top, right, bottom = box or (0, 0, WIDTH, HEIGHT)
        return self.pixels[top:bottom, left:right].astype(int)

    def is_busy(self):
        """The editor also sleeps while the server or the window manager waits for a processor, so
        those count too."""
        pid = self.process.pid
        try:
            threads = os.listdir(f"/proc/{pid}/task") if self.awaits_pictures else [pid]
            return any(map(is_running, [*threads, *(helper.pid for helper in self.helpers)]))
        except OSError:
            return self.process.poll() is None

    def settle(self):
        """Waits until the program has had nothing to do for a moment."""

        def is_idle():
            return not any(self.is_busy() or time.sleep(0.008) for _ in range(8))

        wait_for(lambda: self.process.poll() is not None or is_idle(), "the editor to rest")

    @contextlib.contextmanager
    def passing_the_start_page(self):
        """Waits only for the main thread. The covers take longer than most tests do."""
        self.awaits_pictures = False
        yield
        self.awaits_pictures = True

    def do(self, *words):
        self.call("xdotool", *words)
        if self.process is not None:
            self.settle()

    def press(self, *keys):
        for key in keys:
            self.do("key", key)

    def type(self, text):
        self.do("type", "--", text)

    def point(self, x, y):
        self.do("mousemove", x, y)

    def click(self, at, button=1):
        self.point(*at)
        self.do("click", button)

    def drag(self, start, *through, button=1):
        self.point(*start)
        self.do("mousedown", button)
        self.point(start[0] + 9, start[1])
        for at in through:
            self.point(*at)
        self.do("mouseup", button)

    def pick(self, text):
        self.type(text)
        self.press("Return")

    def add(self, kind, x, y):
        self.point(x, y)
        self.press("space")
        self.pick(kind)
        return Node(x, y)

    def pull(self, node, kind, x, y):
        """Drops a wire on the empty canvas, and picks what it is to feed."""
        self.drag(node.output, (x, y + 120))
        self.pick(kind)
        return Node(x, y)

    def choose_file(self, dialog, path):
        self.wait_for_title(dialog)
        self.press("ctrl+l", "ctrl+a")
        self.pick(str(Path(path).resolve()))
        wait_for(lambda: self.title() != dialog, "the file chooser to close")
        self.settle()

    def save(self, path):
        self.press("ctrl+s")
        if not Path(path).exists():
            self.choose_file("Save As", path)
        self.wait_for_title(Path(path).stem)
        return Path(path).read_text()

    def export(self, path):
        self.press("ctrl+e")
        self.wait_for_title("Export")
        self.press("Return")
        self.choose_file("Export To", path)

    def clipboard(self):
        return self.call("xclip", "-o", "-selection", "clipboard")

    def wait_for_colour(self, colour, at=VIEWER_MIDDLE, tolerance=1):
        box = (*at, at[0] + 1, at[1] + 1)
        wait_for(lambda: np.abs(self.screen(box) - colour).max() <= tolerance, f"{colour} at {at}")
