import math
import re


def reported(rating, article, field, level=None):
    return any(
        finding.article == article and field in finding.fields and level in (None, finding.level)
        for finding in rating.findings
    )


def breaks_limit(rating, article, field):
    """Leaves out the warnings about unusual proportions, which a boat pushed to a limit may well get."""
    assert rating.values, rating.errors
    return any(
        finding.article == article and field in finding.fields and "where boats have" not in finding.message.template
        for finding in rating.warnings
    )


def has_error(rating, field, words):
    return not rating.values and any(field in error.fields and words in str(error.message) for error in rating.errors)


def evaluate(formula, numbers):
    """Work out a formula as it is printed."""
    formula = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√([\w.]+)", r"√(\1)", formula))
    for printed, python in (
        *(("³√", "cbrt"), ("√", "sqrt"), ("·", "*"), ("−", "-"), ("²", "**2"), ("³", "**3"), ("^", "**")),
        *(("½", "(1/2)"), ("⅓", "(1/3)"), ("⅔", "(2/3)"), ("Δ", "area"), ("π", "pi"), ("°", "*pi/180")),
    ):
        formula = formula.replace(printed, python)

    def area(a, b, c):
        return math.sqrt(4 * a * a * b * b - (a * a + b * b - c * c) ** 2) / 4

    functions = {name: getattr(math, name) for name in ("sqrt", "cbrt", "floor", "sin", "pi")}
    return eval(formula, functions | {"area": area} | numbers)
