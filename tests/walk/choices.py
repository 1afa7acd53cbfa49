"""Values for the settings of whichever release is installed, as its operators describe them."""

import bpy

# Coarse, so that results stay small. Other numbers get their default or their least.
NUMBERS = {
    "order": (1, 2, 3, 5),
    "levels": (0, 1, 2, 3),
    "tolerance": (0.01, 0.05),
    "count": (0, 2, 7, 20),
    "spacing": (0.3, 1.0),
    "precision": (0.0, 0.01, 0.2),
    "polygon_sides": (2, 6, 12),
    "corner_angle": (0.0, 0.6, 2.0),
    "simplify": (0.0, 0.0, 0.05),
    "corner_radius": (0.0, 0.1, 2.0),
    "slack": (0.0, 0.2),
    "surface_offset": (0.0, 0.1),
    "thickness": (0.0, 0.1, 0.3),
    "radius": (0.0, 0.1),
    "cuts": (1, 2),
    "sharp_angle": (0.5, 2.0),
}
_CHOSEN = ("BOOLEAN", "ENUM", "INT", "FLOAT")


def options_of(operator):
    """By name, the values to choose from."""
    properties = operator.get_rna_type().properties.items()
    return {name: _values(each) for name, each in properties if each.type in _CHOSEN}


def choices_in(operator, name):
    return _values(operator.get_rna_type().properties[name])


def _values(option):
    if option.type == "ENUM":
        return option.enum_items.keys()
    if option.type == "BOOLEAN":
        return False, True
    return NUMBERS.get(option.identifier, (option.default, option.soft_min))


def some_options(dice, operator, always=(), share=0.15):
    return {
        name: dice.choice(values)
        for name, values in options_of(operator).items()
        if name in always or dice.random() < share
    }


def settings_of(owner):
    """Those of a result, or of the panel, as Refine takes them."""
    names = bpy.ops.hermite.refine.get_rna_type().properties.keys()[1:]
    values = {name: getattr(owner, name, None) for name in names}
    # It takes an object by its name.
    return {name: getattr(each, "name", each) for name, each in values.items() if each is not None}


def run(operator, **options):
    """Gives the reason if the operator is greyed out or refuses, as it may."""
    if not operator.poll():
        return "it is greyed out"
    try:
        operator(**options)
    except RuntimeError as error:
        if "Traceback" in str(error):
            raise
        return str(error).strip()
    return None
