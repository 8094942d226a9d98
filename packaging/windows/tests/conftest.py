"""The zip is unpacked, and each test starts, in a folder with a space and an accent."""

import os
import subprocess
import zipfile

import pytest
from program import SOURCE

BUILT = SOURCE / 'build-windows'


@pytest.fixture(scope='session')
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp('zip') / 'Größe ünd Ω'
    with zipfile.ZipFile(BUILT / 'texact-windows.zip') as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope='session')
def wine_started():
    """Wine's own processes would otherwise inherit a test's pipes, and hold them open."""
    subprocess.run(['wineboot', '--init'], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    with subprocess.Popen(['wine', 'cmd'], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as keeper:
        yield
        keeper.communicate(b'exit\r\n')


@pytest.fixture(autouse=True)
def windows(scratch, unpacked, wine_started, monkeypatch):
    os.mkdir('mes essais é')
    monkeypatch.chdir('mes essais é')
    monkeypatch.setenv('UNPACKED', str(unpacked))
