"""A throwaway PostgreSQL. `python -m tests.support.postgresql COMMAND…` runs a command on one."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def program(name):
    """Debian keeps the server's programs off the PATH."""
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(installed[-1]) if installed else shutil.which(name)


class Cluster:
    def __init__(self, fsync="on"):
        if not program("initdb"):
            raise RuntimeError("PostgreSQL's server programs are not installed.")
        self.directory = Path(tempfile.mkdtemp(prefix="upi-postgresql-"))
        self.port, self.fsync = free_port(), fsync
        self.url = f"postgresql://upi@127.0.0.1:{self.port}/postgres"
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root

    def _run(self, name, *arguments):
        command = [program(name), "-D", "data", *arguments]
        subprocess.run(command, cwd=self.directory, user=self.user, check=True, capture_output=True)

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        options += f" -c fsync={self.fsync}"
        self._run("pg_ctl", "start", "--wait", "--log", "log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode", "immediate")

    def __enter__(self):
        if self.user:
            shutil.chown(self.directory, self.user)
        self._run("initdb", "-U", "upi", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        self.start()
        return self

    def __exit__(self, *exception):
        if (self.directory / "data/postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self.directory)


@contextmanager
def pgbouncer(url, pool_mode="session", **settings):
    """A real PgBouncer, with its default settings but for those given. Yields its URL."""
    program_ = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program_:
        pytest.skip("needs PgBouncer")
    server, port = urlsplit(url), free_port()
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch).chmod(0o755)
        Path(scratch, "pgbouncer.ini").write_text(
            f"[databases]\n* = host={server.hostname} port={server.port} user={server.username}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
            f"auth_type = any\npool_mode = {pool_mode}\n"
            + "".join(f"{name} = {value}\n" for name, value in settings.items())
        )
        user = "nobody" if os.geteuid() == 0 else None
        command = [program_, "pgbouncer.ini"]
        with subprocess.Popen(command, cwd=scratch, user=user, stderr=subprocess.PIPE) as process:
            try:
                assert any(b"process up" in line for line in process.stderr)
                threading.Thread(target=process.stderr.read, daemon=True).start()
                yield url.replace(f":{server.port}/", f":{port}/")
            finally:
                process.kill()


if __name__ == "__main__":
    with Cluster(fsync="off") as cluster:  # no test cuts the power
        status = subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": cluster.url})
    sys.exit(status)
