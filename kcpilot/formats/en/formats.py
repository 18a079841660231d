"""How dates read. Django's own English formats would win over the same names in the settings."""

DATE_FORMAT = "j M Y"
DATETIME_FORMAT = "j M Y, H:i e"
# Never 03/04/2027, which is March in one country and April in the next.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%d %b %Y", "%d %B %Y"]
