"""Write tables as CSV or as a workbook, so that no name is ever run as a formula."""

import io
import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_WIDEST_COLUMN = 70


def xml_safe(text: str) -> str:
    """Return the text without the characters that XML forbids."""
    return _NOT_IN_XML.sub("", text)


def file_stem(name: str) -> str:
    """Turn a name into a safe file name without an ending."""
    return re.sub(r"[^\w]+", "-", name).strip("-")[:60] or "plan"


def table_csv(table: pd.DataFrame, encoding: str = "utf-8-sig") -> bytes:
    """Return a table as CSV that a spreadsheet can open safely.

    An apostrophe keeps a name from being run as a formula. The byte order mark of the default
    encoding tells Excel that the file is UTF-8.
    """

    def as_text(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell

    return table.astype(object).map(as_text).to_csv(index=False).encode(encoding)


def tables_workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """Return an Excel workbook with one sheet for each table."""
    from openpyxl import Workbook, styles  # slow to import, and every page needs this module

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, table in tables.items():
        sheet = book.create_sheet(name.capitalize())
        for row in [list(table.columns), *map(list, table.itertuples(index=False))]:
            cells = [None if pd.isna(cell) else cell for cell in row]
            sheet.append([xml_safe(c) if isinstance(c, str) else c for c in cells])
        for column in sheet.columns:
            column[0].font = styles.Font(bold=True)
            widest = max(len(str(cell.value or "")) for cell in column)
            sheet.column_dimensions[column[0].column_letter].width = min(widest + 2, _WIDEST_COLUMN)
            for cell in column:
                if isinstance(cell.value, str):  # never a formula, even after the cell is edited
                    cell.data_type, cell.quotePrefix = "s", bool(_FORMULA_START.match(cell.value))
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
