"""Markdown tables, printed row by row as the figures come in."""


def header(*names: str) -> None:
    row(*names)
    print("|---" * len(names) + "|", flush=True)


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def at_least(ratio: float, target: float) -> str:
    if target == 0:
        return f"{ratio:,.2f}x"
    return f"{ratio:,.2f}x (target {target:g}x{'' if ratio >= target else ', missed'})"


def at_most(ratio: float, target: float) -> str:
    return f"{ratio:,.2f}x (target at most {target:g}x{'' if ratio <= target else ', missed'})"
