"""The set-up of docs/operator.md on loopback: nginx with TLS, two instances, and a PostgreSQL of their own.

MEETBRIEF_COMMAND names the installed command to try. Without it, it is the checkout's manage.py.
"""

import os
import re
import shutil
import signal
import ssl
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

from tests.servers import CHECKOUT, MANAGE, Visitor, free_port, running, site_environment, wait_for_port

_AS_ROOT = os.geteuid() == 0


def tool(name):
    folders = [os.environ["PATH"], "/usr/sbin", *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    if found := shutil.which(name, path=os.pathsep.join(folders)):
        return found
    raise FileNotFoundError(f"This needs {name}.")


class Postgres:
    """It listens on a socket in its own folder only."""

    def __init__(self, folder):
        self.folder, self.url = folder, f"postgres://meetbrief@/{folder}/postgres"
        folder.mkdir()
        if _AS_ROOT:
            shutil.chown(folder, "postgres")
        self._run("initdb", "-U", "meetbrief", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync")

    def _run(self, name, *arguments):
        command = [tool(name), "-D", "data", *arguments]
        subprocess.run(
            command, cwd=self.folder, user="postgres" if _AS_ROOT else None, check=True, stdout=subprocess.DEVNULL
        )

    def start(self):
        self._run("pg_ctl", "-l", "log", "-w", "-s", "-o", f"-k {self.folder} -c listen_addresses=", "start")

    def stop(self):
        self._run("pg_ctl", "-m", "immediate", "-s", "stop")


def nginx_command(folder, ports):
    """The manual's own file, with only its addresses and paths replaced."""
    site = (CHECKOUT / "docs/deploy/nginx.conf").read_text()
    for written, here in {
        "listen 80;": f"listen 127.0.0.1:{ports.http};",
        "listen 443 ": f"listen 127.0.0.1:{ports.https} ",
        ":8001 ": f":{ports.instances[0]} ",
        ":8002 ": f":{ports.instances[1]} ",
        ":18001 ": f":{ports.committees[0]} ",
        ":18002 ": f":{ports.committees[1]} ",
        "/etc/meetbrief": str(folder),
        "/var/lib/nginx": str(folder),
        "meetbrief.example.org": "localhost",
    }.items():
        assert written in site
        site = site.replace(written, here)
    spool = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    main = " ".join(re.findall(r"^#     (.+)", site, re.MULTILINE))  # What its heading asks for in nginx's own file.
    (folder / "nginx.conf").write_text(f"daemon off; pid pid; {main} http {{ access_log off; {spool}\n{site} }}")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    request += " -addext subjectAltName=DNS:localhost"
    files = ["-keyout", "key.pem", "-out", "certificate.pem"]
    subprocess.run([tool("openssl"), *request.split(), *files], cwd=folder, check=True, capture_output=True)
    return [tool("nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr"]


class Deployment:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.instances = folder, stack, {}
        self.command = [os.environ["MEETBRIEF_COMMAND"]] if "MEETBRIEF_COMMAND" in os.environ else MANAGE
        self.ports = SimpleNamespace(http=free_port(), https=free_port())
        self.ports.instances, self.ports.committees = ([free_port(), free_port()] for _kind in range(2))
        self.address = f"https://localhost:{self.ports.https}"
        self.postgres = Postgres(folder / "postgres")
        self.postgres.start()
        stack.callback(self.postgres.stop)
        errors = stack.enter_context((folder / "nginx-errors").open("w"))
        self.nginx = stack.enter_context(running(nginx_command(folder, self.ports), stderr=errors))
        wait_for_port(self.nginx, self.ports.https)

    def read_passwords(self):
        self.printed = "".join(path.read_text() for path in self.folder.glob("log-*"))
        self.passwords = dict(re.findall(r"(\w+)\s+([0-9a-f]{4}-[0-9a-f-]{14})", self.printed))

    def options(self, index):
        """Each has a data folder of its own, as on two machines. Nothing listens where the mail goes."""
        environment = site_environment(
            DATABASE_URL=self.postgres.url,
            MEETBRIEF_URL=self.address,
            MEETBRIEF_DATA=self.folder / f"data-{index}",
            EMAIL_URL=f"smtp://127.0.0.1:{free_port()}",
        )
        return {"env": environment, "cwd": self.folder}

    def start(self, *indexes):
        for index in indexes:
            command = [*self.command, "serve", "--demo", "--port", self.ports.instances[index]]
            command += ["--committee-port", self.ports.committees[index]]
            log = self.stack.enter_context((self.folder / f"log-{index}").open("w"))
            self.instances[index] = self.stack.enter_context(
                running(command, stdout=log, process_group=0, **self.options(index))
            )
        for index in indexes:
            wait_for_port(self.instances[index], self.ports.instances[index])

    def stop(self, index):
        self.instances[index].terminate()
        self.instances[index].wait()

    def kill(self, index):
        """With its workers, and without a chance to finish anything."""
        os.killpg(self.instances[index].pid, signal.SIGKILL)

    def manage(self, *arguments):
        return subprocess.check_output([*self.command, *arguments], text=True, **self.options(0))

    @property
    def certificate(self):
        return self.folder / "certificate.pem"

    def visitor(self, who=None):
        visitor = Visitor(self.address, ssl.create_default_context(cafile=self.certificate))
        return visitor.log_in(who, self.passwords[who]) if who else visitor


@contextmanager
def deployed():
    """With PostgreSQL and nginx running, and no instance yet."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o711)  # Under root, PostgreSQL and nginx's workers run as other users.
        yield Deployment(folder, stack)
