"""Who may GET and who may POST each route at each status. A new route needs a row here.

P  the pilot                                      R  a reviewer
C  a co-pilot whose laboratory has not reported   X  a removed member of LAB-A
A  LAB-A, whose objects the paths name            O  an outsider with an account
B  another laboratory                             S  the site's administrator, who alone has a second factor
W  a laboratory that has withdrawn                N  nobody: not signed in, no token
"""

import re
from typing import NamedTuple

from tests.confidentiality.story import STATUSES

ROLES = "PCABWRXOSN"

# The pilot has reported once the measuring has begun. The comparison is abandoned before Draft A.
GROUPS = """
                    planned     measuring   draft A     draft B     approved    abandoned
anyone              PCABWRXOSN  PCABWRXOSN  PCABWRXOSN  PCABWRXOSN  PCABWRXOSN  PCABWRXOSN
accounts            PCABWRXOS   PCABWRXOS   PCABWRXOS   PCABWRXOS   PCABWRXOS   PCABWRXOS
administrator       S           S           S           S           S           S
second factor       S           S           S           S           S           S
members             PCABWR      PCABWR      PCABWR      PCABWR      PCABWR      PCABWR
laboratories        PCABW       PCABW       PCABW       PCABW       PCABW       PCABW
taking part         PCAB        PCAB        PCAB        PCAB        PCAB        PCAB
pilots              PC          PC          PC          PC          PC          PC
pilots, A           PCA         PCA         PCA         PCA         PCA         PCA
A                   A           A           A           A           A           A
sighted             -           P           PC          PC          PC          P
sighted, A          A           PA          PCA         PCA         PCA         PA
readers of A        -           P           PCAB        PCAB        PCAB        P
readers of B        -           -           -           PCABR       PCABR       -
reviewers           -           -           -           R           R           -
readers of any      -           P           PCAB        PCABR       PCABR       P
readers, pilots, A  PCA         PCA         PCAB        PCABR       PCABR       PCA
draft readers       -           -           PCAB        PCABR       PCABR       -
nobody              -           -           -           -           -           -
"""

