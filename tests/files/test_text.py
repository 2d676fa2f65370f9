from pathlib import Path

import pytest

from reliexam.errors import InputError
from reliexam.files.text import decode


@pytest.mark.parametrize(
    "text",
    [
        "Gonçalves Conceição, Größe, “R” ± 2°, £5, x², m³, Þórðardóttir",
        "Guðmundur Einarsson\nSigurður Jónsson\nDavíð Þór\nGuðný Lind",
        "Hélène Bruyère, Benoît Lefèvre, Noël, sœur, Œuvre, où, coût, pièce, même, à, d’août",
        "Søren Kjærgaard, Bjørn Røed, Åse Høeg, regneøvelse, Päivi Mäkelä, Tõnu Kõiv",
        "João Simões, irmã, mãe, três, nº 5, 1º, Mª Muñoz Ibáñez, ¿Qué? ¡Sí!",
        "Niccolò, così, più, è, Jan Novotný, Šimon Žák, Zoë, 5 µm, a×b",
    ],
)
def test_western_text_is_read_from_windows_1252(text):
    assert decode(text.encode("cp1252"), Path("a.csv")) == text


@pytest.mark.parametrize(
    "content",
    [
        "Иван Петров".encode("cp1251"),
        "Γιώργος".encode("cp1253"),
        "Łukasz".encode("cp1250"),
        "José".encode() + b"\xe9",
        *(name.encode("cp1254") for name in ("Ayşe", "Yılmaz", "Doğan", "İpek", "Şule Öztürk", "Aslı")),
        *(name.encode("cp1250") for name in ("Dvořák", "Jiří", "Kučera", "Němec", "Petrović", "Růžena")),
        *(name.encode("cp1250") for name in ("Paweł", "Kamiński", "Wiśniewski", "Dąbek", "Gergő", "Szűcs")),
        *(name.encode("cp1250") for name in ("Erdős Pál", "Ştefan", "Bălan")),
        "Bērziņš".encode("cp1257"),
        "the rate λ".encode("cp1253"),
        *(name.encode("mac_roman") for name in ("José", "Müller", "Jörg", "Fernández")),
        *(name.encode("cp850") for name in ("José", "Jörg", "Käthe")),
    ],
)
def test_another_code_page_is_refused_rather_than_garbled(content):
    with pytest.raises(InputError, match=r"a.csv:2: .*save it as UTF-8"):
        decode(b"name\n" + content, Path("a.csv"))
