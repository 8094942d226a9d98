"""The comparison of runs, as a page and as tables."""

import json
import shutil
import sys

import pytest
from program import SOURCE, TWO_TEXELS, execute, need, read, skip_if_sanitised, texact, write

CASE = 'texact.wrap.2d.repeat.linear.rgba8.npot'
HOSTILE = '</script><script>injected=1</script>'


@pytest.fixture(autouse=True)
def two_runs(scratch):
    write('odd.json', {**json.loads(read(TWO_TEXELS)), 'name': HOSTILE})
    texact(
        'run',
        'odd.json',
        CASE,
        'texact.showcase.glass*',
        '--device',
        'model:fault-half-texel',
        '-o',
        'first',
        status=1,
    )
    texact(
        'run',
        'odd.json',
        CASE,
        'texact.blend.half_red.rgba32f',
        '--keep-images',
        '--device',
        'model:binary32',
        '-o',
        'second',
    )
    write('second/results.json', read('second/results.json').replace('a simulated legal device', HOSTILE))


def report(path):
    texact('report', 'first', 'second', '-o', path)
    return read(path)


def test_the_page_works_in_a_browser_without_the_runs():
    skip_if_sanitised()
    need(shutil.which('chromium') and shutil.which('chromedriver'), 'Chromium with its driver')
    report('report.html')
    shutil.rmtree('first')
    shutil.rmtree('second')
    execute('timeout', 300, sys.executable, '-B', SOURCE / 'reports/tests/drive_page.py', CASE, HOSTILE)


def test_tables_show_what_each_device_ran():
    assert 'model:binary32' in report('report.csv')
    table = report('report.md')
    assert '| Wrap modes | wrong on some | **1 wrong** of 1 | 1 right |' in table
    assert '| Blending | not run on some | not run | 1 right |' in table
    assert '<script>' not in table and 'different goldens' not in table


def test_a_report_says_when_goldens_differ():
    write('second/results.json', read('second/results.json').replace('"manifest": "', '"manifest": "0'))
    assert 'different goldens' in report('report.md')
