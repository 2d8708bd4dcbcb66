import os
import subprocess
import sys

import pytest

SOURCE = (
    "from drt_core.compiled import kernel\n\n@kernel\ndef twice(n):\n    return 2 * n\n\n"
    "print(twice(21))"
)


@pytest.mark.parametrize("has_a_cache_folder", [True, False])
def test_kernels_run_from_a_read_only_install_with_no_home(tmp_path, has_a_cache_folder):
    (tmp_path / "installed.py").write_text(SOURCE)
    # Nobody can make a folder inside a file, not even root, whom permissions do not stop.
    (blocked := tmp_path / "__pycache__").touch()
    cache = tmp_path / "cache" if has_a_cache_folder else blocked / "cache"
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked / "home"))
    printed = subprocess.check_output(
        [sys.executable, tmp_path / "installed.py"],
        env=os.environ | nowhere | {"DRT_CACHE_DIR": str(cache)},
    )
    assert printed.strip() == b"42"
    assert any(tmp_path.glob("cache/kernels/*/*.nbc")) == has_a_cache_folder
