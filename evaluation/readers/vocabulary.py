"""The words of result tables in English, Spanish, French and German. Written without case, accents or spaces."""

import re
from enum import IntEnum


class Certainty(IntEnum):
    """How surely a header names a meaning. Of two columns with one meaning, the surer is read."""

    NONE = 0
    PARTIAL = 1
    WEAK = 2
    SYNONYM = 3
    EXACT = 4
    CHOSEN = 5


MEANINGS = {
    "lab": "Laboratory",
    "point": "Point",
    "nominal": "Nominal value",
    "direction": "Direction (up, down)",
    "actual": "Where it was measured, if beside the nominal value",
    "value": "Value",
    "u": "Standard uncertainty u",
    "U": "Expanded uncertainty U",
    "u_rel": "Relative standard uncertainty",
    "U_rel": "Relative expanded uncertainty",
    "k": "Coverage factor k",
    "unit": "Unit",
    "dof": "Degrees of freedom",
    "run": "Run",
    "cycle": "Cycle",
    "loop": "Loop",
    "standard": "Travelling standard",
    "date": "Date",
    "in_reference": "In the reference value",
    "excluded": "Left out of the reference value",
    "ignore": "Not used",
}
BUDGET_MEANINGS = {
    **{role: MEANINGS[role] for role in ("lab", "point", "run")},
    "component": "Component",
    "type": "Type (A, B)",
    "distribution": "Distribution",
    "u": "Standard uncertainty of the input",
    "sensitivity": "Sensitivity",
    "contribution": "Contribution",
    **{role: MEANINGS[role] for role in ("unit", "dof")},
    "shared_source": "Shared source",
    "ignore": MEANINGS["ignore"],
}
# Headers that do not say whether they are standard or expanded.
UNLABELLED = {"uncertainty": "Uncertainty", "uncertainty_rel": "Relative uncertainty"}
UNCERTAINTIES = ("u", "U", "uncertainty", "u_rel", "U_rel", "uncertainty_rel")
MEASURES = frozenset({"value", *UNCERTAINTIES})
KEYS = frozenset({"lab", "point", "nominal"})

_DIFFERENCES = (
    "error correction deviation difference offset bias correccion desviacion diferencia erreur ecart korrektur "
    "korrektion abweichung messabweichung differenz fehler"
)
DIFFERENCE = re.compile(_DIFFERENCES.replace(" ", "|") + "|δ")

# After a bar come words that count only where nothing better is there.
_SYNONYMS = {
    "lab": """laboratory laboratories labs nmi nmidi institute institution participant participants acronym labcode
        labid laboratorio instituto participante inm laboratoire labo institut labor laboratorium teilnehmer
        participatinglaboratory participatinglab participatinginstitute laboratorios participantes institucion
        laboratorioparticipante laboratoires laboratoireparticipant laborname laborcode pruflabor kalibrierlabor
        metrologieinstitut
        | name label code organisation organization country pais pays land sigla siglas codigo sigle acronimo
        acronyme organisme organismo kurzel""",
    "point": """points measuringpoint calibrationpoint testpoint punto puntocalibracion pointetalonnage punkt messpunkt
        kalibrierpunkt prufpunkt | measurand quantity mensurando magnitud mesurande grandeur messgrosse analyte
        analito analyt element elemento nuclide radionuclide""",
    "nominal": """nominalvalue setpoint setting valornominal valeurnominale nominale consigne nennwert sollwert
        nominalwert""",
    "direction": "sentido direccion sens richtung",
    "actual": "actualvalue applied appliedvalue valorreal valoraplicado valeurreelle valeurappliquee",
    "value": f"""values result results measuredvalue measuredvalues reportedvalue reportedresult valor valores resultado
        resultados valormedido valeur valeurs resultat resultats valeurmesuree wert werte messwert messwerte ergebnis
        messergebnis errorindication indicationerror labresult labvalue laboratoryresult laboratoryvalue laborwert
        gemessenerwert {_DIFFERENCES}
        | x xi y yi mean meanvalue average estimate measured measurement reading indication media promedio valormedio
        medida medicion lectura moyenne valeurmoyenne mesure mittelwert anzeige istwert""",
    "k": """coveragefactor coveragefactork kfactor factork kvalue factorcobertura factorcoberturak facteurelargissement
        facteurelargissementk facteurk erweiterungsfaktor erweiterungsfaktork kfaktor kwert uberdeckungsfaktor
        covfactor k95 | coverage""",
    "unit": "units unidad unidades unite unites einheit masseinheit uom",
    "dof": """df ν νeff νi nu nueff veff dofeff effdof effectivedof degreesoffreedom degreesfreedom degreefreedom
        effectivedegreesfreedom effdegreesfreedom gradoslibertad gradosefectivoslibertad gradoslibertadefectivos gl
        degresliberte degreliberte degresliberteeffectifs ddl freiheitsgrade freiheitsgrad effektivefreiheitsgrade""",
    "run": "repeat series serie corrida messreihe durchgang lauf",
    "cycle": "ciclo zyklus",
    "loop": "petal lazo petalo circuito boucle schleife",
    "standard": """travellingstandard travelingstandard transferstandard artefact artifact patron patronviajero
        artefacto etalon etalonvoyageur transfernormal normal | serial""",
    "date": "datemeasured measuredon fecha datum messdatum | month mes mois monat",
    "in_reference": """inreferencevalue include included inkcrv includedinkcrv includeinkcrv includedinreference
        incluido inclus einbezogen | kcrv""",
    "excluded": "exclude excluido exclu ausgeschlossen",
}
_BUDGET_SYNONYMS = {
    **{role: _SYNONYMS[role].partition("|")[0] for role in ("lab", "point", "run", "unit", "dof")},
    "component": """components uncertaintycomponent sourceuncertainty uncertaintysource inputquantity influencequantity
        componente fuenteincertidumbre composante sourceincertitude komponente einflussgrosse eingangsgrosse
        | source quantity description fuente magnitud grandeur quelle grosse""",
    "type": "typeab typeevaluation evaluationtype tipo typ",
    "distribution": "probabilitydistribution pdf distribucion loi verteilung",
    "sensitivity": """sensitivitycoefficient c ci coefficient sensibilidad coeficientesensibilidad sensibilite
        coefficientsensibilite sensitivitat sensitivitatskoeffizient empfindlichkeit""",
    "contribution": """uncertaintycontribution contributionuncertainty uiy ciui ciuxi cu contribucion beitrag
        unsicherheitsbeitrag""",
    "shared_source": "commonsource fuentecomun sourcecommune gemeinsamequelle",
}

