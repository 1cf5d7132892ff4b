"""Damages good files at random, and puts whatever still opens through the rest of the program."""

import re
from itertools import islice

from aavartham import AavarthamError, convert, loads
from aavartham.audio.mixer import Mixer
from aavartham.audio.sound import Sound
from aavartham.formats.outputs import NOTATIONS, OUTPUTS
from aavartham.layout.glyphs import Look
from aavartham.layout.page import Page
from aavartham.practice.plan import Plan, Step
from aavartham.practice.schedule import Schedule
from documents import docx_xml, html, odt_xml, zipped
from helpers import vna
from pdfs import pdf

_SONG = vna(
    "[pallavi]\n# remark: slowly\nS,R~G /M<P>D,N S'ND:3 P{+20c},-- ||\nśrī-ga- ṇa--- --- tha--- ||\n"
    "voice 2 = S , P , ||\n[[two]]\n@raga: bhairavi\n@tala: 0++234\n@tempo: 90\n@eduppu: -1\nP D N S' | N. D2\nkonnakkol = ta ka di mi",
    tala="Eka",
)
SEEDS = {f"song{OUTPUTS[notation][0]}": convert(_SONG, notation).text for notation in NOTATIONS}
SEEDS[
    "song.txt"
] = """Study\nRagam: Mohanam (28th mela)\nARO: S R2 G3 P D2 S || AVA: S D2 P G3 R2 S\nTalam: Adi\nPallavi:
Meaning: He ("atanu") is the one\n1. ; , g P D - s\u0332r\u0332s\u0332d\u0332 pg R S | G ; P ; | D S' ; ; || gp\n  va ra vee - na | mru du | paa ni ||
2. S R G P d p g r S ; | (gp) d P G R | S ; ; ; ||\n"""
SEEDS[
    "song.cmn"
] = """{ Study\n{ Ragam: Mohanam\n#M28\n#T2\n#J2\n#S1\n{ Pallavi:\nG2 G2 | P , P , || D2 P | S^ - S^ ; ||
{ va ra | vee - na - ||\n#S2 #N3 #D90\n(G R) / S~ D.>2 $ ! P ||\n$,,\n#P2\nTha Thi Thom Nam ,\n"""
_RICH = """Study - Mohanam - Adi\n*Pallavi*\nG [G P] P , | D P | *S* , ||\nva ra vee - | mru du | pa - ||
Swara\tR S D P\tG R\tS D\nSahitya\tva na ru ha\tlo cha\tna ra"""
SEEDS["song.html"] = html(_RICH).decode()
SEEDS["song.docx"] = docx_xml(_RICH)
SEEDS["song.odt"] = odt_xml(_RICH)
SEEDS["song.pdf"] = pdf("Ragam: Mohanam\nG [G P] P , ! D P ! S^ , !!\nva ra vee\nR^ S^ D P ! G R ! S Dv !!").decode()
SEEDS["song.md"] = """# Study\n| Raga | Mohanam |\n|---|---|\n| Tala | Adi |\n\n## 1. Eka talam\n```\nsa ri gaa ||\n```
**Swara:** ga <u>ga pa</u> paa | da pa | **saa** ||\n> L: va ra vee\n### Rupakam\nஸ ரி | க ப தா ॥\n.    .\nsa ri | ga pa da, ||"""
SEEDS[
    "carnot.txt"
] = """# Study\nRaga: Mohanam\n\ntala pattern = ||,, ,, ,, ,, | ,, ,, | ,, ,, ||\naksharas per line = 16\n
> Pallavi\nG , GP , D S+ , , R+ S+ D P GR S D- S\nva _ ra _ vee na _ _ mru du _ _ pa _ ni _\n\naksharas = 8\nG R S _\n"""
SEEDS[
    "song.cmnt"
] = """Layout: Varnam\nTala: Adi\nDefaultSpeed: 1\nHeading: "Study[br]ragam: mohanam",12\nHeading: "Pallavi"
S: "1." ga g~ p/ ( d s' ) r'- ; | d` s , , | r g pa ||\nL: va ra vee _ _ na _ mru du _ _ pa _ ni\nGati: tisra\nS: = = g r s\n"""
SEEDS["song.csv"] = """Raga,Mohanam\nCapitals = upper octave\nPart,Row,I4,,,,O,,O,\nPallavi,N,g,p,d p,,S,",",d,p
,L,va,ra,vee,,na,,mru,du\nCharanam,N,g,g,r,s,r,g,s\n,L,pa,ni,va,na,ru,ha,lo\n"""
SEEDS["free.txt"] = "Raga: Mohanam\n  ~  /\nLine: G2 P/S *D P G\nLR: ka lai\nLine: R G , S4\nLR: va rum\nG R S\n"
_CELLS = "".join(f"<table-cell number-columns-repeated='2'><p>{each}</p></table-cell>" for each in "SRGP")
SEEDS["song.ods"] = f"<c><body><spreadsheet><table><table-row>{_CELLS}</table-row></table></spreadsheet></body></c>"
_CELLS = "".join(
    f"<c r='{column}2'><is><t>{each}</t></is></c>" for column, each in zip("ABCEFGHI", "SRGPDPGR", strict=True)
)
SEEDS["song.xlsx"] = f"<w><row r='2'>{_CELLS}</row><mergeCell ref='C2:D2'/></w>"
_ZIPPED = {".docx": "word/document.xml", ".odt": "content.xml", ".ods": "content.xml", ".xlsx": "xl/one.xml"}
_OTHER_PARTS = {
    "song.ods": {"mimetype": "application/vnd.oasis.opendocument.spreadsheet"},
    "song.xlsx": {
        "xl/workbook.xml": "<w><sheet id='a'/></w>",
        "xl/_rels/workbook.xml.rels": "<r><a Id='a' Target='one.xml'/></r>",
    },
}
_ODD = [
    *"0123456789()[]{}<>|\\/-=*#@$%+~,;.:'\"`\n\t ²٣ǁ⒭\u0323\u0305\x1b\x00",
    "||",
    "//",
    "==",
    "999999",
    "0",
    "*^",
    "\\-",
    "---",
]


def mangled(text, random):
    pieces = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(random.randint(1, 8)):
        at, kind = random.randrange(len(pieces) + 1), random.random()
        if kind < 0.3:
            del pieces[at : at + random.choice([1, 1, 3, 20])]
        elif kind < 0.7:
            pieces[at : at + random.randint(0, 1)] = [random.choice(_ODD)] * random.choice([1, 1, 1, 2, 40])
        else:
            source = random.randrange(len(pieces) + 1)
            pieces[at:at] = pieces[source : source + random.randint(1, 12)] * random.choice([1, 1, 5])
    return "".join(pieces)


def exercise(text, name, random):
    part = _ZIPPED.get(name[name.index(".") :])
    try:
        song = loads(
            zipped({part: text, **_OTHER_PARTS.get(name, {})})
            if part
            else text.encode()
            if name.endswith(".pdf")
            else text,
            name,
        )
    except AavarthamError:
        return None
    list(islice(Page(song, random.choice([30, 80]), Look()).rows(), 200))
    Mixer(Schedule(Plan(song, song.tempo), Step(song.lines[0].start)), Sound(drone=0), 8000).render(0, 16384)
    if song.end < 400:
        convert(song, random.choice([*NOTATIONS, "json"]))
    return song
