"""Puts together what the user says a display is, what it reports, and what its answers suggest.

The rule is that typing the model number never gives a display less than leaving it out. The number's row
corrects the guess wherever both have something to say. Whatever else the guess has stays, unless the row
rules it out. That is safe, because a setting appears only once the display has answered its read.
"""

from dataclasses import replace

from .families import TV_2009, TV_WEBOS, Family
from .models import find_series
from .series import Series
from .settings import COLOR_TEMPERATURE, INPUT, Choice, Setting
from .sources import Source

# Families hold tables, so they cannot be keys. Each entry keeps its guess alive, and with it the `id`.
_JOINED: dict[tuple[int, int], tuple[Family, Family]] = {}


def tables_for(
    *, family: Family | None, number: str | None, name: str | None, guess: Family | None, country: str | None
) -> Family | None:
    """Return a display's tables. `family` and `number` are the user's, and `name` is what the display reports."""
    typed = find_series(number, country) if number else None
    if family:
        # A manual outranks the user's choice of family. Anything less can only make that choice more exact.
        outranks = typed and (typed.manuals or (typed.second_hand and typed.family.key == family.key))
        return joined(typed, guess) if typed and outranks else family
    reported = find_series(name, country) if name else None
    if row := next((row for row in (typed, reported) if row and row.has_evidence), None):
        return joined(row, guess)
    # Only LG's naming is left.
    if typed and (guess is None or not _contradicts(guess, typed.family)):
        return joined(typed, guess)
    return guess


def joined(row: Series, guess: Family | None) -> Family:
    """Return a series' tables with what a guess adds to them. The same two always give the same object."""
    if guess is None or guess is row.family:
        return row.family
    if (key := (id(row), id(guess))) not in _JOINED:
        _JOINED[key] = guess, _join(row, guess)
    return _JOINED[key][1]


def _contradicts(guess: Family, named: Family) -> bool:
    """Old TVs and monitors can have names like those of other models, but answer unlike them."""
    is_older = (guess.key, named.key) == (TV_2009.key, TV_WEBOS.key)
    return is_older or guess.kind == "Monitor" or not _same_input_command(named, guess)


def _same_input_command(one: Family, other: Family) -> bool:
    return one.settings[INPUT.key] is other.settings[INPUT.key]


def _join(row: Series, guess: Family) -> Family:
    own = row.family
    taken = {(setting.command, setting.sub) for setting in own.settings.values()}
    more = [
        setting
        for key, setting in guess.settings.items()
        if key not in own.settings and key not in own.lacks and (setting.command, setting.sub) not in taken
    ]
    both = own.changed(
        *more,
        sources=own.sources + _more_sources(own, guess),
        keys={**guess.keys, **own.keys} if own.kind == guess.kind and own.keys else own.keys,
        timers=own.timers or guess.timers,
        max_tiles=max(own.max_tiles, guess.max_tiles),
    )
    if row.manuals:
        return both
    # Without a manual, what the row takes from its family is no surer than the guess.
    shared = (own.settings.keys() & guess.settings.keys()) - row.own
    return both.changed(
        *(_wider(own.settings[key], guess.settings[key]) for key in shared),
        ng_codes=own.ng_codes or guess.ng_codes,
        auto_adjust=own.auto_adjust or guess.auto_adjust,
        restarts=own.restarts or guess.restarts,
    )


def _wider(own: Setting, guessed: Setting) -> Setting:
    """Add the choices that only the guess has."""
    if own.key == COLOR_TEMPERATURE.key:  # Signage changed its scale to kelvin in a year that no source names.
        return guessed
    if not (isinstance(own, Choice) and isinstance(guessed, Choice)) or own.command != guessed.command:
        return own
    names = own.options.values()
    more = {code: name for code, name in guessed.options.items() if code not in own.options and name not in names}
    offered = guessed.options.keys() - guessed.rare
    rare = tuple(code for code in (*own.rare, *more) if code not in offered)
    return replace(own, options={**own.options, **more}, rare=rare)


def _more_sources(own: Family, guess: Family) -> tuple[Source, ...]:
    """Return the sockets that only the guess has, as rare ones. None if the two number their inputs differently."""

    def socket(source: Source) -> str:
        return source.name.removesuffix(" 1")

    sockets = {code: socket(source) for source in reversed(own.sources) for code in source.codes}
    agrees = all(sockets.get(code, socket(one)) == socket(one) for one in guess.sources for code in one.codes)
    if not (agrees and _same_input_command(own, guess)):
        return ()
    names = set(map(socket, own.sources))
    return tuple(replace(one, rare=True) for one in guess.sources if socket(one) not in names)
