"""From a new comparison to the invitations, and what befalls the hydrometers."""

import re
from datetime import date

from tests.walks.hydrometers.example import (
    BROKEN,
    DETAILS,
    LABORATORIES,
    POINTS,
    REPLACEMENT,
    STANDARDS,
    VISITS,
    cells,
    email,
)

# The report gives only the month.
DAY_OF_THE_BREAK = date(2017, 6, 15)


def create_the_comparison(pilot, acronym):
    pilot.follow("New comparison")
    pilot.fill("Identifier", DETAILS["identifier"])
    pilot.fill("Title", DETAILS["title"])
    pilot.fill("Metrology area", DETAILS["area"])
    pilot.fill("Your laboratory", acronym)
    pilot.press("Create the comparison")


def write_the_protocol(pilot):
    """Nobody knows yet that a replacement will be needed."""
    points = [row | {"standards": row["standards"].replace(f"; {REPLACEMENT['standard']}", "")} for row in POINTS]
    pilot.follow("Write the protocol")
    pilot.fill("Points", cells(points, *points[0]))
    pilot.fill("Handling instructions", "Hold a hydrometer by its bulb, never by its stem.")
    pilot.press("Save")


def list_the_laboratories(pilot):
    rows = [row | {"email": email(acronym)} for acronym, row in LABORATORIES.items()]
    pilot.do_task("List the participating laboratories")
    pilot.follow("Paste a table of laboratories")
    pilot.fill("Laboratories", cells(rows, "lab", "country", "role", "email"))
    pilot.press("Add the laboratories")


def enter_the_circulation(pilot):
    pilot.do_task("Plan the circulation")
    pilot.follow("Paste a table of standards")
    pilot.fill("Standards", cells([row for row in STANDARDS if row != REPLACEMENT], "standard", "loop", "description"))
    pilot.press("Add the standards")
    for loop in ("Loop A", "Loop B"):
        heading = pilot.page.get_by_role("heading", name=loop)
        pilot.follow("Paste a schedule", within=pilot.main.locator("section").filter(has=heading))
        pilot.tick("These visits have taken place")
        pilot.fill(re.compile("^Visits"), cells(VISITS, "lab", "loop", "date"))
        pilot.press("Add the visits")


def fix_the_protocol(pilot):
    pilot.do_task("Fix the protocol")
    pilot.press("Fix the protocol")


def invite_everyone(pilot, names):
    """The laboratories' addresses are filled in already. Returns the links by name."""
    pilot.follow("Invite the people of 9 laboratories")
    pilot.fill("Reviewers", email("reviewer"))
    pilot.press("Invite")
    return {name: pilot.field(email(name)).input_value() for name in names}


def record_the_broken_hydrometers(pilot):
    pilot.follow("Circulation")
    pilot.follow(f"Damage to {BROKEN['standard']}")
    pilot.fill("What happened", BROKEN["damage"])
    pilot.fill_day("Day", DAY_OF_THE_BREAK)
    pilot.pick("left out of the evaluation")
    pilot.fill("Replaced by", REPLACEMENT["standard"])
    pilot.press("Record the damage")
    pilot.follow(f"Damage to {REPLACEMENT['standard']}")
    pilot.fill("What happened", REPLACEMENT["damage"])
    pilot.press("Record the damage")
    pilot.sees(f"Replaces {BROKEN['standard']}")


def withdraw(participant, acronym):
    participant.follow("Participants")
    participant.follow(f"Withdraw {acronym}")
    participant.fill("Reason", LABORATORIES[acronym]["withdrawn"])
    participant.press("Withdraw the laboratory")
    participant.sees(f"{acronym} has withdrawn")