Vocabulary = dict[str, tuple[str, Certainty]]


def _vocabulary(synonyms: dict[str, str]) -> Vocabulary:
    words: Vocabulary = {}
    for role, text in synonyms.items():
        sure, _, weak = text.partition("|")
        words |= dict.fromkeys(weak.split(), (role, Certainty.WEAK))
        words |= dict.fromkeys([role.replace("_", ""), *sure.split()], (role, Certainty.SYNONYM))
    return words


RESULT_WORDS = _vocabulary(_SYNONYMS)
BUDGET_WORDS = _vocabulary(_BUDGET_SYNONYMS)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FILLERS = _words(
    "of the de del la du des der d l measurement medicion medida mesure messung name nombre nom no nr number"
)
# Headers of a column of laboratories, and also the names of some.
ACRONYMS = _words("INM NMI")
STANDARD = "standard|std|estandar|tipica|type"
EXPANDED = "expanded|extended|exp|expandida|ampliada|elargie|erweiterte|erw"
RELATIVE = "relative|relativa|fractional|rel"
NEUTRAL = (
    "combined|combinada|composee|kombinierte|absolute|absoluta|absolue|abs|total|reported|measurement|mess|value|result"
)
UNCERTAINTY = "uncertainty|uncertainties|uncert|unc|incertidumbre|incert|incertitude|unsicherheit|±"

# Not a laboratory's own result, whatever else the header says.
OTHER_QUANTITY = re.compile(
    r"referen|bezug|kcrv|assigned|consensus|\bdoe\b|\bcmc\b|\b(?:type|typ|tipo) ?[ab]\b|\bmax|\bmin\b|limit|toleran|"
    r"\b(?:standard|std|type|estandar|tipica)\b.*\b(?:dev|desv)|(?:desv|ecart).*\b(?:type|estandar|tipica)|normali[sz]ed"
)
SUMMARY = re.compile(
    r"(?:(?:(?:(?:un)?weighted|arithmetic|robust|overall|grand|gewichtete[rs]|arithmetische[rs]) )?"
    r"(?:mean|average|avg\.?|median[ae]?|media|promedio|valor medio|(?:valeur )?moyenne|mittel(?:wert)?|durchschnitt)"
    r"(?: (?:value|ponderad[ao]|ponderee|aritmetic[ao]|arithmetique))?|total|sum|suma|somme|summe|"
    r"[ks]?crv|[xy][_ ]?ref|(?:reference|ref\.?|consensus|assigned) value|valor (?:de referencia|de consenso|asignado)|"
    r"valeur (?:de reference|assignee)|referenzwert|bezugswert|(?:standard|std\.?) ?dev(?:iation|\.)?|"
    r"desviacion (?:estandar|tipica)|ecart[- ]type|standardabweichung|chi[- ]?(?:2|²|squared?)|χ[2²]|birge ratio)"
    r"(?: \([^()]*\))? ?[:=]?"
)
# Never a laboratory, though each may be a point.
NOT_A_LAB = re.compile(
    r"(?:maximum|minimum|(?:(?:ambient|room|air|relative) |umgebungs|raum|luft)?"
    r"(?:temperatur[ae]?|humidity|humedad|humidite|feuchte|pressure|presion|pression|druck)"
    r"(?: ambi[ae]nte| relativ[ae])?)"
    r"(?: ?[(/\[].*)? ?:?"
)
NOT_MEASURED = re.compile(
    r"[-/.]*|n[./ ]?[amdr]\.?|none|null|missing|withdrawn|not (?:measured|reported|available|applicable)|"
    r"no (?:data|result|value|measurement)|did not (?:measure|report)|"
    r"no (?:medid[oa]|se midio|aplica|reportad[oa])|sin (?:medir|medida|datos?)|s/d|"
    r"(?:non|pas) mesuree?|pas de (?:mesure|resultat)|nicht gemessen|keine (?:messung|angabe)|k\. ?a\.|entfallt"
)
INFINITE = re.compile(r"\+?(?:∞|inf\.?|infinity|infinite|infinit[oa]s?|infinie?|unendlich|oo|large)")
NOTE = re.compile(r"(?:\*|†|//|\(?\w\) |(?:notes?|notas?|remar\w+|comm?ent\w*|observ\w+|anmerk\w+|hinweis)\b).*|.*:.*")
TICKS = _words("x ✓ ✔")
YES = _words("yes y true t 1 1.0 1,0 si oui ja j wahr vrai verdadero included") | TICKS
NO = _words("no n false f 0 0.0 0,0 non nein falsch faux falso excluded -")
DIRECTIONS = {
    **dict.fromkeys(_words("ascending increasing rising ascendente subida montee croissant steigend aufwarts ↑"), "up"),
    **dict.fromkeys(
        _words("descending decreasing falling descendente bajada descente decroissant fallend abwarts ↓"), "down"
    ),
}
