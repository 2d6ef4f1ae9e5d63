"""Finds the pages that someone can reach by following links from the home page."""

import re
from collections import Counter, deque
from html import unescape
from urllib.parse import urldefrag, urljoin, urlsplit

from django.urls import resolve

_LINK = re.compile(r'<a\b[^>]*?\shref="([^"]*)"')


def tour(client, times_a_route=3, namespaces=None):
    """Yields each address with its route, its answer and the page that linked to it."""
    waiting, seen, visits = deque([("/", None)]), {"/"}, Counter()
    while waiting:
        address, source = waiting.popleft()
        response = client.get(address)
        yield address, resolve(urlsplit(address).path).view_name, response, source
        if response.status_code == 302:
            links = [response.url]
        elif response.streaming or "html" not in response["Content-Type"]:
            continue
        else:
            links = _LINK.findall(response.text)
        for link in links:
            target = urldefrag(urljoin(address, unescape(link))).url
            if target in seen or not target.startswith("/") or target.startswith("/static/"):
                continue
            match = resolve(urlsplit(target).path)
            if namespaces and match.namespace not in namespaces:
                continue
            kind = (match.view_name, match.kwargs.get("rule_id"), "?" in target)
            # All of one's own work is opened, for each item is at another stage.
            if address.startswith("/start/") or visits[kind] < (1 if "?" in target else times_a_route):
                visits[kind] += 1
                seen.add(target)
                waiting.append((target, address))
