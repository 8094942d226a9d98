"""An installed tree, and the Debian package."""

import gzip
import os
import pathlib
import re
import shutil

import pytest
from program import SOURCE, build_folder, execute, gates, need, need_device, read, skip_if_sanitised

GREY = 'linear 0.5, sRGB code 188'


@pytest.fixture(autouse=True)
def plain_build_with_softpipe(scratch):
    skip_if_sanitised()
    need_device('gl:softpipe')


def install_and_move():
    execute('cmake', '--install', build_folder(), '--prefix', 'first')
    return pathlib.Path('first').rename('moved').resolve()


def build_example(name, prefix):
    execute('cmake', '-S', SOURCE / 'examples' / name, '-B', name, f'-DCMAKE_PREFIX_PATH={prefix}')
    execute('cmake', '--build', name)


def compile_example(source, package, prefix):
    search = {'PKG_CONFIG_PATH': str(next(prefix.rglob('texact.pc')).parent)}
    flags = execute('pkg-config', '--cflags', '--libs', package, env=search).split()
    execute('cc', SOURCE / 'examples' / source, *flags, '-o', 'compiled')


def check_program(prefix):
    program, share = prefix / 'bin/texact', prefix / 'share'
    assert str(prefix) in execute('env', '-C', '/', program, 'golden', 'check')
    cases = [share / 'doc/texact/examples/brick-wall.json', 'texact.blend.half_red.rgba32f']
    execute(
        program,
        'run',
        *cases,
        '--device',
        'gl:softpipe',
        '--baseline',
        share / 'texact/baselines',
        '--no-probe',
    )
    execute(program, 'run', *cases, '--device', 'gl:softpipe', '--worker', prefix / 'bin/texact-worker')
    page = next(share.glob('man/man1/texact.1*'))
    assert rb'\-\-fraction' in (
        gzip.decompress(page.read_bytes()) if page.suffix == '.gz' else page.read_bytes()
    )
    complete = 'COMP_WORDS=(texact run --res) COMP_CWORD=2; _texact texact --res run; echo "${COMPREPLY[*]}"'
    assert execute('bash', '-c', f'. {share}/bash-completion/completions/texact; {complete}') == '--resume\n'


def check_libraries(prefix):
    build_example('library', prefix)
    assert GREY in execute('library/grey')
    compile_example('library/grey.c', 'texact', prefix)
    assert GREY in execute('./compiled')
    build_example('judge', prefix)
    execute('judge/judge')
    assert 'libtexact-conformance.so.' in execute('ldd', 'judge/judge')
    compile_example('judge/judge.c', 'texact-conformance', prefix)
    output = execute('./compiled', '--wrong', status=1)
    assert 'fail, off by up to' in output and 'every coordinate is 0.5 texel too high' in output


def test_a_moved_prefix_works():
    prefix = install_and_move()
    check_program(prefix)
    check_libraries(prefix)


def test_each_header_stands_alone_and_declares_all_that_is_exported():
    prefix = install_and_move()
    headers = list(prefix.glob('include/texact/*.h'))
    for language in ('c', 'c++'):
        execute('cc', '-x', language, '-Wall', '-Werror', '-fsyntax-only', '-I', prefix / 'include', *headers)
    declared = set(re.findall(r'[ *](tx_\w+)\(', ''.join(map(read, headers))))
    for library in prefix.rglob('libtexact*.so'):
        exported = set(re.findall(r' [^A] (\w+)', execute('nm', '-D', '--defined-only', library)))
        assert exported and exported <= declared
    needed = re.findall(r'NEEDED.*\[(\w+)', execute('readelf', '-d', next(prefix.rglob('libtexact.so'))))
    assert set(needed) <= {'libc', 'libm'}


def test_an_adapter_builds_against_it():
    prefix = install_and_move()
    build_example('adapter', prefix)
    run = ['run', 'texact.wrap.2d.*', '--device', 'toy', '--profile', 'strict', '-o', 'out']
    execute(prefix / 'bin/texact', *run, env={'TEXACT_ADAPTER_PATH': 'adapter'})
    assert set(gates().values()) == {'Pass', 'Skip'}


def test_every_link_of_the_installed_manual_leads_somewhere():
    pages = list(install_and_move().glob('share/doc/texact/**/*.md'))
    assert len(pages) > 10
    for page in pages:
        for path, _, anchor in (
            link.partition('#') for link in re.findall(r'\]\((?!http)([^)]+)\)', read(page))
        ):
            target = page.parent / path if path else page
            assert target.exists(), f'{page.name}: {path}'
            if anchor:
                headings = re.findall('^#+ (.*)', read(target).lower(), re.MULTILINE)
                assert anchor in [
                    re.sub(r'[^\w -]', '', text).replace(' ', '-') for text in headings
                ], page.name


def test_the_debian_package_works():
    need(shutil.which('dpkg-shlibdeps') and shutil.which('lintian'), "Debian's packaging tools")
    execute('cpack', '--config', build_folder() / 'CPackConfig.cmake', '-B', 'package')
    package = next(pathlib.Path('package').glob('texact_*.deb'))
    assert 'libvulkan1' in execute('dpkg-deb', '-f', package, 'Depends')
    execute('dpkg-deb', '-x', package, 'root')
    prefix = pathlib.Path(os.path.realpath('root/usr'))
    check_program(prefix)
    check_libraries(prefix)
    execute('lintian', '--fail-on', 'error', package)
