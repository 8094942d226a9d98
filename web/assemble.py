"""Prints the page, with all that it needs inside it. Usage: assemble.py BUILD_FOLDER"""

import base64
import gzip
import html
import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
PAGE = SOURCE / 'web/page'


def joined(*paths: Path) -> str:
    return '\n'.join(path.read_text(encoding='utf-8') for path in paths)


def scripts(*names: str) -> str:
    return joined(*(PAGE / f'{name}.js' for name in names))


def packed(path: Path) -> str:
    return base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode()


def assemble(build: Path) -> str:
    licences = [SOURCE / 'LICENSE', *sorted((build / 'prefix/licences').iterdir())]
    parts = {
        'styles': joined(SOURCE / 'reports/page/page.css', PAGE / 'page.css'),
        'licences': html.escape(joined(*licences)),
        'program': packed(build / 'texact/texact.wasm'),
        'manifest': packed(SOURCE / 'golden/data/manifest.txt'),
        'engine': joined(build / 'texact/texact.js'),
        'shared': scripts('host', 'judge'),
        'page': scripts('browser', 'storage', 'driver', 'run', 'screens'),
    }
    return re.sub(r'\{\{(\w+)\}\}', lambda mark: parts[mark[1]], joined(PAGE / 'page.html'))


if __name__ == '__main__':
    sys.stdout.buffer.write(assemble(Path(sys.argv[1])).encode())
