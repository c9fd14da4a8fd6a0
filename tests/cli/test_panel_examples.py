# SPDX-License-Identifier: MIT
"""The three example files, against real MPD and Mosquitto and a stand-in for Moonraker."""

import contextlib
import json
import socket
import subprocess
import threading
import wave
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from front_panel import REPO
from lettering import lacks
from tool import box, eventually


def example(name):
    return (REPO / f"dist/examples/panel-{name}.conf").read_text()


def test_the_home_server(panel):
    panel.command("systemctl", 'case $1 in is-active) echo failed; exit 3;; *) echo smbd;; esac')
    panel.command("apt-get", "echo Reading; echo Inst a; echo Inst b; echo Conf a")
    pictures = panel.preview(example("server").replace("/srv", str(panel.folder)))
    assert not lacks(pictures[1], "System", "Data free", "--")
    for row, texts in enumerate([("Samba", "failed"), ("Failed units", " 1"), ("Updates", " 2")]):
        assert not lacks(pictures[3] & box(0, 15 + 16 * row, 128, 17), *texts)


class Moonraker(BaseHTTPRequestHandler):
    """As its manual has them: Printer Administration, File Management and Printer Objects."""

    def do_GET(self):
        url = urlsplit(self.path)
        if url.path == "/server/files/list":
            self.answer([{"path": name, "modified": 1.6e9, "size": 1, "permissions": "rw"}
                         for name in ("cube.gcode", "parts/A & B.gcode")])
        elif url.path == "/printer/objects/query" and self.server.status:
            wanted = parse_qs(url.query, keep_blank_values=True)
            self.answer({"eventtime": 578243.5, "status": {
                name: each for name, each in self.server.status.items() if name in wanted}})
        else:
            self.answer({"code": 503, "message": "Klippy Host not connected"}, 503)

    def do_POST(self):
        url = urlsplit(self.path)
        query, status = parse_qs(url.query), self.server.status
        states = {"start": "printing", "pause": "paused", "resume": "printing",
                  "cancel": "cancelled"}
        if url.path == "/printer/gcode/script":
            code, target = query["script"][0].split(" S")
            status[{"M104": "extruder", "M140": "heater_bed"}[code]]["target"] = float(target)
        else:
            status["print_stats"]["state"] = states[url.path.removeprefix("/printer/print/")]
        if url.path.endswith("start"):
            status["print_stats"].update(filename=query["filename"][0], print_duration=754.2)
            status["virtual_sdcard"]["progress"] = 0.4217
        self.answer("ok")

    def answer(self, result, code=200):
        self.send_response(code)
        self.end_headers()
        self.wfile.write(json.dumps({"result" if code == 200 else "error": result}).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def moonraker():
    with ThreadingHTTPServer(("127.0.0.1", 0), Moonraker) as server:
        server.status = {
            "print_stats": {"filename": "", "print_duration": 0, "state": "standby", "message": ""},
            "virtual_sdcard": {"progress": 0.0, "is_active": False},
            "extruder": {"temperature": 24.57, "target": 0.0, "power": 0.0},
            "heater_bed": {"temperature": 22.13, "target": 0.0, "power": 0.0}}
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_the_printer(panel, moonraker):
    panel.env["no_proxy"] = "*"
    panel.start("[panel]\npage-time = never\n"
                + example("printer").replace("localhost:7125", "%s:%d" % moonraker.server_address))
    panel.shows("standby", "25°C", "22°C")
    panel.knob("press", 2, "press", 1, "press", 3, "press")
    panel.shows("Nozzle 15°C")
    panel.knob("hold", -1, "press", 1, "press")
    panel.shows("cube.gcode")
    panel.knob(2, "press", 1, "press")
    panel.shows("Cancel the print", without=["Print a file"])
    panel.knob("hold", -1, "press")
    panel.shows("Resume")
    panel.knob("hold", 1)
    panel.shows("parts/A & B.gcode", "42%", "13 min")
    moonraker.status["print_stats"]["state"] = "complete"
    panel.shows("done")
    moonraker.status = None
    panel.shows("--°C", without=["25°C"])


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def serving(port, *command):
    def listens():
        assert server.poll() is None
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command) as server:
        try:
            eventually(listens)
            yield
        finally:
            server.kill()


def test_the_music_player(panel):
    folder, mpd_port, mqtt_port = panel.folder, free_port(), free_port()
    for name in ("One", "Zwölf"):
        with wave.open(str(folder / f"{name}.wav"), "wb") as song:
            song.setparams((1, 1, 8000, 0, "NONE", ""))
            song.writeframes(bytes(8000 * 100))
    panel.put("-Late night.m3u", "One.wav\nZwölf.wav\n")
    panel.put("mpd.conf", f'music_directory "{folder}"\nplaylist_directory "{folder}"\n'
              f'db_file "{folder}/db"\nbind_to_address "127.0.0.1"\nport "{mpd_port}"\n'
              'zeroconf_enabled "no"\n'
              'audio_output {\ntype "null"\nname "none"\nmixer_type "software"\n}\n')
    panel.put("mqtt.conf", f"listener {mqtt_port} 127.0.0.1\nallow_anonymous true\n")
    for client in ("mosquitto_sub", "mosquitto_pub"):
        panel.put(client, f"-h 127.0.0.1\n-p {mqtt_port}\n")
    panel.env.update(MPD_HOST="127.0.0.1", MPD_PORT=str(mpd_port), XDG_CONFIG_HOME=str(folder),
                     LC_ALL="C.UTF-8")

    def run(*words):
        return subprocess.check_output(words, env=panel.env, text=True)

    with serving(mpd_port, "mpd", "--no-daemon", folder / "mpd.conf"):
        run("mpc", "--wait", "update")
        panel.start(example("music").replace("night =", "#"))
        panel.shows("Outside", "--°C")
        with serving(mqtt_port, "/usr/sbin/mosquitto", "-c", folder / "mqtt.conf"):
            run("mosquitto_pub", "--retain", "-t", "garden/temperature", "-m", "-3.26")
            panel.shows("-3.3°C")
        panel.knob("press", 4, "press")
        panel.shows("Late night")
        panel.knob(1, "press")
        panel.shows("Pause", "Volume 100%")
        panel.knob(-1, "press", -2, "press")
        panel.shows("Volume 90%")
        assert "90%" in run("mpc", "volume")
        panel.knob("hold")
        panel.shows("Now playing", "One.wav")
        run("mpc", "next")
        panel.shows("Zwölf.wav")
    panel.shows("--", without=["Zwölf.wav"])
