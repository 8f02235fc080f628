"""Opens a page in a real browser, and lists what a reader would find broken."""

import html
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")

# The policy makes the browser report each request for anything outside the file, and not send it.
_PROBE = """
<meta http-equiv="Content-Security-Policy" content="default-src data: 'unsafe-inline'">
<script>
const faults = [];
addEventListener("securitypolicyviolation", (event) => faults.push(`request: ${event.blockedURI}`));
addEventListener("load", () => setTimeout(() => {
  for (const link of document.querySelectorAll('a[href^="#"]')) {
    const id = decodeURIComponent(link.hash.slice(1));
    if (!document.getElementById(id)) faults.push(`broken link: #${id}`);
  }
  for (const [reference] of document.body.innerText.matchAll(/\\?@[\\w-]+/g)) {
    faults.push(`unresolved reference: ${reference}`);
  }
  for (const image of document.images) {
    if (!image.naturalWidth) faults.push(`missing image: ${image.alt}`);
    if (!image.alt) faults.push("image without alt text");
  }
  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) faults.push("wider than the window");
  document.body.textContent = `FAULTS ${JSON.stringify(faults)} END`;
}, 100));
</script>
"""


def browser_faults(page):
    """Broken references, missing images and requests in an HTML file. Skips with no browser."""
    browser = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if browser is None:
        pytest.skip("no browser: install Chromium")
    text = page.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # Alone in its folder, the page cannot lean on a file beside it.
        probed = Path(folder) / "page.html"
        probed.write_text(text.replace("<head>", f"<head>{_PROBE}", 1), encoding="utf-8")
        options = ["--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={folder}/user"]
        options += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        options += ["--window-size=1280,900", "--virtual-time-budget=10000", "--dump-dom"]
        done = subprocess.run(
            [browser, *options, probed.as_uri()], capture_output=True, encoding="utf-8", timeout=300
        )
    report = re.search(r"FAULTS (\[.*\]) END", done.stdout)
    assert report, f"The browser did not load the page: {done.stderr}"
    return json.loads(html.unescape(report[1]))
