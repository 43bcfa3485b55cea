"""The import dialog."""

from dispatch_gui.ui.importing.dialog import ImportDialog, without_options

__all__ = ["ImportDialog", "without_options"]
