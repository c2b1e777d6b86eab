"""A result as text, and as HTML for a notebook."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape


@dataclass(frozen=True)
class Display:
    """The parts in their order. An empty sentence is left out."""

    answer: str
    sentences: Sequence[str]
    table: Sequence[Sequence[str]]
    """Its first row has the headings."""
    notes: Sequence[str]
    """A notebook folds them away."""

    def text(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.table, strict=True)]
        rows = ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in self.table]
        blocks = [[self.answer, *self.sentences], rows, self.notes]
        return "\n\n".join("\n".join(filter(None, block)) for block in blocks).replace("\u00a0", " ")

    def html(self) -> str:
        headings, *rows = self.table
        body = "".join(_row("td", row) for row in rows)
        return (
            f'<div style="max-width: 46em"><p><strong>{_escaped(self.answer)}</strong></p>{_paragraphs(self.sentences)}'
            f'<table style="margin-left: 0"><thead>{_row("th", headings)}</thead><tbody>{body}</tbody></table>'
            f"<details><summary>Details</summary>{_paragraphs(self.notes)}</details></div>"
        )


def _escaped(text: str) -> str:
    """A notebook takes what stands between two bare dollar signs for a formula."""
    return escape(text).replace("$", "<span>$</span>")


def _paragraphs(sentences: Sequence[str]) -> str:
    return "".join(f"<p>{_escaped(sentence)}</p>" for sentence in sentences if sentence)


def _row(tag: str, cells: Sequence[str]) -> str:
    opening = f'<{tag} style="text-align: left; white-space: nowrap">'
    return "<tr>" + "".join(f"{opening}{_escaped(cell)}</{tag}>" for cell in cells) + "</tr>"
