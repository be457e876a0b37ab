"""Takes derivation.png again: `python docs/images/derivation.py`. Needs Playwright and Chromium."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

PROGRAM = "def fact(n) = if (n < 2) 1 else n * fact(n - 1); fact(2)"


def main() -> None:
    derive = ["derive", "-l", "rfae", "-e", PROGRAM, "--output-format", "html"]
    html = subprocess.check_output([sys.executable, "-m", "cose212_cli.main", *derive]).decode()
    with sync_playwright() as playwright:
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1000, "height": 600}, device_scale_factor=1.5)
        page.set_content(html)
        page.screenshot(path=Path(__file__).with_suffix(".png"), full_page=True)


if __name__ == "__main__":
    main()
