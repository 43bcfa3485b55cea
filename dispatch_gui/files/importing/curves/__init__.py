"""Recognises cost curves given as points, blocks or steps, in columns side by side or with a row for each."""

from dispatch_gui.files.importing.curves.columns import claim_columns, follows_on, names_output, reaches
from dispatch_gui.files.importing.curves.consumption import (
    chosen_unit,
    consumption_column,
    consumption_columns,
    consumption_unit,
    property_column,
    stated_unit,
)
