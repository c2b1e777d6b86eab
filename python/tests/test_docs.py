"""The examples of the manual, with the output that it shows."""

import re
import shutil

import matplotlib
from support import CRISIS, ROOT, despite_checks

EXAMPLE = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


@despite_checks
def test_the_examples_print_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    shutil.copy(CRISIS, tmp_path / "prices.csv")
    monkeypatch.chdir(tmp_path)
    examples, names = EXAMPLE.findall((ROOT / "docs/python.md").read_text("utf-8")), {}
    assert len(examples) > 5
    for code, shown in examples:
        exec(code, names)
        # A line of dots stands for lines that are left out.
        pattern = re.escape(shown).replace(re.escape("...\n"), "(?s:.*)")
        printed = capsys.readouterr().out.replace("\u00a0", " ")
        assert re.fullmatch(pattern, printed), printed

    matplotlib.use("agg")
    assert names["region"].plot().figure.number > 0
