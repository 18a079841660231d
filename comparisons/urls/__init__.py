"""Routes by topic, each with its pages and its API."""

from comparisons.urls import circulation, evaluations, overview, people, protocol, results

urlpatterns = [
    *overview.urlpatterns,
    *protocol.urlpatterns,
    *people.urlpatterns,
    *circulation.urlpatterns,
    *results.urlpatterns,
    *evaluations.urlpatterns,
]
