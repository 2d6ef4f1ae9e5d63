from django.db import models

from registry.accounts.models import Organisation, User


class PendingImport(models.Model):
    """A table between its preview and its import. It goes when it is imported, or a day later.

    The rows that an import left out wait here as long, to be downloaded.
    """

    by = models.ForeignKey(User, models.CASCADE, related_name="+")
    page = models.CharField(max_length=200)  # The address that it was previewed at, which says what it is for.
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.page


class ImportChoices(models.Model):
    """What an organisation's headings and words mean in one kind of table; see `exchange.remembered`."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=40)
    columns = models.JSONField(default=dict)
    words = models.JSONField(default=dict)
    changed_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "kind"], name="import_choices_once")]

    def __str__(self) -> str:
        return self.kind


class Submission(models.Model):
    """A form that has just been sent; see `double_click`."""

    key = models.CharField(max_length=64, primary_key=True)
    browser = models.CharField(max_length=64)
    location = models.TextField(blank=True)  # Empty while it is being handled.
    messages = models.TextField(blank=True)
    kept_until = models.DateTimeField()

    def __str__(self) -> str:
        return self.key


class SharedKey(models.Model):
    """The secret key of instances on PostgreSQL that were given none; see `instances`."""

    value = models.TextField()

    def __str__(self) -> str:
        return "secret key"
