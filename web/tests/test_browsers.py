"""From the file, through a browser, to a saved result and a report. scripts/test-web runs these."""

import json
import os
import pathlib

import pytest
from page import PAGE, Page
from program import SOURCE, TWO_TEXELS, read, results, run_file, run_on, texact, wait_until, write

SET = os.environ.get('TEXACT_TESTED_SET', 'smoke')
WRAPS = 'texact.wrap.2d.*repeat.*.rgba8.*'
BLENDS = 'texact.blend.over*'

# WebGL cannot ask where the samples are, so they may be anywhere.
UNKNOWN_SAMPLES = 'texact.location.'


def statuses(folder='saved'):
    return {name: result['status'] for name, result in results(folder).items()}


def run_in(page, choice):
    page.open(f'?run={choice}')
    page.save()
    return results('saved')


def patched(method, body):
    """A prelude in which `body` stands for a method of the context. It may use `call()`, `gl` and `words`."""
    return f'''{{
        const real = WebGL2RenderingContext.prototype.{method};
        WebGL2RenderingContext.prototype.{method} = function (...words) {{
            const gl = this, call = () => real.apply(gl, words);
            {body}
        }};
    }}'''


def at_draw(number, action):
    return patched(
        'drawArrays', f'if ((window.draws = (window.draws || 0) + 1) === {number}) {{ {action} }} call();'
    )


def test_one_button_leads_to_a_file_that_texact_reports_and_judges_again():
    with Page('swiftshader') as page:
        page.open()
        page.find('#start').click()
        assert not page.find('#save').is_displayed()
        page.save()
        assert 'browser and the driver together' in page.text('#report')
        assert page.find('#report svg').is_displayed()
        page.find('#tab-devices').click()
        wait_until(lambda: 'Weight staircase' in page.text('#view'))
        page.driver.set_window_size(390, 800)
        assert page.value('document.documentElement.scrollWidth <= innerWidth')
        events = [json.loads(entry['message'])['message'] for entry in page.driver.get_log('performance')]
        assert not [entry for entry in page.driver.get_log('browser') if entry['level'] == 'SEVERE']
    urls = {it['params']['request']['url'] for it in events if it['method'] == 'Network.requestWillBeSent'}
    assert [url for url in urls if not url.startswith(('blob:', 'data:'))] == [PAGE.as_uri()]

    (device,) = run_file('saved')['devices']
    assert (device['id'], device['api'], device['system']) == ('webgl:angle-swiftshader', 'webgl', 'Linux')
    assert 'Chrome' in device['driver'] and 'ANGLE over Vulkan' in device['driver']
    assert set(statuses()) == set(texact('list', '--smoke').split())
    assert all(
        'known_bug' in it for it in results('saved').values() if it['status'] not in ('pass', 'warn', 'skip')
    )

    texact('run', '--smoke', '--device', 'replay:saved.zip', '-o', 'again', status=(0, 1))
    assert statuses('again') == statuses()
    assert run_file('again')['devices'][0]['probe'].keys() == device['probe'].keys()
    run_on('model:like-nvidia', '--smoke', out='native')
    texact('report', 'native', 'saved.zip', '-o', 'both.md')
    assert 'webgl:angle-swiftshader' in read('both.md') and 'browser and the driver together' in read(
        'both.md'
    )
    texact('report', 'saved.zip', '-o', 'zipped.html')
    texact('report', 'saved', '-o', 'unpacked.html')
    assert read('zipped.html') == read('unpacked.html')


@pytest.mark.parametrize('browser', ['llvmpipe', 'firefox'])
def test_a_browser_gets_the_verdicts_of_native_gles_on_the_same_driver(browser):
    with Page(browser) as page:
        run_in(page, SET)
    run_on('gles:llvmpipe', f'--{SET}', status=(0, 1))
    judged = {name: status for name, status in statuses().items() if status != 'skip'}
    native = statuses('out')
    assert len(judged) > 0.55 * len(native)
    assert not [
        name for name in judged if judged[name] != native[name] and not name.startswith(UNKNOWN_SAMPLES)
    ]


def test_the_page_judges_nothing_by_a_reference_that_disagrees_with_its_manifest():
    spoil = '''const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (order) {
            const path = '/share/texact/golden/manifest.txt';
            const text = order.files && new TextDecoder().decode(order.files.get(path));
            if (text)
                order.files.set(path, new TextEncoder().encode(text.replace(/ [0-9a-f]{8}/g, ' 00000000')));
            post.call(this, order);
        };'''
    with Page('swiftshader', spoil) as page:
        page.open(f'?run={WRAPS}')
        page.wait_for_end()
        assert 'cannot be trusted' in page.text('#trouble') and not page.find('#save').is_displayed()


def test_a_lost_context_costs_one_case():
    with Page('swiftshader', at_draw(5, 'gl.getExtension("WEBGL_lose_context").loseContext();')) as page:
        found = run_in(page, WRAPS)
    assert [it['message'] for it in found.values() if it['status'] not in ('pass', 'warn')] == [
        'the context was lost'
    ]


def test_a_context_that_is_lost_in_the_background_costs_none():
    lose = '''Object.defineProperty(document, 'hidden', {value: true});
        gl.getExtension('WEBGL_lose_context').loseContext();'''
    with Page('swiftshader', at_draw(5, lose)) as page:
        run_in(page, WRAPS)
    assert set(statuses().values()) <= {'pass', 'warn'}


