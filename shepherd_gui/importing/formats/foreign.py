"""Files in formats that Shepherd does not read, named for what they are."""

import re
from pathlib import PurePath
from typing import NamedTuple


class _Format(NamedTuple):
    name: str
    instead: str
    suffixes: str
    signature: bytes = b"(?!)"  # a pattern for the start of the file


_TABLES = "the numbers, F, M, maturity and weights at age, or a table of year, SSB and recruits"
_AS_CSV = "save its tables as CSV"
_FORMATS = (
    _Format(
        "a Stock Synthesis input file or lesser output",
        "import the Report.sso that a run of version 3.30 writes",
        ".sso .ss .ss_new .ctl",
        rb"\W{0,4}#V\d\.\d\d|[^\n]{0,200}Stock[_ ]Synthesis[^\n]{0,80}(Methot|ADMB)",
    ),
    _Format(
        "an ASAP input file or text report",
        "import the .rdat file of the same name, in which a run saves its results",
        "",
        rb"(?i)\W{0,4}#\s*ASAP\s+VERSION|\s*Age Structured Assessment Program",
    ),
    _Format(
        "an ICES sensitivity (.sen) file", f"use the assessment's own tables: {_TABLES}", ".sen"
    ),
    _Format("an AD Model Builder result", f"export {_TABLES} as CSV", ".rep .par .cor .std"),
    _Format("a MATLAB file", _AS_CSV, "", rb"MATLAB \d"),
    _Format("a database", _AS_CSV, ".mdb .accdb .sqlite", rb"SQLite format"),
    _Format(
        "a statistics package's file", _AS_CSV, ".sav .dta .sas7bdat .parquet .feather .nc .h5"
    ),
    _Format(
        "a document",
        "copy the table and paste it, or save it as CSV",
        ".pdf .doc .docx .odt .rtf",
        rb"%PDF",
    ),
    _Format("an Apple Numbers file", "export it to Excel or CSV", ".numbers"),
    _Format(
        "an archive", "unpack it and import the folder", ".zip .gz .tgz .7z .rar .xz", rb"\x1f\x8b"
    ),
    _Format(
        "a web page or XML",
        "open it in a spreadsheet and save it as xlsx",
        "",
        rb"(?i)\W{0,4}<(\?xml|html|!doctype|table)",
    ),
)


def foreign_format(name: str, head: bytes = b"") -> str:
    """What the file is and what to do instead, from its name or first bytes; else ""."""
    suffix = PurePath(name).suffix.lower()
    found = [each for each in _FORMATS if suffix in each.suffixes.split()]
    found += [each for each in _FORMATS if re.match(each.signature, head[:400])]
    return f"is {found[0].name}, which Shepherd does not read; {found[0].instead}" if found else ""
