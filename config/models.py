from django.db import models

from registry.accounts.models import User


class PendingImport(models.Model):
    """A table between its preview and its import. It goes when it is imported, or at the first upload a day later."""

    by = models.ForeignKey(User, models.CASCADE, related_name="+")
    page = models.CharField(max_length=200)  # The address that it was previewed at, which says what it is for.
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.page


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
