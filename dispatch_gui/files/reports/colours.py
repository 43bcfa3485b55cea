"""The colour of each unit, the same in the window and in exported charts."""

import colorsys

# Okabe and Ito's seven colours, which stay apart under the common kinds of colour blindness, and three dark ones.
_BASE = ("0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00", "F0E442", "5E4FA2", "999933", "882255")
_LIGHTNESS_STEPS = (0.0, 0.2, -0.1)
WIND = "B5E3D8"
OTHERS = "A0A0A0"
STORAGE = "B39DDB"
SHORTFALL = "E00000"


def colour(index: int) -> str:
    """As RRGGBB. After the base colours come lighter and darker shades, so neighbours always differ."""
    round_, place = divmod(index, len(_BASE))
    hue, lightness, saturation = colorsys.rgb_to_hls(*(byte / 255 for byte in bytes.fromhex(_BASE[place])))
    shade = colorsys.hls_to_rgb(hue, lightness + _LIGHTNESS_STEPS[round_ % len(_LIGHTNESS_STEPS)], saturation)
    return bytes(round(255 * part) for part in shade).hex().upper()
