"""Collects the licences of everything that a build ships."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
_NOTE = """\
Qt and PySide6 are used under the LGPL 3.0 (LGPL-3.0.txt, which builds on GPL-3.0.txt). They are unmodified, lie as
separate libraries in _internal/PySide6 and may be replaced. Their source is at https://code.qt.io.
Qt-third-party.txt has the notices of other people's code inside Qt, and ICU.txt those of the ICU libraries beside it.
RTS-GMLC.md is the notice of DOE/NREL/ALLIANCE that goes with the data of the example rts_day.
"""


def _with_dependencies(requirements: list[str], found: dict[str, metadata.Distribution]) -> None:
    for requirement in requirements:
        name = re.split(r"[^\w.-]", requirement)[0].lower().replace("_", "-")
        if name not in found and "extra ==" not in requirement:
            for distribution in metadata.distributions(name=name):
                found[name] = distribution
                _with_dependencies(distribution.requires or [], found)


def _system_packages(binaries: list[str]) -> set[str]:
    """The Debian packages that the bundled system libraries came from."""
    names = [f"*/{Path(file).name}" for file in binaries if file.startswith(("/lib", "/usr/lib"))]
    if not names or not shutil.which("dpkg"):
        return set()
    owners = subprocess.run(["dpkg", "--search", *names], capture_output=True, text=True).stdout
    return {line.partition(":")[0] for line in owners.splitlines()}


def write_licences(folder: Path, binaries: list[str]) -> None:
    shutil.copytree(HERE / "licences", folder)
    shutil.copyfile(HERE.parent / "resources" / "examples" / "rts_day.NOTICE.md", folder / "RTS-GMLC.md")
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    found = {"pyinstaller": metadata.distribution("pyinstaller")}  # Its bootloader is shipped.
    _with_dependencies(project["dependencies"], found)
    lines = [f"Python {sys.version.split()[0]}: PSF-2.0"]
    files = {"Python": [Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", Path(sys.base_prefix) / "LICENSE.txt"]}
    for name, distribution in sorted(found.items()):
        terms = distribution.metadata.get("License-Expression") or distribution.metadata.get("License") or ""
        lines.append(f"{name} {distribution.version}: {terms.strip().partition(chr(10))[0][:100] or 'see its file'}")
        own = (file for file in distribution.files or () if re.search("(?i)licen[cs]e|copying|notice", str(file)))
        files[name] = [Path(file.locate()) for file in own if "-info" in str(file)]
    files |= {package: [Path("/usr/share/doc") / package / "copyright"] for package in _system_packages(binaries)}
    for name, paths in files.items():
        if texts := [path.read_text(encoding="utf-8", errors="replace") for path in paths if path.is_file()]:
            (folder / f"{name}.txt").write_text("\n\n".join(texts), encoding="utf-8")
    (folder / "README.txt").write_text("\n".join([_NOTE, *lines, ""]), encoding="utf-8")
