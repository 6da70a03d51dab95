"""Markdown tables, printed row by row as the figures come in."""


def header(*names: str) -> None:
    row(*names)
    print("|---" * len(names) + "|", flush=True)


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.2f}×"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"
