"""Dumps a real database, splits the dump with `lexgen`, sends each statement alone, and compares a second dump.

Each driver refuses two statements in one call, and each server half of one. So a wrong cut fails either way.
It needs `lexgen` on the PATH, and Debian's postgresql, mariadb-server, sqlite3, python3-psycopg and python3-pymysql.
"""

import contextlib
import glob
import json
import os
import pathlib
import re
import shutil
import sqlite3
import subprocess
import tempfile
import time

import psycopg
import pymysql

HERE = pathlib.Path(__file__).parent
# PostgreSQL refuses to run as root.
SERVER_USER = "nobody" if os.geteuid() == 0 else None


def run(*command, script=b"", **options):
    return subprocess.run(command, input=script, stdout=subprocess.PIPE, check=True, **options).stdout


def split(dialect, script):
    lines = run("lexgen", "sql", "--dialect", dialect, "--split", "--format", "json", script=script).splitlines()
    parts = map(json.loads, lines)
    return [(it["kind"], bytes.fromhex(it["hex"]) if "hex" in it else it["text"].encode()) for it in parts]


def statements(dialect, script):
    return [re.sub(rb"[ \t\r]+\n", b"\n", text) for kind, text in split(dialect, script) if kind == "Statement"]


def check(name, dialect, dump, rebuild):
    """`rebuild` takes the parts of a dump, and returns a dump of what they made."""
    parts = split(dialect, dump)
    assert rebuild(parts) == dump, f"{name}: the second dump differs"
    saved = [dump.replace(b"\n", b"\r\n"), dump.replace(b"\n", b" \t\n"), b"\xef\xbb\xbf" + dump]
    with contextlib.suppress(UnicodeDecodeError):
        saved += [dump.decode().encode("utf-16"), dump.decode().encode("utf-16-be")]
    for script in saved:
        assert statements(dialect, script) == statements(dialect, dump), f"{name}: {script[:20]} splits otherwise"
    print(f"{name}: {len(parts)} parts rebuild the database, and {len(saved)} other savings split alike")


@contextlib.contextmanager
def server(command, connect):
    process = subprocess.Popen(command, user=SERVER_USER, cwd="/", stderr=subprocess.DEVNULL)
    try:
        for _ in range(600):
            with contextlib.suppress(psycopg.OperationalError, pymysql.OperationalError):
                connect().close()
                break
            time.sleep(0.1)
        yield
    finally:
        process.terminate()
        process.wait()


def postgres(folder):
    tools = pathlib.Path(max(glob.glob("/usr/lib/postgresql/*/bin/initdb"))).parent
    run(tools / "initdb", "-N", "-U", "test", "-A", "trust", "-E", "UTF8", "--locale=C", folder / "pg", user=SERVER_USER, cwd="/")
    address = ["-h", folder, "-U", "test"]

    def connect(database="postgres"):
        return psycopg.connect(host=str(folder), user="test", dbname=database, autocommit=True)

    def dump(database, flags, settings):
        text = run(tools / "pg_dump", *address, *flags, database, env={**os.environ, "PGOPTIONS": settings})
        return re.sub(rb"(?m)^(\\(un)?restrict) .*", rb"\1 key", text)

    def rebuild(parts):
        with connect() as connection:
            connection.execute("DROP DATABASE IF EXISTS rebuilt")
            connection.execute("CREATE DATABASE rebuilt")
        with connect("rebuilt") as connection, contextlib.ExitStack() as copying:
            for kind, text in parts:
                if kind == "Data":
                    copy.write(text)
                elif kind == "Command":
                    copying.close()
                elif text.startswith(b"COPY"):
                    copy = copying.enter_context(connection.cursor().copy(text))
                else:
                    connection.execute(text, prepare=True)
        return dump("rebuilt", flags, settings)

    with server([tools / "postgres", "-F", "-D", folder / "pg", "-k", folder, "-h", ""], connect):
        run(tools / "psql", "-qX", "-v", "ON_ERROR_STOP=1", *address, "postgres", script=(HERE / "postgres.sql").read_bytes())
        for flags, settings in ([], ""), (["--inserts"], ""), (["--inserts"], "-c standard_conforming_strings=off"):
            check(" ".join(["pg_dump", *flags, settings]).strip(), "postgres", dump("postgres", flags, settings), rebuild)


def mariadb(folder):
    data, socket = f"--datadir={folder}/maria", f"--socket={folder}/socket"
    run("mariadb-install-db", "--no-defaults", data, "--auth-root-authentication-method=normal", user=SERVER_USER, cwd="/", stderr=subprocess.DEVNULL)
    address = ["--no-defaults", socket, "-uroot", "--default-character-set=utf8mb4"]

    def connect():
        return pymysql.connect(unix_socket=f"{folder}/socket", user="root", autocommit=True)

    def dump(flags):
        return run("mariadb-dump", *address, "--routines", "--events", "--skip-dump-date", *flags, "--databases", "shop")

    def rebuild(parts):
        with connect() as connection:
            connection.query("DROP DATABASE shop")
            for kind, text in parts:
                if kind == "Statement":
                    connection.query(text)
        return dump(flags)

    with server([shutil.which("mariadbd") or "/usr/sbin/mariadbd", "--no-defaults", data, socket, "--skip-networking"], connect):
        run("mariadb", *address, script=(HERE / "mariadb.sql").read_bytes())
        for flags in [], ["--hex-blob"]:
            check(" ".join(["mariadb-dump", *flags]), "mysql", dump(flags), rebuild)


def sqlite(folder):
    def rebuild(parts):
        with contextlib.closing(sqlite3.connect(folder / "rebuilt.db", isolation_level=None)) as connection:
            for _, text in parts:
                connection.execute(text.decode())
        return run("sqlite3", folder / "rebuilt.db", ".dump")

    run("sqlite3", "-bail", folder / "first.db", script=(HERE / "sqlite.sql").read_bytes())
    check("sqlite3 .dump", "sqlite", run("sqlite3", folder / "first.db", ".dump"), rebuild)


with tempfile.TemporaryDirectory() as path:
    if SERVER_USER:
        shutil.chown(path, SERVER_USER)
    for test in postgres, mariadb, sqlite:
        test(pathlib.Path(path))
