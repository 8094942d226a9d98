"""Each test starts in an empty folder, with the build's texact first on the PATH."""

import os
import pathlib

import pytest

SOURCE = pathlib.Path(__file__).resolve().parent

pytest.register_assert_rewrite('program')


def pytest_addoption(parser):
    parser.addoption('--build', default=SOURCE / 'build', type=pathlib.Path, help='the build tree to test')


@pytest.fixture(autouse=True)
def scratch(request, tmp_path, monkeypatch):
    build = request.config.getoption('--build').resolve()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv('PATH', str(build), prepend=os.pathsep)
    monkeypatch.setenv('SOURCE', str(SOURCE))
    monkeypatch.setenv('BUILD', str(build))
    monkeypatch.setenv('XDG_RUNTIME_DIR', str(tmp_path))
    # A sanitiser's own status must not pass for one of ours.
    monkeypatch.setenv('ASAN_OPTIONS', 'exitcode=99')
    monkeypatch.setenv('UBSAN_OPTIONS', 'exitcode=99')
