"""A cluster on loopback, and a browser that can reach nothing else."""

import os
import shutil
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.wait import WebDriverWait

BINARY = os.environ["SYNCROUTE_BINARY"]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as port:
        return f"127.0.0.1:{port.getsockname()[1]}"


class Stage(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "clients").write_text("ann anns\nbob bobs read-only\n")
        self.grpc, self.web = free_address(), free_address()
        self.boot()
        self.start(f"worker --coordinator {self.grpc} --token workers --threads 1 --name laptop")
        options = webdriver.ChromeOptions()
        for flag in (
            "--headless=new",
            "--window-size=1280,1100",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            # Chromium's sandbox does not start as root.
            *(["--no-sandbox"] if os.getuid() == 0 else []),
        ):
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(self.folder)})
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.browser = webdriver.Chrome(
            service=Service(shutil.which("chromedriver")), options=options
        )
        self.addCleanup(self.browser.quit)

    def start(self, arguments):
        command = [BINARY, *arguments.split()]
        process = subprocess.Popen(
            command, cwd=self.folder, env={}, stderr=subprocess.PIPE, text=True
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def boot(self):
        self.coordinator = self.start(
            f"coordinator --listen {self.grpc} --web {self.web} --data data"
            " --clients-file clients --worker-token workers"
        )
        next(line for line in self.coordinator.stderr if "listening on" in line)

    def command(self, arguments):
        variables = {"SYNCROUTE_COORDINATOR": self.grpc, "SYNCROUTE_TOKEN": "anns"}
        command = [BINARY, *arguments.split()]
        return subprocess.check_output(command, cwd=self.folder, env=variables, text=True)

    def until(self, condition):
        wait = WebDriverWait(self.browser, 90, 0.3, [StaleElementReferenceException])
        return wait.until(lambda _: condition())

    def shown(self, selector):
        return [
            it for it in self.browser.find_elements("css selector", selector) if it.is_displayed()
        ]

    def find(self, selector, text=""):
        """Waits until it is in sight, with that text."""
        return self.until(
            lambda: next((it for it in self.shown(selector) if text in it.text), None)
        )

    def sign_in(self, token):
        self.browser.get(f"http://{self.web}/")
        self.find("#token").send_keys(token + "\n")

    def console(self):
        return [entry["message"] for entry in self.browser.get_log("browser")]

    def picture(self, name):
        if folder := os.environ.get("SYNCROUTE_SCREENSHOTS"):
            self.browser.save_screenshot(f"{folder}/{name}.png")
