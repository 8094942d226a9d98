"""Case files as people save and type them."""

import shutil

import pytest
from program import SOURCE, read, texact, write

WALL = read(SOURCE / 'examples/brick-wall.json')


@pytest.mark.parametrize(
    'saved',
    [
        WALL.replace('\n', '\r\n'),
        WALL.replace('linear', 'LiNEAR').replace('rgba8', 'RGBA8'),
        *(
            f'\ufeff{WALL}'.encode(encoding)
            for encoding in ('utf-8', 'utf-16-le', 'utf-16-be', 'utf-32-le', 'utf-32-be')
        ),
    ],
    ids=range(7),
)
def test_a_case_reads_the_same_however_it_was_saved(saved):
    write('café au lait/a b.json', saved)
    shutil.copy(SOURCE / 'examples/bricks.png', 'café au lait')
    assert texact('show', 'café au lait/a b.json') == texact('show', SOURCE / 'examples/brick-wall.json')


@pytest.mark.parametrize('encoding', ['utf-16-le', 'utf-16-be'])
def test_wide_text_without_its_mark_is_refused_with_the_remedy(encoding):
    write('case.json', WALL.encode(encoding))
    assert 'save it as UTF-8' in texact('show', 'case.json', status=2)


def test_json_is_read_as_people_and_python_write_it():
    write(
        'case.json',
        """// from a bug report
        {"format": 1, "name": "a//b /* NaN, ]", /* the texels */
         "texture": {"format": "rgba32f", "size": [1, 1], "levels":
             [[NaN, -Infinity, "0x1.8p-3", Infinity,],],},
         "lookups": [{"coord": [0, 0]},],}""",
    )
    assert '["nan", "-inf", 0.1875, "inf"]' in texact('sample', 'case.json')
    assert 'a//b /* NaN, ]' in texact('show', 'case.json')


@pytest.mark.parametrize('texel, warns', [([1.0, 0.0, 0.0, 1.0], True), ([1, 0, 0, 1], False)])
def test_fractions_in_an_integer_format_get_a_warning(texel, warns):
    write(
        'case.json',
        {'format': 1, 'texture': {'size': [1, 1], 'levels': [texel]}, 'lookups': [{'coord': [0, 0]}]},
    )
    assert ('write 255' in texact('sample', 'case.json')) == warns
