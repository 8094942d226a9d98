"""Headless Chromium, through Debian's Selenium and chromedriver."""
import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
                     "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE localhost , EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        options.ignore_local_proxy_environment_variables()
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def complaints(self):
        return self.driver.get_log("browser")

    def requests(self):
        events = (json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance"))
        return [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}")

    def find(self, selector):
        return WebDriverWait(self.driver, 60, 0.02).until(
            lambda driver: driver.find_element(By.CSS_SELECTOR, selector), f"there is no {selector}")

    def text(self, selector):
        return self.find(selector).get_property("innerText")

    def open(self, path, route, width=1366, height=768):
        """Returns after the load event, by when the page's script has drawn the view.

        A change of route alone would be drawn later, on hashchange, so each call loads a new document.
        """
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                    {"width": width, "height": height,
                                     "deviceScaleFactor": 1, "mobile": False})
        self.driver.get("about:blank")
        self.driver.get(f"file://{os.path.abspath(path)}#{route}")

    def point(self, selector, across=0.5, down=0.5, click=False):
        box = self.driver.execute_script(
            "arguments[0].scrollIntoView({block: 'center'}); "
            "return arguments[0].getClientRects()[0].toJSON()",
            self.find(selector))
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(
            round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"]))
        (actions.click() if click else actions).perform()

    def press(self, keys):
        ActionChains(self.driver).send_keys(keys).perform()
