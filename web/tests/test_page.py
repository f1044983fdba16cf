"""The dashboard, as a user drives it."""

import json
import shutil
import unittest

from selenium.webdriver import ActionChains, Keys
from stage import EXAMPLES, Stage

CAMPAIGN = """name = "night <b>1</b>"
instances = ["home-care.json"]
seeds = [1, 2]
[[config]]
name = "quick"
iterations = 50
threads = 1
"""


class PageTest(Stage):
    def distance(self):
        return self.find("#details .tile:nth-child(3) b").text

    def test_a_plan_improves_through_a_restart_and_is_downloaded(self):
        self.command("generate --customers 400 --seed 1 --out day.json")
        self.sign_in("wrong")
        self.find("#message", "the token is wrong")
        self.find("#token").send_keys("anns\n")
        self.find("#workers", "laptop")
        self.find("#new").send_keys(Keys.ENTER)
        self.find("[name=problem]").send_keys(str(self.folder / "day.json"))
        self.find("[name=time]").send_keys(Keys.CONTROL, "a", Keys.NULL, "3600\n")
        first = self.distance()
        self.find("[data-zoom='2']").send_keys(Keys.ENTER)
        self.until(lambda: self.distance() != first)
        # An update leaves the zoom and the keyboard's place alone.
        self.find("#map.zoomed")
        self.assertEqual(self.browser.switch_to.active_element.text, "+")
        ActionChains(self.browser).send_keys(Keys.TAB, Keys.ENTER).perform()
        self.assertEqual(self.shown("#map.zoomed"), [])
        self.assertEqual(self.console(), [])

        self.coordinator.kill()
        self.find("#lost", "does not answer")
        self.picture("lost")
        self.boot()
        self.until(lambda: not self.shown("#lost"))
        self.find(".sub", "interruptions: 1")
        # The browser itself logs each request that found nobody.
        self.assertEqual([it for it in self.console() if "net::ERR_" not in it], [])

        self.find("#cancel").send_keys(Keys.ENTER)
        self.find("#state", "cancelled")
        self.find(".facts", "cancelled")
        self.find("button", "Result").click()
        [result] = self.until(lambda: list(self.folder.glob("*-result.json")))
        checked = json.loads(self.command(f"check day.json {result.name} --json"))
        self.assertEqual(f"{checked['distance']:.2f}", self.distance())
        self.assertNotIn("anns", self.browser.current_url)
        self.assertEqual(self.console(), [])

    def test_a_dropped_file_shows_its_faults_and_spreadsheets_their_plan(self):
        self.sign_in("anns")
        self.find("#workers")
        self.browser.execute_script("""
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(['{"version": 1,\\n]'], "<b>day.json"));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""")
        self.find("#upload button").click()
        self.find("#message", "<b>day.json: line 2")
        self.find("#upload summary").click()
        self.find("[name=problem]").send_keys(str(EXAMPLES / "visits.csv"))
        self.find("[name=staff]").send_keys(str(EXAMPLES / "staff.csv"))
        self.picture("upload")
        self.find("[name=speed]").send_keys("25\n")
        self.find("#state", "done")
        self.find(".facts", "stopped")
        self.picture("job")
        self.browser.execute_script("document.getElementById('gantt').scrollIntoView()")
        self.find("#gantt .visit").click()
        self.find(".picking #map .picked")
        ActionChains(self.browser).send_keys(Keys.ESCAPE).perform()
        self.assertEqual(self.shown(".picking"), [])

        # The page that is downloaded works by itself.
        self.find("button", "Page").click()
        [page] = self.until(lambda: list(self.folder.glob("*-plan.html")))
        self.browser.get(page.as_uri())
        self.find("[data-zoom='2']").send_keys(Keys.ENTER, Keys.LEFT)
        self.assertRegex(self.find("#map").get_dom_attribute("viewBox"), r"^120 [\d.]+ 320 ")
        self.assertEqual([it for it in self.console() if "status of 400" not in it], [])

    def test_a_reader_on_a_phone_in_the_dark_sees_all_and_is_offered_no_change(self):
        shutil.copy(EXAMPLES / "home-care.json", self.folder)
        (self.folder / "night.toml").write_text(CAMPAIGN)
        self.command("campaign run night.toml --wait")
        self.command(f"submit {EXAMPLES}/deliveries-200.json --time 1h")
        dark = {"features": [{"name": "prefers-color-scheme", "value": "dark"}]}
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", dark)
        phone = {"width": 375, "height": 1400, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        self.sign_in("bobs")
        for name, link, part in [
            ("cluster", "nav a", "#campaigns"),
            ("campaign", "#campaigns a", "#details table"),
            ("cluster", "nav a", "#jobs a"),
            ("plan", "#jobs a", "#map"),
        ]:
            self.find(link).send_keys(Keys.ENTER)
            self.find(part)
            self.picture(f"phone-{name}")
            self.assertEqual(self.shown(".changes, h1 b, a b"), [])
            width = self.browser.execute_script("return document.documentElement.scrollWidth")
            self.assertLessEqual(width, 375, name)
        self.find("#sign-out").click()
        self.find("#token")
        self.assertEqual(self.shown("#map"), [])
        self.assertEqual(self.console(), [])


if __name__ == "__main__":
    unittest.main()
