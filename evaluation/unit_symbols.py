"""The units that kcpilot converts. Only these reach pint, which would read Nm as a yarn count and mt as a mass."""

PREFIXES = {
    **{"y": -24, "z": -21, "a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2, "d": -1},
    **{"da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12, "P": 15, "E": 18},
}
PREFIX_NAMES = {
    **{"yocto": -24, "zepto": -21, "atto": -18, "femto": -15, "pico": -12, "nano": -9, "micro": -6, "mikro": -6},
    **{"milli": -3, "mili": -3, "centi": -2, "deci": -1, "deca": 1, "hecto": 2, "hekto": 2, "kilo": 3, "mega": 6},
    **{"giga": 9, "tera": 12, "peta": 15, "exa": 18},
}


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


# Each symbol with pint's name for it.
PREFIXED = _pairs("""
    m=meter g=gram s=second A=ampere K=kelvin mol=mole cd=candela Hz=hertz N=newton Pa=pascal J=joule W=watt
    C=coulomb V=volt F=farad Ω=ohm S=siemens Wb=weber T=tesla H=henry lm=lumen lx=lux Bq=becquerel Gy=gray
    Sv=sievert kat=katal rad=radian sr=steradian L=liter bar=bar eV=electron_volt Torr=torr Ci=curie
    Wh=watt_hour VA=volt_ampere Gal=galileo St=stokes
""")
UNPREFIXED = _pairs("""
    °C=degree_Celsius °F=degree_Fahrenheit min=minute h=hour d=day t=metric_ton °=degree arcmin=arcminute
    arcsec=arcsecond atm=standard_atmosphere psi=psi mmHg=millimeter_Hg inHg=inch_Hg in=inch ft=foot lb=pound
    lbf=force_pound kgf=force_kilogram Å=angstrom cP=centipoise dB=decibel dBm=decibelmilliwatt
""")

ALIASES = _pairs("l=L Ohm=Ω ohm=Ω degC=°C degF=°F oC=°C deg=° '=arcmin \"=arcsec sec=s hr=h torr=Torr")

# Written without case, as D-SI and people spell them out.
NAMES = {name.replace("_", "").lower(): symbol for symbol, name in (PREFIXED | UNPREFIXED).items()} | _pairs(
    "metre=m litre=L gramme=g gramm=g gramo=g tonne=t celsius=°C fahrenheit=°F"
)

# Pure numbers, by their power of ten.
RATIOS = {"1": 0, "one": 0, "%": -2, "percent": -2, "‰": -3, "ppm": -6, "ppb": -9}

# Products that are written without a space.
JOINED = {"Nm": ("N", "m"), "Pas": ("Pa", "s"), "Ωm": ("Ω", "m"), "Vs": ("V", "s"), "Ah": ("A", "h")}

# The same dimension, yet another kind of quantity: a unit of one kind is never converted to another.
KINDS = _pairs("Hz=frequency Bq=activity Ci=activity Gy=dose Sv=equivalent W=power VA=apparent")
ANGLES = frozenset({"rad", "°", "arcmin", "arcsec"})
LOGARITHMIC = frozenset({"dB", "dBm"})
