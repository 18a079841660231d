"""Rate limits a person. Sign-in has its own, in allauth."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from comparisons.errors import TooMany
from comparisons.models import RateLimitHit, User

WINDOW = timedelta(hours=1)


@dataclass(frozen=True)
class Limit:
    what: str
    an_hour: int

    def spend(self, user: User) -> None:
        hits = RateLimitHit.objects.filter(user=user, limit=self.what)
        hits.filter(at__lt=timezone.now() - WINDOW).delete()
        if hits.count() >= self.an_hour:
            raise TooMany(f"You have reached the limit of {self.an_hour} {self.what} an hour. Try again later.")
        RateLimitHit.objects.create(user=user, limit=self.what)


INVITATIONS = Limit("invitations", 200)
UPLOADS = Limit("uploads", 300)
JOBS = Limit("evaluations and documents", 200)
