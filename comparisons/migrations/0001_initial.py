import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("email", models.EmailField(max_length=254, unique=True)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("is_active", models.BooleanField(default=True)),
                (
                    "is_administrator",
                    models.BooleanField(default=False, help_text="Runs the site. This opens no comparison."),
                ),
                ("joined_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                ("slug", models.SlugField(max_length=80, unique=True)),
                ("identifier", models.CharField(max_length=200)),
                ("title", models.CharField(blank=True, max_length=300)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("cipm-key", "CIPM key comparison"),
                            ("regional-key", "Regional key comparison"),
                            ("supplementary", "Supplementary comparison"),
                            ("pilot-study", "Pilot study"),
                        ],
                        default="supplementary",
                        max_length=20,
                    ),
                ),
                ("area", models.CharField(blank=True, max_length=200)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("planned", "Planned"),
                            ("protocol complete", "Protocol complete"),
                            ("measurements in progress", "Measurements in progress"),
                            ("measurements completed", "Measurements completed"),
                            ("draft A", "Draft A"),
                            ("draft B", "Draft B"),
                            ("approved", "Approved"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="planned",
                        max_length=30,
                    ),
                ),
                (
                    "citation",
                    models.TextField(blank=True, help_text="The published report that an example's figures come from."),
                ),
                ("notes", models.TextField(blank=True, help_text="An imported folder's remarks on its results.")),
                (
                    "creation_key",
                    models.CharField(
                        blank=True, help_text="Of the form sent, to notice a double click.", max_length=64
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "disclosed_at",
                    models.DateTimeField(help_text="When the first Draft A showed everyone's results.", null=True),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                ("queue", models.CharField(max_length=40, primary_key=True, serialize=False)),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_demo", models.BooleanField(default=False)),
                ("requires_second_factor", models.BooleanField(default=False)),
                ("last_backup_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting for a worker"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("progress", models.FloatField(default=0)),
                (
                    "error",
                    models.TextField(blank=True, help_text="For the pilot: it may name a laboratory or a value."),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="jobs", to="comparisons.comparison"
                    ),
                ),
                (
                    "started_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Evaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("basis", models.CharField(help_text="current.basis() when it was started.", max_length=64)),
                ("measurements_json", models.TextField()),
                ("plan_json", models.TextField(default="{}", help_text="The plan as it was run.")),
                (
                    "is_trial",
                    models.BooleanField(default=False, help_text="It departs from the plan, and so cannot be locked."),
                ),
                ("summary", models.TextField(blank=True, help_text="The result in one sentence.")),
                ("description_json", models.TextField(default="[]", help_text="What was done, in words.")),
                (
                    "overview_json",
                    models.TextField(blank=True, help_text="The result without what only a point's page shows."),
                ),
                (
                    "readers",
                    models.CharField(
                        choices=[("pilots", "Pilots"), ("participants", "Participants"), ("reviewers", "Reviewers")],
                        default="pilots",
                        help_text="A draft widens it.",
                        max_length=20,
                    ),
                ),
                (
                    "is_final",
                    models.BooleanField(
                        default=False, help_text="Of the Final report, so other comparisons may link to it."
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="evaluations",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="evaluation", to="comparisons.job"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                ("acronym", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=300)),
                ("country", models.CharField(blank=True, max_length=100)),
                ("region", models.CharField(blank=True, max_length=100)),
                (
                    "contact",
                    models.CharField(blank=True, help_text="Addresses to suggest for invitations.", max_length=500),
                ),
                (
                    "signatory",
                    models.CharField(
                        choices=[("yes", "Yes"), ("no", "No"), ("unknown", "Unknown")], default="unknown", max_length=10
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("pilot", "Pilot"),
                            ("co-pilot", "Co-pilot"),
                            ("participant", "Participant"),
                            ("linked", "Linked from another comparison"),
                        ],
                        default="participant",
                        max_length=20,
                    ),
                ),
                ("measures", models.BooleanField(default=True, help_text="A pilot may organise without measuring.")),
                (
                    "budget_waiver",
                    models.TextField(blank=True, help_text="Why its results need no uncertainty budget."),
                ),
                ("joined_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="laboratories",
                        to="comparisons.comparison",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("pilot", "Pilot"),
                            ("co-pilot", "Co-pilot"),
                            ("participant", "Participant"),
                            ("reviewer", "Reviewer"),
                        ],
                        max_length=20,
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("secret_hash", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("accepted_at", models.DateTimeField(null=True)),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invitations",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "invited_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invitations",
                        to="comparisons.laboratory",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CheckRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("answered_at", models.DateTimeField(null=True)),
                ("result_stands", models.BooleanField(default=False)),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="check_requests",
                        to="comparisons.laboratory",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Capability",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("point", models.TextField()),
                ("u", models.TextField(help_text="The standard uncertainty in the point's unit, as decimal text.")),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="capabilities",
                        to="comparisons.laboratory",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("content_json", models.TextField()),
                ("digest", models.CharField(max_length=64)),
                ("head", models.CharField(max_length=64)),
                ("action", models.CharField(max_length=60)),
                (
                    "audience",
                    models.CharField(
                        choices=[
                            ("members", "Every member"),
                            ("participants", "Every laboratory, but no reviewer"),
                            ("laboratory", "The laboratory concerned, and pilots who see values"),
                            ("pilots", "Pilots who see values"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="audit_entries",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.laboratory",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Loop",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                (
                    "name",
                    models.CharField(
                        blank=True, help_text="Empty for the loop of results that name none.", max_length=100
                    ),
                ),
                (
                    "shape",
                    models.CharField(
                        choices=[("ring", "Ring"), ("star", "Star"), ("petal", "Petal")], default="ring", max_length=10
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="loops", to="comparisons.comparison"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("pilot", "Pilot"),
                            ("co-pilot", "Co-pilot"),
                            ("participant", "Participant"),
                            ("reviewer", "Reviewer"),
                        ],
                        max_length=20,
                    ),
                ),
                ("joined_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="members", to="comparisons.comparison"
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="comparisons.laboratory",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="MethodComparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("point", models.TextField(blank=True, help_text="The name of one point; empty means all of them.")),
                ("result_json", models.TextField(blank=True)),
                (
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="method_comparisons",
                        to="comparisons.evaluation",
                    ),
                ),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="method_comparison",
                        to="comparisons.job",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "key",
                    models.CharField(
                        help_text="Names the occasion, so that nobody is told of it twice.", max_length=200
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("path", models.CharField(blank=True, help_text="The page that it leads to.", max_length=300)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("read_at", models.DateTimeField(null=True)),
                (
                    "send_after",
                    models.DateTimeField(db_index=True, help_text="Empty when no mail is waiting.", null=True),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("sent_at", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PlanVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1)),
                ("plan_json", models.TextField(default="{}")),
                (
                    "reason",
                    models.TextField(blank=True, help_text="Required once the protocol is fixed, and then reported."),
                ),
                ("informed", models.BooleanField(default=False, help_text="Written by someone who had seen results.")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="plans", to="comparisons.comparison"
                    ),
                ),
            ],
            options={
                "get_latest_by": "version",
            },
        ),
        migrations.AddField(
            model_name="evaluation",
            name="plan_version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="comparisons.planversion"
            ),
        ),
        migrations.CreateModel(
            name="Protocol",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("fixed_at", models.DateTimeField(null=True)),
                ("reason", models.TextField(blank=True)),
                ("points_json", models.TextField(default="[]")),
                ("conditions", models.TextField(blank=True)),
                ("handling", models.TextField(blank=True)),
                ("reporting", models.TextField(blank=True, help_text="What laboratories report, and in which form.")),
                (
                    "uncertainty",
                    models.CharField(
                        choices=[
                            ("U", "Expanded uncertainty U, with its coverage factor k"),
                            ("u", "Standard uncertainty u"),
                            ("U_rel", "Relative expanded uncertainty, with its coverage factor k"),
                            ("u_rel", "Relative standard uncertainty"),
                        ],
                        default="U",
                        max_length=10,
                    ),
                ),
                ("runs", models.PositiveIntegerField(default=1)),
                ("cycles", models.PositiveIntegerField(default=1)),
                ("days_to_report", models.PositiveIntegerField(default=42)),
                (
                    "report_by",
                    models.DateField(help_text="The deadline of laboratories that have no visit.", null=True),
                ),
                (
                    "pilot_is_blind",
                    models.BooleanField(default=True, help_text="Pilots see values only once their own are in."),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protocols",
                        to="comparisons.comparison",
                    ),
                ),
            ],
            options={
                "get_latest_by": "version",
            },
        ),
        migrations.CreateModel(
            name="Acknowledgement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acknowledgements",
                        to="comparisons.laboratory",
                    ),
                ),
                (
                    "protocol",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acknowledgements",
                        to="comparisons.protocol",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RateLimitHit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("limit", models.CharField(max_length=40)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="RememberedAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key_hash", models.CharField(max_length=64)),
                ("request_hash", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField(default=0)),
                ("answer_json", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Standard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                ("damage", models.TextField(blank=True)),
                ("damaged_on", models.DateField(null=True)),
                ("results_count", models.BooleanField(default=True)),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standards",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "loop",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="standards",
                        to="comparisons.loop",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replacements",
                        to="comparisons.standard",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("filename", models.CharField(max_length=255)),
                (
                    "protocol",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="attachments",
                        to="comparisons.protocol",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="comparisons.storedfile"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField()),
                ("results_json", models.TextField()),
                ("budgets_json", models.TextField(default="[]")),
                ("has_budget", models.BooleanField(default=False, help_text="For every one of its results.")),
                ("filename", models.CharField(blank=True, max_length=255)),
                ("budget_filename", models.CharField(blank=True, max_length=255)),
                (
                    "files_for_pilots",
                    models.BooleanField(default=False, help_text="They may hold other laboratories' results."),
                ),
                ("measured_from", models.DateField(null=True)),
                ("measured_to", models.DateField(null=True)),
                ("method", models.TextField(blank=True)),
                ("equipment", models.TextField(blank=True)),
                ("conditions", models.TextField(blank=True)),
                ("traceability", models.TextField(blank=True)),
                (
                    "on_behalf",
                    models.BooleanField(
                        default=False, help_text="Entered by the pilot, for the laboratory to confirm."
                    ),
                ),
                (
                    "needs_agreement",
                    models.BooleanField(default=False, help_text="Sent after Draft A: counts only once agreed."),
                ),
                (
                    "form_key",
                    models.CharField(
                        blank=True, help_text="Tells a form sent twice from a new version.", max_length=64
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "budget_file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.storedfile",
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.storedfile",
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="comparisons.laboratory",
                    ),
                ),
                (
                    "receipt",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="comparisons.auditentry"
                    ),
                ),
                (
                    "sender",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ReportingState",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reported_at", models.DateTimeField(help_text="When its first results came.")),
                ("result_count", models.PositiveIntegerField()),
                ("lacks_budget", models.BooleanField()),
                (
                    "laboratory",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reporting_state",
                        to="comparisons.laboratory",
                    ),
                ),
                (
                    "unconfirmed",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="comparisons.submission",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "submission",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="confirmation",
                        to="comparisons.submission",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ChangeRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("change", "Change of result"),
                            ("withdrawal", "Withdrawal of result"),
                            ("correction", "Correction of the pilot's transcription"),
                        ],
                        max_length=20,
                    ),
                ),
                ("cause", models.TextField()),
                ("points", models.JSONField(default=list, help_text="The names of the points concerned.")),
                (
                    "earlier_json",
                    models.TextField(default="[]", help_text="The results that it replaces or withdraws."),
                ),
                (
                    "up_to_version",
                    models.PositiveIntegerField(default=0, help_text="A withdrawal leaves later versions alone."),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("agreed", "Agreed"), ("refused", "Refused")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "closed_because",
                    models.TextField(blank=True, help_text="Why it ended as refused before all had voted."),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change_requests",
                        to="comparisons.comparison",
                    ),
                ),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change_requests",
                        to="comparisons.laboratory",
                    ),
                ),
                (
                    "submission",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change_request",
                        to="comparisons.submission",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("secret_hash", models.CharField(max_length=64, unique=True)),
                ("read_only", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("revoked_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Visit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "revision",
                    models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another."),
                ),
                ("position", models.PositiveIntegerField(default=0)),
                ("planned_arrival", models.DateField(null=True)),
                ("planned_departure", models.DateField(null=True)),
                ("original_arrival", models.DateField(help_text="As planned before the first delay.", null=True)),
                ("original_departure", models.DateField(null=True)),
                ("delay_reason", models.TextField(blank=True)),
                ("arrived_on", models.DateField(null=True)),
                ("departed_on", models.DateField(null=True)),
                (
                    "month_only",
                    models.BooleanField(default=False, help_text="Of the actual dates only the month is known."),
                ),
                ("arrival_condition", models.TextField(blank=True)),
                ("departure_condition", models.TextField(blank=True)),
                ("damage_seen", models.BooleanField(default=False, help_text="Until the pilot has looked into it.")),
                ("customs_notes", models.TextField(blank=True)),
                ("note", models.TextField(blank=True, help_text="The pilot's, for everyone.")),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="visits", to="comparisons.laboratory"
                    ),
                ),
                (
                    "loop",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="visits", to="comparisons.loop"
                    ),
                ),
            ],
            options={
                "ordering": ["loop_id", "position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("filename", models.CharField(max_length=255)),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="comparisons.storedfile"
                    ),
                ),
                (
                    "visit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="photos", to="comparisons.visit"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Vote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("agrees", models.BooleanField()),
                ("remark", models.TextField(blank=True)),
                (
                    "on_behalf",
                    models.BooleanField(default=False, help_text="Received by other means and recorded by the pilot."),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "laboratory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="comparisons.laboratory"
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="votes",
                        to="comparisons.changerequest",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="EvaluatedPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("result_json", models.TextField()),
                (
                    "evaluation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="points", to="comparisons.evaluation"
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [models.UniqueConstraint(fields=("evaluation", "number"), name="one_point_a_number")],
            },
        ),
        migrations.AddConstraint(
            model_name="laboratory",
            constraint=models.UniqueConstraint(fields=("comparison", "acronym"), name="one_laboratory_an_acronym"),
        ),
        migrations.AddConstraint(
            model_name="capability",
            constraint=models.UniqueConstraint(fields=("laboratory", "point"), name="one_capability_a_point"),
        ),
        migrations.AddConstraint(
            model_name="auditentry",
            constraint=models.UniqueConstraint(fields=("comparison", "number"), name="one_chain_a_comparison"),
        ),
        migrations.AddConstraint(
            model_name="loop",
            constraint=models.UniqueConstraint(fields=("comparison", "name"), name="one_loop_a_name"),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)), fields=("comparison", "user"), name="one_role_at_a_time"
            ),
        ),
        migrations.AddConstraint(
            model_name="member",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("laboratory", None), ("role", "reviewer")),
                    models.Q(models.Q(("role", "reviewer"), _negated=True), ("laboratory__isnull", False)),
                    _connector="OR",
                ),
                name="all_but_reviewers_have_a_laboratory",
            ),
        ),
        migrations.AddConstraint(
            model_name="notice",
            constraint=models.UniqueConstraint(fields=("key", "email"), name="told_once"),
        ),
        migrations.AddConstraint(
            model_name="planversion",
            constraint=models.UniqueConstraint(fields=("comparison", "version"), name="one_plan_a_version"),
        ),
        migrations.AddConstraint(
            model_name="evaluation",
            constraint=models.UniqueConstraint(fields=("comparison", "number"), name="one_evaluation_a_number"),
        ),
        migrations.AddConstraint(
            model_name="protocol",
            constraint=models.UniqueConstraint(fields=("comparison", "version"), name="one_protocol_a_version"),
        ),
        migrations.AddConstraint(
            model_name="acknowledgement",
            constraint=models.UniqueConstraint(fields=("protocol", "laboratory"), name="acknowledged_once"),
        ),
        migrations.AddIndex(
            model_name="ratelimithit",
            index=models.Index(fields=["user", "limit", "at"], name="comparisons_user_id_5a9a83_idx"),
        ),
        migrations.AddConstraint(
            model_name="rememberedanswer",
            constraint=models.UniqueConstraint(fields=("user", "key_hash"), name="one_answer_a_key"),
        ),
        migrations.AddConstraint(
            model_name="standard",
            constraint=models.UniqueConstraint(fields=("comparison", "name"), name="one_standard_a_name"),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("laboratory", "version"), name="one_submission_a_version"),
        ),
        migrations.AddConstraint(
            model_name="visit",
            constraint=models.CheckConstraint(
                condition=models.Q(("planned_arrival__isnull", False), ("arrived_on__isnull", False), _connector="OR"),
                name="every_visit_has_a_date",
            ),
        ),
        migrations.AddConstraint(
            model_name="vote",
            constraint=models.UniqueConstraint(fields=("request", "laboratory"), name="one_vote_a_laboratory"),
        ),
    ]
