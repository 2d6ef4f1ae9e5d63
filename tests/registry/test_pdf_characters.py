"""Whatever is typed and whatever fonts the machine has, a PDF draws only glyphs that it holds."""

import io

import pytest
import weasyprint
from fontTools.ttLib import TTFont
from pypdf import PdfReader
from pypdf.generic import ContentStream

from ratings.foundation.pdf import render_pdf
from regattas import actions
from tests.registry.test_pdf import pages

pytestmark = [pytest.mark.real_pdf, pytest.mark.any_database, pytest.mark.filterwarnings("ignore:No fonts configured")]
NOTE = "Square brackets"
UNASSIGNED = "\u0378"  # No font has it.
MIXED = f"Zee ⛵ 海風 نسيم 👩🏽‍🚀 {UNASSIGNED}"
LETTERS = "ĄąĆćĘęŁłŃńÓóŚśŹźŻż ŐőŰűÁÉÍÖÜ ĲĳÂû − × √ ² ³ ≤ ≥ ° ·"


def missing_glyphs(content):
    """The glyphs drawn that are number 0, or past the end of the embedded font. A reader shows both as .notdef."""
    reader, missing, drawn = PdfReader(io.BytesIO(content)), [], 0
    resources = reader.pages[0]["/Resources"]
    counts = {}
    for name, font in resources["/Font"].items():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        file = descriptor.get("/FontFile2") or descriptor["/FontFile3"]
        counts[name] = TTFont(io.BytesIO(file.get_object().get_data()))["maxp"].numGlyphs
    groups = [each.get_object() for each in resources.get("/XObject", {}).values()]
    for stream in [page["/Contents"] for page in reader.pages] + [each for each in groups if "/BBox" in each]:
        for operands, operator in ContentStream(stream, reader, "bytes").operations:
            if operator == b"Tf":
                count = counts[operands[0]]
            elif operator == b"TJ":
                codes = b"".join(part for part in operands[0] if isinstance(part, bytes))
                glyphs = [int.from_bytes(codes[at : at + 2]) for at in range(0, len(codes), 2)]
                missing += [glyph for glyph in glyphs if not 0 < glyph < count]
                drawn += len(glyphs)
    assert drawn
    return missing


def paper(name):
    return render_pdf("regattas/papers/finish-sheet.html", {"regatta": {"name": name}})


def text_of(content):
    assert missing_glyphs(content) == []
    return " ".join(pages(content))


@pytest.fixture
def no_fonts(tmp_path, monkeypatch):
    """Fontconfig reads this for each document, in this process and in one that it starts."""
    (path := tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(path))


def test_the_check_sees_a_missing_glyph():
    assert len(missing_glyphs(weasyprint.HTML(string=f"a{UNASSIGNED}").write_pdf(pdf_variant="pdf/a-3b"))) == 1


@pytest.mark.real_pdf(in_its_own_process=True)
@pytest.mark.parametrize("longest", [10**6, 0], ids=["in the worker", "beside it"])
def test_what_no_font_has_is_spelt_out(no_fonts, monkeypatch, longest):
    monkeypatch.setattr("ratings.foundation.pdf.LONG_DOCUMENT", longest)
    text = text_of(paper("Zee ⛵\ufe0f 海風 𝐒𝐞𝐚 🇳🇱 a\x00b\x1bc\ud800d\u2029e\u1680f"))
    assert "Zee [sailboat] [U+6D77 U+98A8] [Sea] [NL] a[U+0000]b[U+001B]c[U+D800]d e f" in text
    assert "\ufe0f" not in text
    assert NOTE in text


def test_a_space_that_no_font_has_is_a_space(no_fonts):
    assert "Twee Zusters" in text_of(paper("Twee\u1680Zusters"))


def test_a_long_name_without_a_font_leaves_the_front_one_page(world, no_fonts):
    front = pages(bytes(world.certificate(world.numbered(name="海風" * 14)).pdf.content))[0]
    assert ("U+6D77 U+98A8" in front, "its status today" in front) == (True, True)


def test_our_own_fonts_have_the_letters_and_symbols(no_fonts):
    text = text_of(paper(LETTERS))
    assert (LETTERS in text, NOTE in text) == (True, False)


def test_a_certificate_and_the_committees_papers(world, browse):
    certificate, fleet = world.certificate(world.numbered(name=MIXED)), world.fleet()
    world.race(fleet, {world.entry(fleet, certificate.boat, helm=f"{MIXED}\u2028\x85\u202e"): "11:00"})
    actions.publish_results(fleet.regatta, by=world.committee)
    front = pages(content := bytes(certificate.pdf.content))[0]
    assert (missing_glyphs(content), "[U+0378]" in front, "Valid from" in front) == ([], True, True)
    for page in ("results/1.pdf", "start-list.pdf"):
        assert "U+0378]" in text_of(browse(world.committee).get(f"/regattas/{fleet.regatta_id}/{page}").content)


def test_a_font_of_the_machine_that_breaks_the_layout_is_done_without(monkeypatch, caplog):
    render = weasyprint.HTML.render

    def failing(document, *args, **options):
        if "☃" in "".join(document.etree_element.find("body").itertext()):
            raise AssertionError
        return render(document, *args, **options)

    monkeypatch.setattr(weasyprint.HTML, "render", failing)
    assert "Łódź [snowman]" in text_of(paper("Łódź ☃"))
    assert len(caplog.records) == 1
