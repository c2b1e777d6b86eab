"""The installed package as a whole."""

import subprocess
import sys

from support import ROOT


def test_importing_loads_no_optional_package():
    code = "import sys, scope_garch; assert not {'pandas', 'matplotlib', 'arch'} & set(sys.modules)"
    subprocess.run([sys.executable, "-I", "-c", code], check=True)


def test_the_type_hints_are_those_of_the_compiled_module(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "scope_garch._native"], cwd=tmp_path, check=True)


def test_the_licence_is_the_crates():
    assert (ROOT / "python/LICENSE.txt").read_text() == (ROOT / "LICENSE").read_text()
