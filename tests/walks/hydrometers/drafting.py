"""From Draft A to the Final report."""


def lock_draft_a1(pilot):
    pilot.follow("Lock as a draft")
    pilot.fill("Why results without an uncertainty budget", "The budgets were sent on paper.")
    _lock(pilot, "Draft A1")


def refuse_the_change(person):
    person.do_task("Vote on the change")
    person.pick("We refuse")
    person.fill("Remark", "Nothing shows that the sign was mistyped.")
    person.press("Vote")
    person.sees("The results stand as they were")


def name_the_authors_and_lock_draft_a2(pilot, authors):
    pilot.follow("Drafts")
    pilot.follow("Write the text")
    pilot.follow("Authors")
    pilot.fill("Text", authors)
    pilot.press("Save")
    pilot.follow("Done")
    pilot.follow("Lock Draft A2")
    _lock(pilot, "Draft A2")


def approve(person, draft):
    person.do_task(f"Approve {draft}")
    person.press(f"Approve {draft}")


def lock_draft_b(pilot):
    pilot.do_task("Lock Draft B")
    _lock(pilot, "Draft B1")


def lock_the_final_report(pilot):
    pilot.do_task("Lock the Final report")
    _lock(pilot, "the Final report")


def _lock(pilot, version):
    pilot.press(f"Lock {version}")
    pilot.sees("Check it yourself")
