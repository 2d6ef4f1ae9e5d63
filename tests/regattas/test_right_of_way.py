from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event

import pytest
from django.core.cache import caches
from django.http import HttpResponse

from ratings.foundation import right_of_way
from ratings.foundation.page_cache import shared_page
from ratings.foundation.right_of_way import give_way, goes_first
from regattas.models import Regatta


@contextmanager
def while_handling(request):
    started, may_end = Event(), Event()

    @goes_first
    def view(request):
        started.set()
        may_end.wait()

    with ThreadPoolExecutor(2) as pool:
        pool.submit(view, request)
        started.wait()
        try:
            yield pool.submit(give_way)
        finally:
            may_end.set()


def test_a_reader_waits_until_the_save_is_done(rf, monkeypatch):
    monkeypatch.setattr(right_of_way, "LONGEST_SECONDS", 600)
    with while_handling(rf.post("/")) as reader:
        assert not wait([reader], timeout=0.1).done
    assert reader.done()


@pytest.mark.parametrize(("method", "seconds"), [("post", 0.01), ("get", 600)])
def test_a_reader_waits_neither_for_a_save_that_is_stuck_nor_for_a_look(rf, monkeypatch, method, seconds):
    monkeypatch.setattr(right_of_way, "LONGEST_SECONDS", seconds)
    with while_handling(getattr(rf, method)("/")) as reader:
        assert wait([reader], timeout=60).done


def test_a_page_that_is_being_made_gives_way_around_each_query(rf, db, monkeypatch):
    steps = []
    monkeypatch.setattr(right_of_way, "give_way", lambda: steps.append("gives way"))
    caches["pages"].clear()

    @shared_page(lambda: 1)
    def page(request):
        steps.append("begins")
        Regatta.objects.count()
        steps.append("ends")
        return HttpResponse()

    page(rf.get("/"))
    Regatta.objects.count()
    assert steps == ["gives way", "begins", "gives way", "gives way", "ends"]
