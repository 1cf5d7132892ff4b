"""The whole flow through a private sshd on this machine: edit, drop the line, recover, save, and hear it at the near end."""

import getpass
import os
import shlex
import socket
import subprocess
import time
from pathlib import Path

import numpy as np

from rig import APP, FOLDER, RATE, Recorder, Terminal, song, sound_server

folder, path = Path(FOLDER.name), song("S , , , | , , | , , ||")
for key in ("host", "user"):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
    port, sound_port = one.getsockname()[1], other.getsockname()[1]
(folder / "known").write_text(f"[127.0.0.1]:{port} {(folder / 'host.pub').read_text()}")
options = f"ListenAddress=127.0.0.1:{port} AuthorizedKeysFile={folder}/user.pub StrictModes=no PidFile=none PasswordAuthentication=no"
server = subprocess.Popen(
    ["/usr/sbin/sshd", "-D", "-f", os.devnull, "-h", folder / "host", *(f"-o{each}" for each in options.split())]
)


def ssh(*forwarding, **variables):
    variables |= {f"XDG_{kind}_HOME": folder / kind for kind in ("CONFIG", "DATA", "STATE", "CACHE")} | {
        "LANG": "C.UTF-8"
    }
    remote = shlex.join(["env", *(f"{name}={value}" for name, value in variables.items()), *APP, str(path)])
    login = ["-F", os.devnull, "-i", folder / "user", f"-oUserKnownHostsFile={folder}/known", "-p", str(port)]
    return Terminal(["ssh", "-t", *login, *forwarding, f"{getpass.getuser()}@127.0.0.1", remote])


try:
    time.sleep(1)
    with ssh() as app:
        app.wait_for("No sound")
        app.press("b ")
        app.wait_for("\a")
        app.press(" 0ep")
        time.sleep(0.3)
    print("with no device it plays silently and rings the bell; the connection is now cut in mid-edit")
    time.sleep(1)
    with (
        sound_server(),
        ssh(
            "-R",
            f"127.0.0.1:{sound_port}:{os.environ['PULSE_SERVER'].removeprefix('unix:')}",
            PULSE_SERVER=f"tcp:127.0.0.1:{sound_port}",
            PULSE_COOKIE=folder / "none",
        ) as app,
    ):
        app.wait_for("Unsaved edits found")
        app.press("r")
        app.wait_for("edits are back")
        app.wait_for("Saved", app.press("w"))
        assert "P , , ," in path.read_text()
        print("the edit was offered, restored and saved")
        time.sleep(2)
        recorder = Recorder()
        app.press("dt0 ")
        time.sleep(4)
        samples, _ = recorder.stop()
        app.press("q")
        assert app.process.wait(10) == 0
    heard = samples[-2 * RATE :]
    print(
        f"heard at the near end: {np.argmax(np.abs(np.fft.rfft(heard))) / 2:.1f} Hz, where Pa is 392.4; {(heard == 0).sum()} silent samples"
    )
finally:
    server.terminate()
