"""Prints results as the Markdown tables that the docs hold."""


def print_table(title, header, rows):
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(_cell, row)), "|", flush=True)


def _cell(value):
    if isinstance(value, float):
        return f"{value:.3g}" if 0.01 <= abs(value) < 1000 else f"{value:.1e}"
    return str(value)
