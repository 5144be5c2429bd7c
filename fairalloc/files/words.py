"""The words by which a header names a column."""

import re

# For each role, its words from the most telling to the least.
_AGENT = "author researcher student player person bidder member user participant employee holder"
_GOOD = "item paper product course object publication article resource task project"
_VALUE = "score bid valuation utility points citations rating grade weight worth price amount"
_ITALIAN_VALUE = "valore punteggio voto"
WORDS = {
    "agent": ("agent", f"{_AGENT} agente autore ricercatore studente", "name who nome"),
    "good": ("good", f"{_GOOD} bene prodotto articolo pubblicazione"),
    "value": ("declared", "value", f"{_VALUE} {_ITALIAN_VALUE}"),
    "verified": ("verified", "value score", f"{_VALUE} {_ITALIAN_VALUE}"),
    "capacity": ("capacity capacities", "cap quota limit slots max maximum number capacità"),
    "remark": ("note comment remark email mail department group status name surname",),
    "total": ("total totale sum subtotal",),
    "group": ("group", "department dept team unit faculty gruppo dipartimento"),
}
_SUFFIXES = {"id", "name", "title", "code", "no", "nr", "number", "key", "value", "score"}
_NUMERIC = {"value", "verified", "capacity"}


def rank_as(role: str, cell: str) -> tuple[int, int] | None:
    """How well a header cell names the role, least first. "Paper ID" is a good, by its noun."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", cell[:100])
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).casefold())
    suffixes = _SUFFIXES if role in _NUMERIC else _SUFFIXES - {"value", "score"}
    nouns = words[-2:] if words and words[-1] in suffixes else words[-1:]
    for tier, listed in enumerate(WORDS[role]):
        known = listed.split()
        if len(words) > 1:
            known = [word for word in known if word not in ("name", "number")]
        if any(noun in known or noun.removesuffix("s") in known for noun in nouns):
            return tier, len(words) > 1
    return None
