from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

EARLIEST_DAY = date(1950, 1, 1)  # A browser's date field takes a two-digit year as typed: 0024.


def effective_day(on: date | None, not_before: date | None = None, field: str = "on") -> date:
    today = timezone.localdate()
    day = on or today
    if day > today:
        raise ValidationError({field: _("This date is in the future.")})
    if not_before and day < not_before:
        raise ValidationError({field: _("This cannot be before %(day)s.") % {"day": date_format(not_before)}})
    return day
