"""Before Draft A: which results stand out from the other laboratories', and which slip would explain that.

Screening only points. It corrects nothing, and no evaluation depends on it.
"""

from evaluation.screening.flags import ANOMALOUS, Flag, Screening, screen
from evaluation.screening.series import FEWEST_LABORATORIES
from evaluation.screening.slips import Slip

__all__ = ["ANOMALOUS", "FEWEST_LABORATORIES", "Flag", "Screening", "Slip", "screen"]