# `{name}` is an object of the story; a row is tried at each status at which its objects exist.
# Evaluation 1 is in no draft, evaluation 2 is that of Draft A1, and evaluation 3 that of Draft B1.
ROUTES = """
                                                            GET                 POST
/
  .                                                         accounts            -
  healthz                                                   anyone              -
  setup/                                                    anyone              anyone
  notices/                                                  accounts            accounts
  new/                                                      accounts            accounts
  new/import/                                               accounts            accounts
  evaluate/                                                 accounts            accounts
  invitation/{secret}/                                      anyone              anyone
  administration/                                           administrator       -
  administration/second-factor/                             -                   administrator
  administration/mail/                                      -                   administrator
  administration/accounts/{user}/                           -                   administrator
/accounts/
  .                                                         accounts            accounts
  login/                                                    anyone              anyone
  logout/                                                   anyone              anyone
  inactive/                                                 anyone              -
  demo/                                                     -                   nobody
  reauthenticate/                                           accounts            accounts
  password/change/                                          accounts            accounts
  password/reset/                                           anyone              anyone
  password/reset/done/                                      anyone              -
  password/reset/key/1-spent/                               anyone              anyone
  password/reset/key/done/                                  anyone              -
  tokens/                                                   accounts            accounts
  tokens/0/revoke/                                          -                   accounts
  2fa/                                                      accounts            -
  2fa/authenticate/                                         anyone              anyone
  2fa/reauthenticate/                                       accounts            accounts
  2fa/totp/activate/                                        accounts            accounts
  2fa/totp/deactivate/                                      second factor       second factor
  2fa/recovery-codes/                                       second factor       -
  2fa/recovery-codes/generate/                              accounts            accounts
  2fa/recovery-codes/download/                              second factor       -
/c/ours/
  .                                                         members             -
  audit/                                                    members             -
  audit/check/                                              members             -
/c/ours/protocol/
  .                                                         members             -
  versions/1/                                               members             -
  attachments/{attachment}/                                 members             -
  acknowledge/                                              -                   taking part
  edit/                                                     pilots              pilots
  fix/                                                      pilots              pilots
  details/                                                  pilots              pilots
  copy/                                                     pilots              pilots
  abandon/                                                  pilots              pilots
/c/ours/participants/
  .                                                         members             -
  add/                                                      pilots              pilots
  paste/                                                    pilots              pilots
  {lab}/                                                    pilots              pilots
  {lab}/remove/                                             pilots              pilots
  {lab}/withdraw/                                           pilots, A           pilots, A
  {lab}/reinstate/                                          pilots              pilots
  {lab}/waive-budget/                                       pilots              pilots
  {lab}/require-budget/                                     pilots              pilots
  invite/                                                   taking part         taking part
  invitations/{invitation}/revoke/                          -                   pilots, A
  people/{member}/role/                                     pilots              pilots
  people/{member}/end/                                      pilots, A           pilots, A
/c/ours/circulation/
  .                                                         members             -
  calendars/{lab}.ics                                       pilots, A           -
  complete/                                                 pilots              pilots
  resume/                                                   pilots              pilots
  loops/add/                                                pilots              pilots
  loops/{loop}/                                             pilots              pilots
  loops/{loop}/visits.csv                                   members             -
  loops/{loop}/remove/                                      pilots              pilots
  loops/{loop}/generate/                                    pilots              pilots
  loops/{loop}/paste/                                       pilots              pilots
  loops/{loop}/add-visit/                                   pilots              pilots
  standards/add/                                            pilots              pilots
  standards/paste/                                          pilots              pilots
  standards/{standard}/                                     pilots              pilots
  standards/{standard}/remove/                              pilots              pilots
  standards/{standard}/damage/                              pilots              pilots
  standards/{standard}/sound/                               -                   pilots
  visits/{visit}/                                           pilots, A           -
  visits/{visit}/arrival/                                   pilots, A           pilots, A
  visits/{visit}/departure/                                 pilots, A           pilots, A
  visits/{visit}/photos/{photo}/                            pilots, A           -
  visits/{visit}/edit/                                      pilots              pilots
  visits/{visit}/remove/                                    pilots              pilots
  visits/{visit}/delay/                                     pilots              pilots
/c/ours/results/
  .                                                         members             -
  values/                                                   sighted             -
  screening/                                                sighted             -
  submit/                                                   laboratories        laboratories
  table/                                                    pilots              pilots
  table/{entered}/                                          sighted             -
  of/{lab}/submit/                                          pilots              pilots
  of/{lab}/form.xlsx                                        pilots, A           -
  of/{lab}/check/                                           -                   sighted
  of/{lab}/withdraw/                                        sighted, A          sighted, A
  checks/{check}/stand/                                     -                   sighted, A
  {submission}/                                             sighted, A          -
  {submission}/file/                                        sighted, A          -
  {submission}/budget-file/                                 sighted, A          -
  {entered}/confirm/                                        -                   A
  requests/                                                 members             -
  requests/{early_request}/                                 sighted, A          -
  requests/{request}/                                       readers of A        readers of A
  requests/{request}/close/                                 pilots, A           pilots, A
/c/ours/evaluation/
  .                                                         members             -
  run/                                                      sighted             sighted
  plan/                                                     members             -
  plan/edit/                                                pilots              pilots
  plan/link/                                                pilots              -
  plan/link/theirs/                                         pilots              pilots
  laboratories/{lab}/                                       readers, pilots, A  -
  laboratories/{lab}/cmcs/                                  pilots, A           pilots, A
  {1}/                                                      sighted             -
  {1}/files/en-map.svg                                      sighted             -
  {2}/                                                      readers of A        -
  {3}/                                                      readers of B        -
  {2}/progress/                                             readers of A        -
  {2}/cancel/                                               -                   sighted
  {2}/difference/{1}/                                       sighted             -
  {3}/difference/{2}/                                       readers of A        -
  {2}/curves/1/                                             readers of A        -
  {2}/curves/1/coefficients.csv                             readers of A        -
  {2}/entries/1/deviations.svg                              readers of A        -
  {2}/files/reference.csv                                   readers of A        -
  {2}/points/1/                                             readers of A        -
  {2}/points/1/equivalence.svg                              readers of A        -
  {3}/points/1/equivalence.svg                              readers of B        -
  {2}/points/1/tables/pairs/                                readers of A        -
  {2}/points/1/leave-out/                                   sighted             sighted
  {2}/points/1/put-back/                                    sighted             sighted
  {2}/methods/                                              sighted             sighted
  {2}/methods/2/                                            sighted             sighted
  {2}/methods/2/methods.csv                                 sighted             -
  {2}/methods/runs/{methods}/progress/                      sighted             -
  {2}/methods/runs/{methods}/cancel/                        -                   sighted
/c/ours/drafts/
  .                                                         members             -
  archive.zip                                               sighted             -
  text/                                                     sighted             -
  text/introduction/                                        sighted             sighted
  text/introduction/pictures/                               sighted             sighted
  pictures/{picture}/                                       sighted             -
  pictures/{picture}/remove/                                -                   sighted
  lock/                                                     sighted             sighted
  preview/                                                  -                   sighted
  builds/{preview}/                                         sighted             -
  builds/{preview}/progress/                                sighted             -
  builds/{preview}/cancel/                                  -                   sighted
  builds/{preview}/files/report.pdf                         sighted             -
  {A1}/                                                     readers of A        -
  {A1}/changes/                                             readers of A        -
  {A1}/files/bundle.zip                                     readers of A        -
  {A1}/comment/                                             -                   readers of A
  {A1}/answer/                                              -                   readers of A
  {A1}/record/                                              sighted             sighted
  {B1}/                                                     readers of B        -
  {B1}/files/bundle.zip                                     readers of B        -
  {B1}/comment/                                             -                   readers of B
  {B1}/answer/                                              -                   reviewers
  {Final}/                                                  readers of B        -
/api/v1/
  schema/                                                   anyone              -
  kcdb.schema.json                                          anyone              -
  comparisons/                                              accounts            -
/api/v1/comparisons/ours/
  .                                                         members             -
  audit/                                                    members             -
  protocol/                                                 members             -
  protocol/versions/1/                                      members             -
  protocol/attachments/{attachment}/                        members             -
  schedule/                                                 members             -
  submissions/                                              members             taking part
  submissions/{submission}/                                 sighted, A          -
  submissions/{submission}/file/                            sighted, A          -
  submissions/{submission}/budget-file/                     sighted, A          -
  evaluations/                                              readers of any      sighted
  evaluations/{first}/                                      sighted             -
  evaluations/{of_a}/                                       readers of A        -
  evaluations/{of_b}/                                       readers of B        -
  evaluations/{of_a}/cancel/                                -                   sighted
  evaluations/{of_a}/files/                                 readers of A        -
  evaluations/{of_a}/files/reference.csv                    readers of A        -
  evaluations/{of_a}/points/1/results.csv                   readers of A        -
  evaluations/{of_a}/methods/2/methods.csv                  sighted             -
  archive.zip                                               sighted             -
  builds/{build}/                                           sighted             -
  drafts/                                                   members             sighted
  drafts/{A1}/                                              readers of A        -
  drafts/{A1}/files/report.pdf                              readers of A        -
  drafts/{A1}/comments/                                     readers of A        readers of A
  drafts/{A1}/replies/                                      -                   readers of A
  drafts/{B1}/                                              readers of B        -
  drafts/{B1}/replies/                                      -                   reviewers
  report.pdf                                                draft readers       -
  report.docx                                               draft readers       -
  kcdb.json                                                 draft readers       -
  kcdb.xlsx                                                 draft readers       -
  bundle.zip                                                draft readers       -
  figures/graph.svg                                         draft readers       -
  tables/results.csv                                        draft readers       -
"""


class Row(NamedTuple):
    template: str
    groups: dict[str, str]
    """By method, for those that the route takes."""

    @property
    def objects(self):
        return re.findall(r"{(\w+)}", self.template)

    def path(self, ids):
        """None while one of its objects does not exist."""
        if all(name in ids for name in self.objects):
            return re.sub(r"{(\w+)}", lambda found: str(ids[found[1]]), self.template)
        return None

    def allowed(self, method, status):
        return _GROUPS[self.groups[method]][status]


def _cells(table):
    return [re.split(" {2,}", line.strip()) for line in table.strip().splitlines()[1:]]


def _rows():
    for path, *groups in _cells(ROUTES):
        if not groups:
            folder = path
        else:
            taken = {method: group for method, group in zip(("GET", "POST"), groups, strict=True) if group != "-"}
            yield Row(folder + path.removeprefix("."), taken)


_GROUPS = {
    name: {status: set(roles) - {"-"} for status, roles in zip(STATUSES, columns, strict=True)}
    for name, *columns in _cells(GROUPS)
}
ROWS = list(_rows())
