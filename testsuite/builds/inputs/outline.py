"""Prints `TAG: TEXT` for the elements of an HTML page that hold its text, as a parser sees them."""
import sys
from html.parser import HTMLParser

SHOWN = {"a", "h1", "li", "mark", "span", "td"}


class Outline(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in SHOWN:
            self.open[tag] = ""

    def handle_data(self, data: str) -> None:
        self.open = {tag: text + data for tag, text in self.open.items()}

    def handle_endtag(self, tag: str) -> None:
        tag = "td" if tag == "tr" else tag
        if tag in self.open:
            print(f"{tag}: {self.open.pop(tag)}")


with open(sys.argv[1], encoding="utf-8") as page:
    Outline().feed(page.read())
