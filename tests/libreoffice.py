"""Workbooks as LibreOffice opens, recalculates and saves them."""

import atexit
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice (soffice) is not installed")


@functools.cache
def _profile():
    """One for each test process: a new profile costs more than most conversions, and two processes cannot share one."""
    folder = tempfile.mkdtemp(prefix="libreoffice-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder).as_uri()


def converted(suffix, folder, *paths):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice (soffice) is not installed")
    command = ["soffice", f"-env:UserInstallation={_profile()}", "--headless", "--convert-to", suffix]
    subprocess.run([*command, "--outdir", folder, *map(str, paths)], check=True, capture_output=True, timeout=900)
    return [Path(folder, Path(path).with_suffix(f".{suffix}").name) for path in paths]
