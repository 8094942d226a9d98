"""The page in a real browser."""

import os
import pathlib
import shutil

from program import SOURCE, wait_until
from selenium import webdriver
from selenium.webdriver.chrome.service import Service as ChromeService
from selenium.webdriver.common.by import By
from selenium.webdriver.firefox.service import Service as FirefoxService

PAGE = SOURCE / 'build-web/texact.html'

CHROMIUM_FLAGS = [
    '--headless=new',
    '--no-sandbox',
    '--disable-dev-shm-usage',
    '--disable-background-networking',
    '--disable-component-update',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE localhost , EXCLUDE 127.0.0.1',
]
GPU_FLAGS = {
    'llvmpipe': ['--use-angle=gl-egl', '--enable-gpu', '--ignore-gpu-blocklist'],
    'swiftshader': ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
}


def chromium(gpu, downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which('chromium')
    for flag in CHROMIUM_FLAGS + GPU_FLAGS[gpu]:
        options.add_argument(flag)
    options.add_experimental_option('prefs', {'download.default_directory': downloads})
    options.set_capability('goog:loggingPrefs', {'browser': 'ALL', 'performance': 'ALL'})
    options.ignore_local_proxy_environment_variables()
    return webdriver.Chrome(service=ChromeService(shutil.which('chromedriver')), options=options)


def firefox(downloads, preferences):
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which('firefox-esr')
    usual = {
        'browser.download.folderList': 2,
        'browser.download.dir': downloads,
        'network.dns.disabled': True,
        'network.proxy.type': 0,
        'webgl.force-enabled': True,
    }
    for name, value in {**usual, **preferences}.items():
        options.set_preference(name, value)
    options.ignore_local_proxy_environment_variables()
    return webdriver.Firefox(service=FirefoxService(shutil.which('geckodriver')), options=options)


class Page:
    """`kind` is a GPU of Chromium's, or firefox. `prelude` runs before each of Chromium's pages."""

    def __init__(self, kind='llvmpipe', prelude='', preferences=None):
        self.downloads = pathlib.Path(f'downloads-{kind}').absolute()
        self.downloads.mkdir(exist_ok=True)
        if kind == 'firefox':
            self.driver = firefox(str(self.downloads), preferences or {})
        else:
            self.driver = chromium(kind, str(self.downloads))
            self.driver.execute_cdp_cmd('Page.addScriptToEvaluateOnNewDocument', {'source': prelude})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, query=''):
        self.driver.get(f'{PAGE.as_uri()}{query}')

    def value(self, expression):
        return self.driver.execute_script(f'return {expression}')

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        """Empty if it is hidden."""
        return self.find(selector).text

    def wait_for_end(self):
        wait_until(lambda: self.value('document.body.dataset.screen') == 'ended')

    def wait_for_count(self, done):
        wait_until(lambda: self.value('document.getElementById("bar").value') >= done)

    def has_downloaded(self):
        """A browser writes under another name, and Firefox puts an empty file under the right one first."""
        files = list(self.downloads.iterdir())
        return [file.suffix for file in files] == ['.zip'] and files[0].stat().st_size > 0

    def save(self, path='saved.zip'):
        """Also unpacks it, in a folder of that name."""
        self.wait_for_end()
        assert self.find('#save').is_displayed(), self.text('#ended')
        self.find('#save').click()
        wait_until(self.has_downloaded)
        os.rename(next(self.downloads.glob('*.zip')), path)
        shutil.unpack_archive(path, path.removesuffix('.zip'))
        return path
