"""The check of the pages must itself catch a wrong value."""

import pytest

import pages

SAMPLED = "beta       0.4\nln Z       2.05  in [2.0, 2.1]\nZ          7.8\ncost       0.8 s\n"


@pytest.mark.parametrize(
    "shown, printed, wrong",
    [
        ("count 120\nln Z 4.787492", "model x\ncount   120\nln Z   4.787492", []),
        ("ln Z 4.787493", "ln Z 4.787492", ["ln Z 4.787493"]),
        ("Z 12", "Z 120", ["Z 12"]),
        ("1\n2", "2\n1", ["2"]),
        (SAMPLED, "beta 0.4\nln Z 2.12 in [2.07, 2.17]\nZ 8.3\ncost 9 s", []),
        (SAMPLED, "beta 0.4\nln Z 2.2 in [2.15, 2.25]", ["ln Z 2.05 in [2.0, 2.1]"]),
        (SAMPLED, "beta 0.5\nln Z 2.05 in [2.0, 2.1]", ["beta 0.4"]),
        ("<1 in [0, 2], proven>", "<1 in [0, 2], unproven>", ["<1 in [0, 2], proven>"]),
    ],
)
def test_shown_lines_are_compared(shown, printed, wrong):
    assert list(pages.missing(shown, printed)) == wrong


def test_a_stated_value_must_lie_in_the_interval():
    assert not list(pages.contradicted("The exact ln Z is\n**2.01**.", SAMPLED))
    assert list(pages.contradicted("The exact ln Z is\n**2.11**.", SAMPLED))


def test_a_fault_names_its_place(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```python\nprint(6 * 7)\n```\n\n```text\n41\n```\n")
    assert list(pages.faults(page)) == ["page.md:5 shows\n  41\nbut the output was\n42\n"]
