"""What the tests of imports share."""

import io

from openpyxl import Workbook

from config.exchange.importing import Report
from registry.accounts.models import Role


def as_text(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(map(str, row)) + end for row in rows)


def as_workbook(*sheets):
    book, file = Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def run(importer, content, save=True, encoding=None):
    report = Report(importer.read(content.encode() if isinstance(content, str) else content, encoding))
    for _done in importer.run(report, save=save):
        pass
    return report


def said(report):
    return " | ".join(f"{step.line}: {'; '.join(step.details)}" for step in report.steps if step.outcome == "refused")


def clerk(world):
    """Someone who may both enter boats and number them."""
    user = world.user("clerk", Role.REGISTRAR)
    user.appointments.create(role=Role.FEDERATION, organisation=world.office)
    return user
