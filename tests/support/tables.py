"""Points as the text of a table."""


def as_lines(points):
    return "".join(f" {x} {y}\n" for x, y in points)
