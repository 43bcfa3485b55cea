"""The import dialog."""

from dispatch_gui.ui.importing.dialog import ImportDialog, Imported, without_options

__all__ = ["ImportDialog", "Imported", "without_options"]
