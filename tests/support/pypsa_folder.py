"""A small folder in PyPSA's layout: two hours, two buses, a cheap unit behind a line and a dear one beside the load."""

FILES = {
    "network": "name,_multi_invest,pypsa_version,srid\nValley,0,1.4.0,4326",
    "snapshots": ",snapshot,objective,stores,generators\n0,2030-03-01 00:00:00,1,1,1\n1,2030-03-01 01:00:00,1,1,1",
    "buses": "name,v_nom\nhill,100\ntown,100",
    "generators": "name,bus,p_nom,marginal_cost\ncoal,hill,200,10\ngas,town,200,50",
    "lines": "name,bus0,bus1,x,s_nom\ntie,hill,town,10,100",
    "loads": "name,bus\nhomes,town",
    "loads-p_set": ",homes\n0,60\n1,140",
}


def pypsa_folder(folder, changes=None):
    """A change to None leaves that file out."""
    folder.mkdir(exist_ok=True)
    for name, text in (FILES | (changes or {})).items():
        if text is not None:
            (folder / f"{name}.csv").write_text(text + "\n", encoding="utf-8")
    return folder