def test_a_reload_goes_on_from_where_it_was_and_so_does_a_stopped_run():
    cases = 'texact.wrap.2d.*repeat.*'
    slowly = 'if (!sessionStorage.hurry) for (const end = Date.now() + 100; Date.now() < end;);'
    with Page(
        'swiftshader', patched('drawArrays', f'window.draws = (window.draws || 0) + 1; {slowly} call();')
    ) as page:
        page.open(f'?run={cases}')
        page.wait_for_count(25)
        page.driver.refresh()
        page.wait_for_count(1)
        assert page.value('document.getElementById("bar").value > window.draws + 5')
        page.find('#stop').click()
        page.save('part.zip')
        assert page.text('#headline').startswith('Stopped early') and not run_file('part')['complete']
        assert 'did not finish' in page.text('#report')
        page.value('sessionStorage.hurry = 1')
        page.find('#resume button').click()
        wait_until(lambda: page.value('document.body.dataset.screen') == 'running')
        page.save()
        page.driver.refresh()
        page.save('reloaded.zip')
    assert set(statuses()) == set(texact('list', cases).split()) and statuses('reloaded') == statuses()
    assert results('part').items() <= results('saved').items()
    run_on('replay:saved.zip', cases)
    assert statuses('out') == statuses()


def test_a_case_that_kills_the_page_twice_is_a_crash():
    # With no pagehide event, as when a phone ends the page's process.
    die = '''const listen = window.addEventListener;
        window.addEventListener = (kind, ...rest) => kind === 'pagehide' || listen(kind, ...rest);'''
    kill = '''if (sessionStorage['texact-working'].includes('repeat.nearest.rgba8.npot')) {
            Storage.prototype.setItem = Worker.prototype.postMessage = () => {};
            location.reload();
        }
        call();'''
    with Page('swiftshader', die + patched('drawArrays', kill)) as page:
        found = run_in(page, 'texact.wrap.2d.repeat.*.rgba8.*')
    (died,) = [it for it in found.values() if it['status'] not in ('pass', 'warn')]
    assert died['case'].endswith('repeat.nearest.rgba8.npot') and 'closed the page' in died['message']


@pytest.mark.parametrize('missing', ['float_linear|float_blend', '.'])
def test_missing_extensions_are_named_skips_in_a_useful_run(missing):
    with Page(
        'swiftshader', patched('getExtension', f'return /{missing}/.test(words[0]) ? null : call();')
    ) as page:
        found = run_in(page, 'smoke').values()
    assert not [it for it in found if it['status'] in ('crash', 'timeout')]
    assert all('known_bug' in it for it in found if it['status'] == 'fail')
    assert any('OES_texture_float_linear' in it['message'] for it in found if it['status'] == 'skip')
    assert sum(it['status'] == 'pass' for it in found) >= 30
    accuracy = run_file('saved')['devices'][0]['accuracy']
    assert all(
        accuracy[measure]['count'] for measure in ('filter_unorm8', 'lod', 'mip_weight', 'blend_unorm8')
    )


def noise(condition):
    return patched(
        'readPixels',
        f'''call();
        const [x, y, width, height, layout, type, heap, start] = words;
        if ({condition}) new Uint8Array(heap.buffer)[start * heap.BYTES_PER_ELEMENT + 4 * width] ^= 1;''',
    )


def test_noise_in_bytes_is_said_and_skips_only_what_needs_them():
    with Page('swiftshader', noise('type === gl.UNSIGNED_BYTE')) as page:
        found = run_in(page, f'{WRAPS},{BLENDS}')
        assert 'adds noise' in page.text('#noise')
    assert {it['status'] for name, it in found.items() if '.wrap.' in name} <= {'pass', 'warn'}
    assert all('adds noise' in it['message'] for name, it in found.items() if name.endswith('.rgba8'))
    assert 'fail' not in statuses().values()


def test_noise_in_all_that_is_read_is_said_in_place_of_any_verdict():
    with Page('swiftshader', noise('true')) as page:
        page.open('?run=smoke')
        page.wait_for_end()
        assert 'adds noise' in page.text('#noise') and page.text('#headline') == 'Nothing could be tested'


def test_firefoxs_own_guard_against_fingerprinting_is_noticed():
    with Page('firefox', preferences={'privacy.resistFingerprinting': True}) as page:
        page.open(f'?run={BLENDS}')
        page.wait_for_end()
        assert 'adds noise' in page.text('#noise')
        assert page.text('#headline').startswith(('None of', 'Nothing'))


def test_a_browser_without_webgl_is_told_so():
    with Page('swiftshader', 'HTMLCanvasElement.prototype.getContext = () => null;') as page:
        page.open('?run=smoke')
        page.wait_for_end()
        assert 'no WebGL 2' in page.text('#trouble')


def test_dropped_cases_run_with_their_textures_and_their_names_stay_text():
    hostile = '<img src=x onerror=alert(1)>'
    write('odd.json', {**json.loads(read(TWO_TEXELS)), 'name': hostile})
    files = [
        SOURCE / 'examples/brick-wall.json',
        *SOURCE.glob('examples/*.png'),
        pathlib.Path('odd.json').absolute(),
    ]
    with Page('swiftshader') as page:
        page.open()
        page.find('#files').send_keys('\n'.join(map(str, files)))
        page.save()
        page.find('#tab-cases').click()
        wait_until(lambda: hostile in page.text('#view'))
        page.open(f'?run={hostile}')
        page.wait_for_end()
        assert 'no case or file' in page.text('#trouble') and not page.value('document.images.length')
    assert len(statuses()) == 2 and set(statuses().values()) <= {'pass', 'warn'}
    run_on('replay:saved.zip', 'saved/cases/*.json')
    assert statuses('out') == statuses()
