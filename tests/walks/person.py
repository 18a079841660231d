"""A person at a keyboard, who finds controls by their role or label and has no mouse."""

from playwright.sync_api import expect

PATIENCE = 120_000  # Milliseconds. It only keeps a broken test from hanging.
HAS_FOCUS = "control => control === document.activeElement"


class Person:
    """One browser profile. `faults` gathers console errors and requests to other hosts, and `pages` what was loaded."""

    def __init__(self, browser, address, folder):
        self.address, self.folder = address, folder
        self.faults, self.pages = [], []
        self.page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.on("console", self._note_message)
        self.page.on("pageerror", lambda error: self.faults.append(f"{self.page.url}: {error}"))
        self.page.on("request", self._note_request)
        self.page.on("domcontentloaded", lambda page: self.pages.append(page.url))
        # Listening only from the key press on can come too late to catch the dialog.
        self.page.on("filechooser", lambda _: None)
        self.main = self.page.get_by_role("main")

    def open(self, address):
        """Type an address, or follow one from a mail."""
        self.page.goto(address)

    def go_home(self):
        self.follow("kcpilot", within=self.page.get_by_role("banner"))

    def do_task(self, name):
        """As one who comes back after weeks: from the list on the home page."""
        self.go_home()
        self.follow(name)

    def follow(self, name, within=None):
        self._leave_by(self._find("link", name, within))

    def press(self, name):
        self._leave_by(self._find("button", name))

    def download(self, name):
        self._tab_to(self._find("link", name))
        with self.page.expect_download() as download:
            self.page.keyboard.press("Enter")
        path = self.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def unfold(self, name):
        """Open a folded section, and return it."""
        heading = self.page.locator("summary").filter(has_text=name)
        self._tab_to(heading.first)
        self.page.keyboard.press("Enter")
        return self.main.get_by_role("group").filter(has=heading).first

    def fill(self, label, text):
        self._tab_to(self.field(label))
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def fill_day(self, label, day):
        field = self.field(label)
        self._tab_to(field)
        self.page.keyboard.type(f"{day:%m%d%Y}")
        assert field.input_value() == day.isoformat()

    def tick(self, label):
        field = self.field(label)
        self._tab_to(field)
        self.page.keyboard.press("Space")
        assert field.is_checked()

    def pick(self, label):
        """The tab key stops once in a group of radio buttons, and the arrow keys move within it."""
        wanted = self.field(label)
        group = self.main.locator(f"[name='{wanted.get_attribute('name')}']")
        checked = group.and_(self.main.locator(":checked"))
        self._tab_to(checked if checked.count() else group.first)
        self.page.keyboard.press("Space")
        for _ in range(group.count()):
            if wanted.is_checked():
                return
            self.page.keyboard.press("ArrowDown")
        raise AssertionError(f"The arrow keys do not reach “{label}”.")

    def choose(self, label, option, within=None):
        field = self.field(label, within)
        self._tab_to(field)
        self.page.keyboard.type(option)
        assert field.evaluate("list => list.selectedOptions[0].text").startswith(option)

    def attach(self, label, path):
        self._tab_to(self.field(label))
        with self.page.expect_file_chooser() as chooser:
            self.page.keyboard.press("Space")
        chooser.value.set_files(path)

    def sees(self, text):
        """Now, or once a worker has finished."""
        expect(self.main).to_contain_text(text, timeout=PATIENCE)
        self.page.wait_for_load_state()

    def field(self, label, within=None):
        return (within or self.main).get_by_label(label).first

    def _find(self, role, name, within=None):
        return (within or self.page).get_by_role(role, name=name).first

    def _leave_by(self, control):
        self._tab_to(control)
        with self.page.expect_event("load"):
            self.page.keyboard.press("Enter")

    def _tab_to(self, control):
        """Step back from the control and tab onto it, which only works if it is in the tab order."""
        found = control.element_handle()  # Searched for once: a draft's page is long.
        found.press("Shift+Tab")
        self.page.keyboard.press("Tab")
        assert found.evaluate(HAS_FOCUS), f"The tab key does not reach {control} on {self.page.url}."

    def _note_message(self, message):
        if message.type == "error":
            self.faults.append(f"{self.page.url}: {message.text}")

    def _note_request(self, request):
        if not request.url.startswith(f"{self.address}/"):
            self.faults.append(f"{self.page.url} asked for {request.url}")
