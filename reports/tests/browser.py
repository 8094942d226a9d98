"""Drives headless Chromium through the DevTools protocol, over a pipe."""
import base64
import json
import os
import subprocess
import time


class Browser:
    def __init__(self):
        their_input, to_browser = os.pipe()
        from_browser, their_output = os.pipe()
        command = ("exec chromium --headless=new --no-sandbox --disable-gpu --no-first-run "
                   "--disable-background-networking --disable-component-update "
                   "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile --remote-debugging-pipe "
                   "about:blank 3<&0 4>&1 </dev/null >/dev/null")
        self.process = subprocess.Popen(["bash", "-c", command], stdin=their_input, stdout=their_output,
                                        stderr=subprocess.DEVNULL)
        os.close(their_input)
        os.close(their_output)
        self.to_browser, self.from_browser = to_browser, from_browser
        self.unread, self.calls, self.session = b"", 0, {}
        self.complaints, self.requests = [], []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Runtime", "Log", "Page", "Network"):
            self.call(f"{domain}.enable")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.to_browser)
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()

    def receive(self):
        while b"\0" not in self.unread:
            more = os.read(self.from_browser, 1 << 20)
            assert more, "Chromium has gone"
            self.unread += more
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def call(self, method, **params):
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        os.write(self.to_browser, json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            event = message.get("method")
            if event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
                self.complaints.append(message["params"])
            if event == "Network.requestWillBeSent":
                self.requests.append(message["params"]["request"]["url"])
        assert "error" not in message, message
        return message["result"]

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def wait_for(self, selector):
        deadline = time.monotonic() + 60
        while not self.value(f"document.querySelector({selector!r}) !== null"):
            assert time.monotonic() < deadline, f"there is no {selector}: {self.complaints}"
            time.sleep(0.02)

    def text(self, selector):
        self.wait_for(selector)
        return self.value(f"document.querySelector({selector!r}).innerText")

    def open(self, path, route, width=1366, height=768):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1,
                  mobile=False)
        self.call("Page.navigate", url="about:blank")
        self.call("Page.navigate", url=f"file://{os.path.abspath(path)}#{route}")
        self.wait_for("main > *")

    def point(self, selector, across=0.5, down=0.5, click=False):
        self.wait_for(selector)
        box = self.value(f"""(() => {{ const it = document.querySelector({selector!r});
            it.scrollIntoView({{block: 'center'}}); return it.getClientRects()[0].toJSON(); }})()""")
        for kind in ("mouseMoved", "mousePressed", "mouseReleased") if click else ("mouseMoved",):
            self.call("Input.dispatchMouseEvent", type=kind, button="left" if click else "none", clickCount=1,
                      x=box["x"] + across * box["width"], y=box["y"] + down * box["height"])

    def press(self, key):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key)

    def screenshot(self, path):
        with open(path, "wb") as file:
            file.write(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
