"""A PATH that has only what macOS has too, and whose programs refuse any other option.

The options are those that POSIX defines, and tar is libarchive's, as on macOS. Python cannot read
/proc there, and starts its subprocesses afresh. $TOOLBOX_BASH may name another bash, such as 3.2.
"""

import os
import shlex
import shutil
import sys

# For each program, the letters of its options, or a list of options that are words.
OPTIONS = {
    "awk": "Ffv", "pwd": "LP",
    "basename": "", "cat": "u", "chmod": "R", "chown": "R", "cksum": "", "cp": "RHLPfip",
    "dirname": "", "env": None, "getconf": "", "ln": "fs", "mkdir": "mp", "mktemp": "d",
    "mv": "fi", "pgrep": "P", "rm": "fiRr", "sed": "Eefn", "sort": "bfnru", "tail": "cn",
    "touch": "", "tr": "cds", "uname": "ms",
    "find": ["-name", "-path", "-type", "-prune", "-print", "-exec", "-o", "-a", "-newer"],
}

# The compiler and what make's rules call.
UNCHECKED = ["make", "gcc", "as", "ld", "install", "sh"]

SITE = """
import multiprocessing, sys

def hide_proc(event, arguments):
    if event == "open" and str(arguments[0]).startswith("/proc/"):
        raise FileNotFoundError(arguments[0])

sys.addaudithook(hide_proc)
multiprocessing.set_start_method("spawn")
"""


def _write(path, lines):
    path.write_text(f"#!/bin/sh\n{lines}\n")
    path.chmod(0o755)


def _guard(name, options, log):
    refuse = f'echo "{name} $word" >>{shlex.quote(str(log))}; exit 2'
    if isinstance(options, list):
        cases = f"{'|'.join(options)}) ;; -*) {refuse} ;;"
    else:
        cases = f"-*[!{options}]*) {refuse} ;;" if options else f"-?*) {refuse} ;;"
    return f'for word; do case $word in {cases} esac; done\n'


def create(directory):
    """Fills the directory, which is to be the whole PATH. Returns the log of what is refused."""
    log = directory / "refused.log"
    log.touch()
    for name, options in OPTIONS.items():
        guard = "" if options is None else _guard(name, options, log)
        _write(directory / name, f'{guard}exec {shlex.quote(shutil.which(name))} "$@"')
    for name in UNCHECKED:
        (directory / name).symlink_to(shutil.which(name, path=os.defpath))
    (directory / "tar").symlink_to(shutil.which("bsdtar"))
    (directory / "bash").symlink_to(shutil.which(os.environ.get("TOOLBOX_BASH", "bash")))
    (directory / "sitecustomize.py").write_text(SITE)
    _write(directory / "python3", f'export PYTHONPATH={shlex.quote(str(directory))}:"$PYTHONPATH"\n'
                                  f'exec {shlex.quote(sys.executable)} "$@"')
    return log
