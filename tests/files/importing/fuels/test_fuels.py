from dataclasses import replace

import openpyxl
import pytest

from dispatch_gui.files import ImportOptions, open_case, save_case
from dispatch_gui.files.cells import read_source
from dispatch_gui.files.importing import Files, Mapping, chosen_unit, convert
from dispatch_gui.files.importing.proposal import propose_for
from dispatch_gui.model import BLANK, Fuel, InputError, require_valid

GENSETS = """Unit,Fuel,Pmax (MW),Pmin (MW),SFC 50% (l/kWh),SFC 75% (l/kWh),SFC 100% (l/kWh),Heat rate 50% (kJ/kWh),\
Heat rate 100% (kJ/kWh),VOM ($/MWh)|DG1,Diesel,12,4.8,0.232,0.218,0.214,,,6|GE1,Gas,10,4,,,,9300,8300,5"""
PRICES = "Fuel,Price,Unit,CO2 (kg per unit)|Diesel,0.92,$/litre,2.68|Gas,14.5,$/GJ,56.1"
LIMITS = "Unit,Fuel,Pmin,Pmax|A,Diesel,2,10|B,Diesel,1,4"
DIESEL = "Fuel,Price ($/l)|Diesel,0.5"


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


@pytest.fixture
def book(tmp_path):
    def book(*sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for text in sheets:
            sheet = workbook.create_sheet()
            for line in text.split("|"):
                sheet.append([_cell(cell) for cell in line.split(",")])
        workbook.save(path := tmp_path / f"book{len(list(tmp_path.iterdir()))}.xlsx")
        return path

    return book


def case_of(path, accept=False):
    return open_case(path, ImportOptions(accept=accept)).case


def added(case, path):
    source = read_source(path)
    mapping = propose_for(case, [source], Mapping()).mapping
    return convert(Files(source, mapping), mapping, case)


def curve(unit):
    return [(each.p_from, each.p_to, each.constant, each.linear, each.uses) for each in unit.segments]


def cost(case, index, mw):
    unit, prices = case.units[index], {"": 1.0} | {fuel.name: fuel.price for fuel in case.fuel_types}
    segment = next(each for each in unit.segments if each.p_from <= mw <= each.p_to)
    hourly = segment.constant + segment.linear * mw + segment.quadratic * mw**2
    return pytest.approx(hourly * prices[segment.uses] + unit.variable_cost * mw + unit.running_cost)


def test_each_unit_burns_its_fuel_by_the_columns_that_it_fills(book):
    case = case_of(book(GENSETS, PRICES))
    assert case.fuel_types == (Fuel("Diesel", "l", 0.92, 2.68), Fuel("Gas", "GJ", 14.5, 56.1))
    assert curve(case.units[0]) == [(4.8, 9, 252, 190, "Diesel"), (9, 12, 144, 202, "Diesel")]
    assert curve(case.units[1]) == [(4, 10, 10, 7.3, "Gas")]
    assert [unit.variable_cost for unit in case.units] == [6, 5]
    assert not case.omissions


@pytest.mark.parametrize(
    ("prices", "currency"),
    [
        ("Fuel,Price ($/l),CO2 (kg/l)|Diesel,0.5,2.5", "$"),
        ("Fuel,Unit,Price (EUR),Emission factor (kg CO2/unit)|Diesel,litre,0.5,2.5", "€"),
        ("Brennstoff,Preis,Einheit,Emissionsfaktor,Einheit|Diesel,50,ct/l,2.5,kg/l", "$"),
        ("Combustible,Precio (USD/m3),Factor de emisión (kg/l)|diesel,500,2.5", "$"),
        ("Carburant,Prix (€/t),Masse volumique (kg/l),Émissions (kg/t)|Diesel,625,0.8,3125", "€"),
        ("Combustível,Preço (R$/litro),PCI (MJ/l),Fator de emissão (kg/GJ)|Diesel,0.5,40,62.5", "R$"),
        ("Name,Value,Unit,CO2 (kg/l)|Diesel,0.5,£ per litre,2.5", "£"),
        ("Fuel,Diesel,HFO|Price ($/l),0.5,0.4|CO2 (kg/l),2.5,3", "$"),
        ("fuel,cost_per_litre,co2_kg_per_litre|Diesel,0.5,2.5", "$"),
        ("Fuel prices (€/l)||Fuel,Price,CO2 (kg/l)|Diesel,0.5,2.5", "€"),
        ("Fuel,Price,CO2|,$/1000 l,kg/l|Diesel,500,2.5", "$"),
    ],
)
def test_wordings_of_a_table_of_fuels(book, prices, currency):
    case = case_of(book("Unit,Fuel,Pmin,Pmax,SFC (l/kWh)|A,Diesel,2,10,0.25|B,Diesel,1,4,0.3", prices))
    assert cost(case, 0, 10) == 1250
    assert case.units[0].segments[0].linear * case.fuel_types[0].emission == pytest.approx(625)
    assert (case.currency, case.emission_unit) == (currency, "kg")


@pytest.mark.parametrize(
    ("headers", "values"),
    [
        ("l/h at 50 %,l/h at 100 %", "1500,2500"),
        ("Consumption at 5 MW (l/h),Consumption at 10000 kW (l/h)", "1500,2500"),
        ("Fuel consumption 1/2 load (litres per hour),Fuel consumption full load (litres per hour)", "1500,2500"),
        ("Verbrauch bei 50 % Last (g/kWh),Verbrauch bei Volllast (g/kWh)", "240,200"),
        ("Consumo específico 50% (l/MWh),Consumo específico 100% (l/MWh)", "300,250"),
        ("Consommation à 50 % (kg/h),Consommation à pleine charge (kg/h)", "1200,2000"),
        ("Efficiency @ 50%,Efficiency @ 100%", "30,36"),
        ("Rendimento 50%,Rendimento 100%", "0.3,0.36"),
        ("Heat rate at 50% load (kJ/kWh),Heat rate (kJ/kWh)", "12000,10000"),
        ("SFC_50 (l/kWh),SFC_100 (l/kWh)", "0.3,0.25"),
        ("Consumption at no load (l/h),Consumption (kWh/l)", "500,4"),
        ("Consumption at min load (l/h),SFC at full load (l/kWh)", "900,0.25"),
    ],
)
def test_wordings_of_consumption(book, headers, values):
    fuels = "Fuel,Price ($/l),LHV (MJ/kg),Density (kg/m3)|Diesel,0.5,50,800"
    case = case_of(book(f"Unit,Fuel,Pmin,Pmax,{headers}|A,Diesel,2,10,{values}|B,Diesel,2,10,{values}", fuels))
    assert (cost(case, 0, 5), cost(case, 0, 10)) == (750, 1250)


def test_loads_under_a_merged_header(book):
    units = ",,,,SFC (l/kWh),,|Unit,Fuel,Pmin,Pmax,50%,100%,VOM|A,Diesel,2,10,0.3,0.25,0|B,Diesel,2,10,0.3,0.25,0"
    assert curve(case_of(book(units, DIESEL)).units[0]) == [(2, 10, 500, 200, "Diesel")]


@pytest.mark.parametrize(
    "table",
    [
        "Unit,Load (%),SFC (l/kWh)|A,50,0.3|A,100,0.25|B,100,0.3",
        "Unit,Output (MW),Fuel use (l/h)|A,5,1500|,10,2500|B,2,600|,4,1200",
        "Anlage,Last,Verbrauch,Einheit|A,0.5,0.3,l/kWh|A,1,2500,l/h|B,1,0.3,l/kWh",
        "Genset,SFC 50% (l/kWh),SFC 100% (l/kWh)|A,0.3,0.25|B,,0.3",
        "Fuel consumption (l/h)||Unit,50%,100%|A,1500,2500|B,600,1200",
        "Unit,Load,SFC (l/kWh)|A,50%,0.3|A,100%,0.25|B,100%,0.3",
        "Specific fuel consumption (l/kWh)|Unit,0.5,1|A,0.3,0.25|B,0.3,0.3",
        "Specific fuel consumption (l/kWh) by load in %|Unit,50,100|A,0.3,0.25|B,0.3,0.3",
        "Unit,Load (%),SFC (l/kWh)|A,50,0.3|a ,100,0.25|B,100,0.3",
        "Consumption in l/h||Load (%),A,B|50,1500,600|100,2500,1200",
    ],
)
def test_consumption_as_a_table_of_its_own(book, table):
    case = case_of(book(LIMITS, DIESEL, table))
    assert curve(case.units[0]) == [(2, 10, 500, 200, "Diesel")]
    assert cost(case, 1, 4) == 600


def test_a_unit_with_curves_for_two_fuels_may_burn_either(book):
    table = "Unit,Fuel,Load (%),Efficiency (%)|A,Diesel,100,36|A,Gas,100,40|B,Diesel,100,30"
    case = case_of(book(LIMITS, "Fuel,Price (€/GJ)|Diesel,20|Gas,10", table))
    assert curve(case.units[0]) == [(2, 10, 0, 10, "Diesel"), (2, 10, 0, 9, "Gas")]


@pytest.mark.parametrize(
    ("headers", "values", "prices", "expected"),
    [
        ("Heat rate (Btu/kWh)", "10000", "Fuel,Price ($/GJ)|Gas,2", 2110.11170524),
        ("Efficiency (%)", "50", "Fuel,Price (€/MWh)|Gas,30", 6000),
        ("Heat rate (kJ/kWh)", "10000", "Fuel,Price ($/t),Heating value (GJ/t)|Gas,100,25", 4000),
        ("a (GJ/h),b (GJ/MWh),c (GJ/MW2h)", "100,8,0.002", "Fuel,Price ($/MWh)|Gas,3.6", 920),
        ("No-load cost (GJ/h),Heat rate (GJ/MWh)", "100,8", "Fuel,Price ($/GJ)|Gas,2", 1800),
        ("No-load cost ($/h),Heat rate (GJ/MWh)", "100,8", "Fuel,Price ($/GJ)|Gas,2", 1700),
    ],
)
def test_a_listed_fuel_prices_a_heat_rate_an_efficiency_or_a_curve(book, headers, values, prices, expected):
    case = case_of(book(f"Unit,Fuel,Pmin,Pmax,{headers}|A,Gas,20,100,{values}|B,Gas,20,100,{values}", prices))
    assert (cost(case, 0, 100), case.units[0].segments[0].uses) == (expected, "Gas")


@pytest.mark.parametrize(
    ("columns", "values", "expected"),
    [
        ("SFC (l/kWh),Fuel price ($/l)", "0.25,0.5", 1250),
        ("Heat rate (kJ/kWh),Coal price ($/t),Calorific value (MJ/kg)", "10000,100,25", 400),
        ("Efficiency (%),Fuel price ($/t),LHV (GJ/t)", "36,100,25", 400),
    ],
)
def test_a_price_by_volume_or_mass_in_the_units_row(book, columns, values, expected):
    assert cost(case_of(book(f"Unit,Pmin,Pmax,{columns}|A,2,10,{values}|B,2,10,{values}")), 0, 10) == expected


def test_points_of_heat_input_are_converted_to_the_fuels_heat(book):
    points = "Unit,Fuel,Output (MW),Heat input (MMBtu/h)|A,Gas,5,60|A,Gas,10,100|B,Gas,2,22|B,Gas,4,40"
    assert cost(case_of(book(points, "Fuel,Price ($/GJ)|Gas,2")), 0, 10) == 211.011170524


def test_a_first_unit_whose_numbers_rise_is_no_row_of_loads(book):
    units = "Unit,Fuel,Efficiency (%),Pmin,Pmax|A,Gas,25,50,100|B,Gas,40,20,100"
    assert cost(case_of(book(units, "Fuel,Price (€/MWh)|Gas,30")), 0, 100) == 12000


def test_a_load_without_its_consumption_is_a_question(book):
    with pytest.raises(InputError, match="consumption of A is blank in row 2"):
        case_of(book(LIMITS, DIESEL, "Unit,Load (%),SFC (l/kWh)|A,50,|A,100,0.25|B,100,0.3"))


def test_spellings_of_a_fuels_name_are_one_fuel(book):
    case = case_of(book("Unit,Fuel,Pmin,Pmax,SFC (l/kWh)|A,Diesel,2,10,0.25|B,DIESEL,1,4,0.3"))
    assert case.fuel_types == (Fuel("Diesel", "l", BLANK),)


def test_a_price_list_keeps_fuels_whose_names_are_alike(book):
    case = case_of(book(GENSETS, PRICES))
    case = replace(case, fuel_types=(*case.fuel_types, Fuel("GAS", "GJ", 3.0)))
    assert added(case, book(DIESEL)).case.fuel_types[1:] == case.fuel_types[1:]
    with pytest.raises(InputError, match="may be Gas or GAS"):
        added(case, book(PRICES))


def test_a_units_own_price_goes_before_the_listed_one(book):
    units = "Unit,Fuel,Pmin,Pmax,Heat rate (GJ/MWh),Fuel price ($/GJ)|A,Gas,2,10,8,|B,Gas,2,10,8,3"
    case = case_of(book(units, PRICES))
    assert case.fuel_types[:2] == (Fuel("Gas", "GJ", 14.5, 56.1), Fuel("Gas 2", "GJ", 3, 56.1))


def test_the_emission_unit_and_the_carbon_price_follow(book):
    prices = "Fuel,Price,Unit,CO2 (t/MWh)|Gas,10,€/GJ,0.18|CO2,80,€/t,"
    case = case_of(book("Unit,Fuel,Pmin,Pmax,Efficiency (%)|A,Gas,2,10,40|B,Gas,2,10,50", prices))
    assert (case.fuel_types, case.emission_unit, case.carbon_price) == ((Fuel("Gas", "GJ", 10, 0.05),), "t", 80)


@pytest.mark.parametrize(
    ("units", "prices", "message"),
    [
        (GENSETS, "Fuel,Price ($/l)|Diesel,0.9|Gas,0.4", "H3: Gas is counted both in kJ and in l.*heating value"),
        (GENSETS, "Fuel,Price,Unit|Diesel,900,$/t|Gas,9,$/GJ", "Diesel is counted both in l and in t.*density"),
        (GENSETS, "Fuel,Price|Diesel,0.9|Gas,9", "price of Diesel states no measure"),
        (GENSETS, PRICES.replace("$/GJ", "€/GJ"), r"are in \$ and €"),
        (GENSETS, "Fuel,Price,Unit,Freight|Diesel,1,$/l,0.1|Gas,9,$/GJ,1", "'Freight'"),
        (GENSETS, "Fuel,Price,Unit,CO2 (kg/GJ)|Diesel,1,$/l,74|Gas,9,$/GJ,56", "emission of Diesel is left out"),
        (GENSETS, PRICES.replace("$/GJ", "juta Rp/GJ"), "'juta'"),
        (GENSETS.replace("9300,8300", "9.3,8.3"), PRICES, "above 100 %"),
        (GENSETS.replace(" (l/kWh)", ""), PRICES, "E2: the consumption has no known unit"),
        (GENSETS.replace("9300,8300", ","), PRICES, "state no consumption.*GE1"),
        ("Unit,Fuel,Pmin,Pmax,Heat rate|A,Gas,2,10,9000|B,Gas,2,10,8000", PRICES, "'Heat rate' states no unit"),
    ],
)
def test_what_the_file_does_not_settle_is_never_guessed(book, units, prices, message):
    with pytest.raises(InputError, match=message):
        case_of(book(units, prices))


@pytest.mark.parametrize(
    ("sheets", "notice", "place"),
    [
        (["Unit,Pmin,Pmax|A,2,10|B,1,4"], "gives no costs", "A.*a number is required"),
        (["Unit,Pmin,Pmax,Heat rate (Btu/kWh),VOM|A,2,10,9000,2|B,1,4,8000,3"], "No price", "Fuel.*required"),
        ([GENSETS], "No price is given for Diesel", "Diesel.*required"),
        ([GENSETS, DIESEL], "No price is given for Gas", "Gas.*required"),
    ],
)
@pytest.mark.parametrize("suffix", [".xlsx", ".json"])
def test_without_costs_or_prices_it_is_a_draft_that_cannot_be_solved(book, tmp_path, sheets, notice, place, suffix):
    opened = open_case(book(*sheets))
    assert any(notice in each for each in opened.notices)
    save_case(opened.case, saved := tmp_path / f"draft{suffix}")
    for case in (opened.case, case_of(saved)):
        with pytest.raises(InputError, match=place):
            require_valid(replace(case, demand=(8.0,)), True)


def test_a_price_list_updates_an_open_case_in_its_own_measures(book):
    draft = case_of(book(GENSETS))
    assert [fuel.price for fuel in draft.fuel_types] == [BLANK, BLANK]
    case, _, questions = added(draft, book("Fuel,Price,Unit|DIESEL,950,$/m3|Gas,36,$/MWh"))
    assert (case.fuel_types, case.units, questions) == (
        (Fuel("Diesel", "l", 0.95), Fuel("Gas", "GJ", 10)),
        draft.units,
        [],
    )


def test_a_price_list_never_mixes_measures_or_names_in_silence(book):
    case = case_of(book(GENSETS, PRICES))
    with pytest.raises(InputError, match="Diesel is counted both in l and in t"):
        added(case, book("Fuel,Price ($/t)|Diesel,900"))
    assert "states no measure for Gas" in added(case, book("Fuel,Price|Gas,9")).questions[0]
    assert "Gas is blank" in added(case, book("Fuel,Price ($/l),CO2 (kg/GJ)|Diesel,1,|Gas,,50")).questions[0]
    assert "no unit burns: Natural gas" in added(case, book("Fuel,Price ($/GJ)|Natural gas,9")).questions[0]


def test_a_table_of_consumption_gives_an_open_cases_units_new_curves(book):
    case = case_of(book(GENSETS, PRICES))
    changed, _, questions = added(case, book("Unit,Load (%),SFC (l/kWh)|DG1,50,0.3|DG1,100,0.25|DG9,100,0.3"))
    assert (curve(changed.units[0]), changed.units[1]) == ([(4.8, 12, 600, 200, "Diesel")], case.units[1])
    assert "DG9" in questions[0]


@pytest.mark.parametrize(
    "words",
    [
        "Fuel cons.",
        "Fuel cons",
        "Consump.",
        "Fuel use",
        "Fuel burn",
        "Fuel rate",
        "Fuel rate at",
        "Verbr.",
        "Cons. comb.",
    ],
)
def test_consumption_may_be_abbreviated(book, words):
    fleet = "Unit,Fuel,Pmin,Pmax,{0} 50% (L/h),{0} 100% (L/h)|A,Diesel,2,5,610,1150"
    short, full = (case_of(book(fleet.format(each), DIESEL)) for each in (words, "Fuel consumption"))
    assert short.units == full.units


@pytest.mark.parametrize("header", ["Fuel rate ($/l)", "Fuel rate (INR/l)"])
def test_a_fuel_rate_in_money_is_a_price(book, header):
    fleet = "Unit,Fuel,Pmin,Pmax,Fuel use 50% (L/h),Fuel use 100% (L/h)|A,Diesel,2,5,610,1150"
    plain = header.replace("Fuel rate", "Price")
    assert (
        case_of(book(fleet, f"Fuel,{header}|Diesel,0.5")).units
        == case_of(book(fleet, f"Fuel,{plain}|Diesel,0.5")).units
    )


@pytest.mark.parametrize(
    ("meaning", "header", "unit"),
    [
        ("consumption", "Thirst 50% (L/h)", "l/h"),
        ("consumption", "Thirst 50%", ""),
        ("consumption.load", "Step (kW)", "kW"),
        ("fuel_price", "Bill ($/litre)", "per l of fuel"),
        ("fuel_price", "Bill ($/GJ)", "per GJ of fuel"),
        ("fuel.price", "Bill ($/t)", "per t"),
        ("fuel.emission", "Smoke (kg/GJ)", "kg/GJ"),
        ("fuel.heating_value", "Punch (MJ/kg)", "MJ/kg"),
        ("fuel.density", "Heft (kg/l)", "kg/l"),
        ("p_max", "Plate (kW)", "kW"),
    ],
)
def test_a_chosen_meaning_takes_the_measure_of_its_header(meaning, header, unit):
    assert chosen_unit(meaning, header) == unit
