"""The units, and the selected one's fuels, zones and cost curve."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from dispatch_gui.model import FIELDS, Group, Place, groups_in_use
from dispatch_gui.ui.charts import Chart, inputs
from dispatch_gui.ui.grids import FuelGrid, GridView, UnitGrid, ZoneGrid
from dispatch_gui.ui.state import Document
from dispatch_gui.ui.widgets import STRETCH, Placeholder, boxed, button, column, label, row, splitter


class GeneratorsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._units, self._fuels, self._zones = UnitGrid(document), FuelGrid(document), ZoneGrid(document)
        self.units = GridView(self._units, "Units")
        self.fuels, self.zones = GridView(self._fuels, "Fuels"), GridView(self._zones, "Prohibited zones")
        self.groups: dict[Group, QCheckBox] = {group: QCheckBox(group.value) for group in Group if group != Group.BASIC}
        self._in_use: set[Group] = set()
        self._parts, self._curve = QTabWidget(), Chart("Cost curve")
        for view, advice in (
            (self.fuels, "Where fuels overlap, the cheapest burns."),
            (self.zones, "The edges are allowed."),
        ):
            commands = row(
                button(f"Add {view.grid.noun}", view.add_row),
                button("Delete", view.delete_rows),
                label(advice, muted=True),
                STRETCH,
            )
            self._parts.addTab(boxed(column(view, commands), 4), "")
        self._details = Placeholder(
            "There are no units yet. Press Add unit, paste rows from Excel into the table, or open a file.",
            splitter("unit details", {self._parts: 3, self._curve: 2}),
        )
        commands = row(
            button("Add unit", self.units.add_row, tip="Insert"),
            button("Duplicate", self.units.duplicate_rows, tip="Ctrl+Shift+D"),
            button("Delete", self.units.delete_rows, tip="Ctrl+minus"),
            STRETCH,
            label("Columns:", muted=True),
            *self.groups.values(),
        )
        self.setLayout(column(commands, splitter("generators", {self.units: 3, self._details: 2}, vertical=True)))
        self.setFocusProxy(self.units)
        for box in self.groups.values():
            box.clicked.connect(self._show_groups)
        self.units.selectionModel().currentRowChanged.connect(self._show_unit)
        self._units.filled.connect(self._show_columns)
        document.changed.connect(self._follow_case)
        document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._in_use = set()
        for box in self.groups.values():
            box.setChecked(False)
        self._follow_case()
        self.units.fit_columns()
        self.units.go_to(0, 1)

    def _follow_case(self) -> None:
        in_use = groups_in_use(self._document.case)
        for group in in_use - self._in_use - {Group.BASIC}:
            self.groups[group].setChecked(True)
        self._in_use = in_use
        self._show_groups()
        self._show_unit()

    def _show_columns(self, keys: set[str]) -> None:
        for group in {FIELDS[key].group for key in keys if key in FIELDS} - {Group.BASIC}:
            self.groups[group].setChecked(True)
        self._show_groups()

    def _show_groups(self) -> None:
        groups = {Group.BASIC, *(group for group, box in self.groups.items() if box.isChecked())}
        if groups != self._units.groups:
            self._units.groups = groups
            self._units.refresh()

    def _show_unit(self) -> None:
        case, index = self._document.case, max(min(self.units.currentIndex().row(), self._units.records - 1), 0)
        for grid in (self._fuels, self._zones):
            grid.show_unit(index)
        unit = self._fuels.unit(case)
        self._details.set_filled(unit is not None)
        if unit:
            name = unit.name[:24].replace("&", "&&")
            self._parts.setTabText(0, f"Fuels of {name} ({len(unit.fuels)})")
            self._parts.setTabText(1, f"Prohibited zones ({len(unit.zones)})")
            self._curve.title.setText(f"Cost curve of {unit.name[:24]}")
            self._curve.draw(partial(inputs.unit_cost, case=case, index=index))

    def reveal(self, place: Place) -> None:
        view = {"fuels": self.fuels, "zones": self.zones}.get(place.table, self.units)
        if view is not self.units:
            self.units.go_to(place.unit or 0, 1)
            self._parts.setCurrentIndex(int(view is self.zones))
        else:
            self._show_columns({str(place.key)})
        view.go_to(place.row, next((i for i, field in enumerate(view.grid.fields) if field.key == place.key), 0))
        view.setFocus()
