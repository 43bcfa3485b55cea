"""The dialog for a case's name, labels and notes."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from dispatch_gui.ui.state import Document


class CaseDetails(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Case details")
        self._document, case = document, document.case
        self.name, self.currency, self.emission_unit = (
            QLineEdit(text) for text in (case.name, case.currency, case.emission_unit)
        )
        self.description, self.source = QPlainTextEdit(tabChangesFocus=True), QPlainTextEdit(tabChangesFocus=True)
        self.description.setPlainText(case.description)
        self.source.setPlainText(case.source)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Name:", self.name)
        form.addRow("&Currency:", self.currency)
        form.addRow("&Emission unit:", self.emission_unit)
        form.addRow("&Description:", self.description)
        form.addRow("&Source:", self.source)
        form.addRow(buttons)
        self.resize(620, 440)

    def accept(self) -> None:
        self._document.edit(
            "Edit the case's details",
            replace(
                self._document.case,
                name=self.name.text(),
                currency=self.currency.text(),
                emission_unit=self.emission_unit.text(),
                description=self.description.toPlainText(),
                source=self.source.toPlainText(),
            ),
        )
        super().accept()
