"""What surrounds the measurements: who took part, with which standards, and when."""

from typing import Literal

from msgspec import Struct

Kind = Literal["cipm-key", "regional-key", "supplementary", "pilot-study"]
Signatory = Literal["yes", "no", "unknown"]


class Laboratory(Struct, frozen=True, kw_only=True, omit_defaults=True):
    acronym: str
    name: str = ""
    country: str = ""
    region: str = ""
    signatory: Signatory = "unknown"
    """Of the CIPM MRA."""
    role: Literal["pilot", "co-pilot", "participant", "linked"] = "participant"
    """A linked laboratory measured in another comparison and appears here through a link."""
    withdrawn: str = ""
    """Why it withdrew; empty if it did not."""
    method: str = ""
    equipment: str = ""
    conditions: str = ""
    traceability: str = ""


class Standard(Struct, frozen=True, kw_only=True, omit_defaults=True):
    name: str
    loop: str = ""
    description: str = ""
    damage: str = ""
    replaces: str = ""
    results_count: bool = True


class Visit(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A laboratory's slot in a loop. Dates are ISO 8601, a day or a month."""

    lab: str
    loop: str = ""
    planned_arrival: str = ""
    planned_departure: str = ""
    arrived: str = ""
    departed: str = ""
    note: str = ""


class Setting(Struct, frozen=True, kw_only=True, omit_defaults=True):
    identifier: str
    title: str = ""
    kind: Kind = "supplementary"
    area: str = ""
    citation: str = ""
    """The published report that an example's figures come from. Its documents are marked as a demonstration."""
    notes: str = ""
    conditions: str = ""
    handling: str = ""
    laboratories: tuple[Laboratory, ...] = ()
    standards: tuple[Standard, ...] = ()
    visits: tuple[Visit, ...] = ()
