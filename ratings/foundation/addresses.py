"""`reverse` for where it is called for every row or on every page. Its answer follows from its arguments alone."""

from functools import lru_cache

from django.urls import NoReverseMatch, URLResolver, get_resolver, get_script_prefix, get_urlconf, reverse

_STAND_IN = 918273645  # A key that no route spells out.


def address_of(route: str, *args: object, current_app: str | None = None) -> str:
    """A route with one key is worked out once for all keys, and any other once for its arguments."""
    where = get_resolver(get_urlconf()), get_script_prefix(), current_app
    if len(args) == 1 and type(key := args[0]) is int and key >= 0 and (around := _around_key(route, *where)):
        return f"{around[0]}{key}{around[1]}"
    if all(type(arg) is int or isinstance(arg, str) for arg in args):
        return _reversed(route, args, *where)
    return reverse(route, args=args, current_app=current_app)


@lru_cache(maxsize=4096)
def _reversed(route: str, args: tuple[object, ...], routes: URLResolver, prefix: str, current_app: str | None) -> str:
    return reverse(route, args=args, current_app=current_app)


@lru_cache(maxsize=1024)
def _around_key(route: str, routes: URLResolver, prefix: str, current_app: str | None) -> list[str] | None:
    try:
        parts = reverse(route, args=[_STAND_IN], current_app=current_app).split(str(_STAND_IN))
    except NoReverseMatch:
        return None
    return parts if len(parts) == 2 else None
