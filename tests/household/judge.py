"""Holds each burst of an evening to the five promises, once it has come to rest.

1. Truth. At rest, Home Assistant shows what the display has.
2. The last word. Of the calls for one thing, the last that reported success is what the display ends with.
3. It works. A call that the display can take does not fail.
4. Reflexes. A key, mute, quieter and off reach a running display within a second, or 3 s if it says nothing for NG.
5. Calm. Nothing becomes unavailable, and there is no warning or notice.

A call is an action on one entity. Those of a scene or script count from when Home Assistant makes them.
These are all the excuses:

- Standby. A display that is off, or was last told to be, takes nothing but power, and a source if that wakes it.
  *All displays*, and a call made together with off, skip it without an error. Such a source need not wake it, nor
  one that is called before an off has returned: it may be the next call of a scene that the off has overtaken.
- Unnoticed. A display that its own remote has started takes nothing while it is deaf, or for 6 s more while it still
  shows off. Calling turn-on ends this excuse, except for an off during that start, and for a set that went off and on
  unseen. That may refuse while it starts, and misses a key, which is never sent twice.
- Cut short. An off, by a call or the remote, may fail the calls that are open, whether or not they have landed. Not so
  the settings that were called together with off on a running display. But with a turn-on still open, one that shows
  off, or says nothing for NG, cannot be told from one that is starting.
- Blocked. What a habit blocks may fail, show as unknown, or be dropped by an off that was called with it. Mute then
  only toggles, and louder knows no maximum.
  A set that refuses keys for a while is promised no time, and if it refuses in silence the key may be lost.
  A key follows an older source that succeeds, and so meets the refusals that this brings.
- Follows. A picture setting may fail if a source, picture mode or energy saving that it overlaps with has failed.
  A call for *All displays* that fails for one display may have landed on the others. If a scene's picture setting
  fails, its source or mode may report that too, or the log may.
- Late acknowledgement. Some sets acknowledge power-on when they have started, whoever is speaking. That may garble
  the reply to another display's key, which is never sent twice.
- The remote. What it changes after a call has begun may stay, and its power key may be overruled by a recent call, or
  make that one log a warning. What it does takes longer to show.
- Another input. A picture value stays with its input and mode, so it need not show after a later change of those.
  One that was called with or after the change must.
- Skipped. Home Assistant leaves out of a scene what already shows. Such a value is due only if the scene changes
  the input or mode, and nothing else has a say in it.
- Overtaken. A reflex is promised no time if a newer call for the same thing, or an off, comes within that time.
  Nor if an older off is still under way, nor quieter if the remote has just changed the volume.
- Off waits: 8.5 s more for what was called with it, and 1.5 s more for other calls that the display does not block.
"""

from collections import Counter
from dataclasses import dataclass
import math

from homeassistant.exceptions import HomeAssistantError

from simulator import Quirk

from .actions import name_of, shown
from .plan import ALL, KEYS, PICTURE, REGISTERS

TRUTH, LAST_WORD, IT_WORKS, REFLEXES, CALM = PROMISES = "Truth", "The last word", "It works", "Reflexes", "Calm"
# Every kind of check, so that one that is never applied shows.
CHECKS = {
    TRUTH: ["power", *REGISTERS, "all displays", "presence"],
    LAST_WORD: [
        *("power", *REGISTERS, "key"),
        *("overlapping calls", "all displays and one", "with its input", "before another input", "skipped by a scene"),
    ],
    IT_WORKS: ["running", "starting", "together with off", "all displays", "scene", "scene entity", "script"],
    REFLEXES: ["key", "mute", "quieter", "off", "beside a blocked call"],
    CALM: ["burst"],
}

IN_TIME, IN_TIME_IF_SILENT = 1.0, 3.0
OFF_WAITS_FOR_COMPANY, OFF_WAITS_FOR_OTHERS = 8.5, 1.5
TIME_TO_NOTICE, TIME_TO_READ = 6.0, 2.0
# How long the truth may take at rest: usually, after the remote's power key, and for what is read once a minute.
SOON, AFTER_A_TRANSITION, AFTER_A_SLOW_READ = 20, 40, 130

_MUTE_KEY, _QUIETER_KEY = ("mc", 0x09), ("mc", 0x03)
_KEPT_PER = {"picture_mode": ("source",), **dict.fromkeys(PICTURE, ("source", "picture_mode"))}


@dataclass(frozen=True)
class Check:
    """One application of a promise. `fault` is None if it was kept."""

    promise: str
    kinds: tuple[str, ...]
    fault: str | None


def check(promise, kinds, is_kept, fault):
    return Check(promise, tuple(kinds), None if is_kept else fault)


def tally(checks):
    return Counter((one.promise, kind) for one in checks for kind in one.kinds)


class Story:
    """One display in one burst, and what its calls could expect of it."""

    def __init__(self, screen, burst):
        self.screen, self.panel, self.burst = screen, screen.panel, burst
        self.calls = [call for call in burst.calls if call.want.target in (ALL, screen.set_id)]
        self.is_silent = Quirk.SILENT_REFUSALS in screen.quirks

    def of(self, *things):
        return [call for call in self.calls if call.thing in things]

    def runs(self, time, since=0.0):
        moment = self.screen.at(time)
        return moment.on and moment.deaf_until + since <= time

    def may_wake(self, call):
        return call.thing == "source" and self.panel.options.get("source_wakes", False)

    def wakes(self, call):
        if call.thing == "power":
            return call.value
        offs = [one for one in self.calls if one.is_off]
        meets_off = any(off.may_be_with(call) or off.start <= call.start < off.end for off in offs)
        is_ruled_out = meets_off or self._should_have_ended(call)
        return self.may_wake(call) and not call.shown[self.screen.set_id] and not is_ruled_out

    def _should_have_ended(self, call):
        """Tell whether this is a step of a script whose earlier step was waiting for a start-up when off was called.

        A step for all displays still succeeds if a newer turn-on keeps one of them on.
        """
        ons = [one for one in self.burst.calls if one.thing == "power" and one.value]
        steps = [one for one in self.calls if one.act is call.act and one.number < call.number and one.thing != "power"]
        return any(
            off.is_off and step.start < off.start < step.end and not off.may_be_with(step)
            for off in self.calls
            if (moment := self.screen.at(off.start)).on and moment.deaf_until > off.start + 1
            for step in steps
            if step.want.target != ALL or off.want.target == ALL
            if step.want.target != ALL or not any(one.number > off.number and one.start < step.end for one in ons)
        )

    def is_unnoticed(self, call):
        """Tell whether the remote has started the display, and no client could know that it runs."""
        for press in self.screen.pressed(["power"], self.burst.start, call.start)[-1:]:
            grace = 0 if call.shown[self.screen.set_id] else TIME_TO_NOTICE
            return press.on and call.start < press.deaf_until + grace
        return False

    def is_awake_for(self, call):
        """Tell whether the display is on, or known to be on its way there, when a call is made."""
        presses = self.screen.pressed(["power"], self.burst.start, call.start)
        words = [
            one
            for one in self.calls
            if one.number <= call.number or (one.act is call.act and one.act.is_scene)
            if self.wakes(one) or (one.is_off and not (one.is_with(call) and self.runs(one.start, since=1)))
            if not presses or one.start > presses[-1].time or (one.is_off and one.end >= presses[-1].time)
        ]
        if words:
            return not words[-1].is_off
        return self.screen.at(call.start).on and not self.is_unnoticed(call)

    def is_cut_short(self, call, end=None):
        end = end or call.end
        offs = (one for one in self.calls if one.is_off and (one.number > call.number or one.is_with(call)))
        is_called = any(off.start <= end and not self._must_wait_for(off, call) for off in offs)
        return is_called or bool(self.screen.pressed(["power"], call.start, end))

    def _must_wait_for(self, off, call):
        is_turned_on = any(one.value and one.number < off.number and one.end >= off.start for one in self.of("power"))
        is_starting = is_turned_on and (self.is_silent or not off.shown[self.screen.set_id])
        is_stopping = any(
            one.is_off and one.start < off.start <= one.end and not one.is_with(off) for one in self.calls
        )
        is_running = self.runs(off.start, since=1) and not (is_starting or is_stopping)
        return call.thing not in ("key", "step") and off.is_with(call) and is_running

    def is_blocked(self, call, thing=None):
        return any((thing or call.thing) in moment.blocked for moment in self.screen.during(call.start, call.end))

    def refuses_for_a_while(self, start, end):
        return any(moment.refuses_until > start for moment in self.screen.during(start, end))

    def is_excused(self, call):
        """Tell whether this display may make a call fail, although it was awake for it."""
        follows = (*_KEPT_PER[call.thing], "energy_saving") if call.thing in _KEPT_PER else ()
        follows = ("source", "picture_mode") if call.thing == "energy_saving" else follows
        return (
            self.is_cut_short(call)
            or self._starts_unseen(call)
            or self._reports_for_its_scene(call)
            or (call.thing != "mute" and self.is_blocked(call))
            or (self.is_silent and self.goes_by_key(call) and self.refuses_for_a_while(call.start, call.end))
            or any(one.error and one.start <= call.end and call.start <= one.end for one in self.of(*follows))
        )

    def _reports_for_its_scene(self, call):
        kept = (one for one in self.burst.calls if one.act is call.act and call.thing in _KEPT_PER.get(one.thing, ()))
        return call.act.is_scene and any(one.error and call.start <= one.start <= call.end for one in kept)

    def _starts_unseen(self, call):
        presses = self.screen.pressed(["power"], self.burst.start, call.start)
        since = [one for one in self.calls if presses and presses[-1].time <= one.start <= call.start]
        is_unseen = since and all(one.shown[self.screen.set_id] for one in since)
        is_exposed = self.goes_by_key(call) or Quirk.REFUSES_WHILE_STARTING in self.screen.quirks
        return is_unseen and is_exposed and not self.runs(call.start)

    def goes_by_key(self, call):
        return call.thing == "key" or (call.thing in ("step", "mute") and self.is_blocked(call, "volume"))

    def acknowledges_late(self, call):
        ends = (moment.deaf_until for moment in self.screen.during(call.start, call.end) if moment.on)
        return Quirk.LATE_POWER_ACK in self.screen.quirks and any(call.start <= end <= call.end for end in ends)

    def is_binding(self, call):
        """Tell whether a call has reported that this display has its value."""
        is_with_off = any(one.is_off and one.may_be_with(call) for one in self.calls)
        is_reached = self.is_awake_for(call) and not self.is_cut_short(call)
        if is_with_off and self.is_blocked(call):
            return False
        return not call.error and (is_reached or not (is_with_off or call.want.target == ALL))

    def may_have_landed(self, call):
        excuses = self.is_cut_short, self.is_unnoticed, self._reports_for_its_scene
        meets_off = any(one.is_off and one.start <= call.start <= one.end for one in self.calls)
        return not call.error or call.want.target == ALL or meets_off or any(excuse(call) for excuse in excuses)

    # The last word

    def last_words(self):
        yield from self._power()
        yield from self._volume()
        for thing in REGISTERS.keys() - {"volume"}:
            yield from self._setting(thing)
        for call in self.of("key"):
            count = sum(one.cause == ("mc", KEYS[call.value]) for one in self.screen.since(self.burst.start))
            is_kept = count == 1 or (count == 0 and call.error)
            yield check(LAST_WORD, ["key"], is_kept, f"{call} landed {count} times")
        yield from self._skipped()

    def _verdict(self, last, rivals, found, allowed, *kinds):
        rivals = [one for one in rivals if one.number < last.number and one.end > last.start]
        kinds += ("overlapping calls",) * bool(rivals)
        kinds += ("all displays and one",) * any(one.want.target != last.want.target for one in rivals)
        fault = f"after {last}, display {self.screen.set_id} has {kinds[0]} {found}, not one of {sorted(allowed)}"
        return check(LAST_WORD, kinds, found in allowed, fault)

    def _power(self):
        words = [call for call in self.calls if call.is_off or self.wakes(call)]
        if not (binding := [call for call in words if not call.error]):
            return
        last = binding[-1]
        if last.is_off and self.is_unnoticed(last):
            return
        later = [call for call in self.calls if call.number > last.number and not self._should_have_ended(call)]
        allowed = {not last.is_off, *(not one.is_off for one in later if one in words or self.may_wake(one))}
        allowed |= {press.on for press in self.screen.pressed(["power"], last.start)}
        yield self._verdict(last, words, self.screen.on, allowed, "power")

    def _volume(self):
        calls, most = self.of("volume", "step"), self.panel.options.get("max_volume", 100)
        if not (binding := list(filter(self.is_binding, calls))):
            return
        presses = self.screen.pressed(["volume"], self.burst.start)
        if presses and not any(call.thing == "volume" and call.start > presses[-1].time for call in binding):
            return
        levels = {self.screen.at(self.burst.start).values["kf"]}
        for call in calls:
            if call.thing == "volume":
                after = {self.panel.code("volume", call.value)}
            else:
                after = {level if call.value > 0 and level >= most else max(0, level + call.value) for level in levels}
                after |= {max(0, level + call.value) for level in levels if self.is_blocked(call, "volume")}
            levels = after if call in binding else levels | after if self.may_have_landed(call) else levels
        yield self._verdict(binding[-1], calls, self.screen.values["kf"], levels, "volume")

    def _setting(self, thing):
        calls = self.of(thing)
        if not (binding := list(filter(self.is_binding, calls))):
            return
        last, register = binding[-1], self.panel.register(thing)
        open_calls = [call for call in calls if call.end >= last.start]
        if thing == "mute" and any(map(self.is_blocked, open_calls)):
            return
        later = [call for call in calls if call.number > last.number and self.may_have_landed(call)]
        allowed = {self.panel.code(thing, call.value) for call in (last, *later)}
        allowed |= {press.values[register] for press in self.screen.pressed([thing], last.start)}
        changes = self.of(*_KEPT_PER.get(thing, ()))
        is_left = self.screen.pressed(_KEPT_PER.get(thing, ()), last.start) or any(
            one.number > last.number and not one.is_with(last) for one in changes
        )
        if is_left:
            writes = [one.cause[1] for one in self.screen.since(last.start) if one.cause[0] == register]
            had = [one.values[register] for one in self.screen.during(last.start)]
            found = writes[-1] if writes else next((code for code in had if code in allowed), had[-1])
            yield self._verdict(last, calls, found, allowed, thing, "before another input")
        else:
            kinds = ["with its input"] * any(one.end > last.start for one in changes)
            yield self._verdict(last, calls, self.screen.values[register], allowed, thing, *kinds)

    def _skipped(self):
        for scene in self.burst.scenes:
            own = [call for call in self.calls if call.act is scene]
            wants = [want for want in scene.wants if want.target in (ALL, self.screen.set_id)]
            for want in (want for want in wants if want.thing in _KEPT_PER):
                things = want.thing, *_KEPT_PER[want.thing]
                calls = [call for call in own if call.thing in things]
                if not (any(call.thing != want.thing for call in calls) and all(map(self.is_binding, calls))):
                    continue
                is_alone = [one.thing for one in wants].count(want.thing) == 1 and not (
                    any(call.act is not scene and call.end >= own[0].start for call in self.of(*things))
                    or self.screen.pressed(things, self.burst.start)
                )
                register, code = self.panel.register(want.thing), self.panel.code(want.thing, want.value)
                was_shown = self.screen.at(own[0].start).values[register] == code
                if is_alone and was_shown and not self.is_blocked(calls[0], want.thing):
                    found = self.screen.values[register]
                    fault = f"the scene with {want} leaves display {self.screen.set_id} at {found}"
                    yield check(LAST_WORD, ["skipped by a scene"], found == code, fault)

    # Reflexes

    def reflexes(self):
        for call in self.calls:
            kind = {("step", -1): "quieter", ("power", False): "off"}.get((call.thing, call.value), call.thing)
            if kind not in CHECKS[REFLEXES] or not self.runs(call.start, since=1) or not self.is_awake_for(call):
                continue
            others = [one for one in self.calls if one is not call and one.end > call.start]
            limit = (IN_TIME_IF_SILENT if self.is_silent else IN_TIME) + self._off_waits(call, others)
            if self._is_promised(call, kind, call.start + limit):
                seconds = self._landing(call, kind) - call.start
                beside = any(one.number < call.number and self.is_blocked(one) for one in others)
                fault = f"{call} took {seconds:.2f} s to reach display {self.screen.set_id}, not {limit} s"
                yield check(REFLEXES, [kind, *["beside a blocked call"] * beside], seconds <= limit, fault)

    def _off_waits(self, call, others):
        if not call.is_off:
            return 0
        # *All displays* goes off as one, so it waits for the calls of each display.
        others = [one for one in self.burst.calls if one.end > call.start] if call.want.target == ALL else others
        others = [one for one in others if one.thing != "power"]
        if any(one.may_be_with(off) for one in others for off in self.calls if off.is_off and off.end >= call.start):
            return OFF_WAITS_FOR_COMPANY
        near = (one for one in others if one.start < call.start + IN_TIME)
        return 0 if all(self._is_being_refused(one, call) for one in near) else OFF_WAITS_FOR_OTHERS

    def _is_being_refused(self, call, off):
        is_only_here = call.want.target == self.screen.set_id or off.want.target != ALL
        return is_only_here and call.number < off.number and call.error and self.is_blocked(call)

    def _is_promised(self, call, kind, deadline):
        newer = [one for one in self.calls if one.number > call.number and one.start <= deadline]
        if kind == "off":
            is_overtaken = any(self.wakes(one) or self.may_wake(one) for one in newer)
            return not is_overtaken and not self.screen.pressed(["power"], call.start, deadline)
        rival = {"mute": "mute", "quieter": "volume"}.get(kind)
        followed = [one for one in self.of("source") if kind == "key" and one.number < call.number and not one.error]
        return not (
            any(one.thing == rival for one in newer)
            or self.is_cut_short(call, deadline)
            or any(one.is_off and one.start < call.start < one.end and not one.is_with(call) for one in self.calls)
            or (kind == "quieter" and self.screen.pressed(["volume"], call.start - TIME_TO_READ, deadline))
            or self.refuses_for_a_while(call.start, max([deadline, *(one.end for one in followed)]))
        )

    def _landing(self, call, kind):
        moments = self.screen.during(call.start)
        for before, moment in zip([moments[0], *moments], moments, strict=False):
            cause, values = moment.cause if moment.time >= call.start else (), moment.values
            has_landed = {
                "key": cause == ("mc", KEYS.get(call.value)),
                "mute": cause == _MUTE_KEY or values["ke"] == (not call.value),
                "quieter": cause == _QUIETER_KEY or values["kf"] < before.values["kf"] or values["kf"] == 0,
                "off": not moment.on,
            }
            if has_landed[kind]:
                return moment.time
        return math.inf


def it_works(call, everyone):
    stories = [story for story in everyone if call in story.calls]
    if call.error and not isinstance(call.error, HomeAssistantError):
        yield Check(IT_WORKS, (), f"{call} ended with {call.error!r}")
        return
    if call.thing == "power":
        awake = [] if call.is_off and any(story.is_unnoticed(call) for story in stories) else stories
    else:
        awake = [story for story in stories if story.is_awake_for(call)]
        # A display that is not known to be off makes *All displays* wait for it, and may refuse.
        asked = [story for story in stories if story in awake or call.shown[story.screen.set_id]]
        # One that wakes meanwhile may block it too. And no level is offered while any display has a soundbar.
        blockers = [story for story in stories if call.thing != "mute" and story.is_blocked(call)]
        is_blocked = any(call.thing == "volume" or story.screen.at(call.end).on for story in blockers)
        may_collide = any(
            story.goes_by_key(call) and other is not story and other.acknowledges_late(call)
            for story in stories
            for other in everyone
        )
        if is_blocked or may_collide or any(story not in awake or story.is_excused(call) for story in asked):
            return
    if awake:
        kinds = ["running" if all(story.runs(call.start) for story in awake) else "starting", call.act.kind]
        kinds += ["all displays"] * (call.want.target == ALL)
        kinds += ["together with off"] * any(
            one.is_off and one.is_with(call) for one in awake[0].calls if one is not call
        )
        yield check(IT_WORKS, kinds, not call.error, f"{call} failed: {getattr(call.error, 'translation_key', '')}")


def truth(house):
    """Compare what shows with what the displays have. Yield each check with the seconds of rest that it may take."""
    hass, since = house.hass, house.burst.start
    saves = any(call.thing == "energy_saving" for call in house.burst.calls)
    for target in house.targets:
        screens = [screen for screen in house.screens if target in (ALL, screen.set_id)]
        for thing in house.things(target) if all(screen.on for screen in screens) else ["power"]:
            slow = ["app", "everything", *["backlight"] * (thing == "backlight")]
            if (saves and thing == "backlight") or any(screen.pressed(slow, since) for screen in screens):
                seconds = AFTER_A_SLOW_READ
            else:
                seconds = AFTER_A_TRANSITION if any(screen.pressed(["power"], since) for screen in screens) else SOON
            found, values = shown(hass, target, thing), {_value(screen, thing) for screen in screens}
            true = values.pop() if len(values) == 1 else None
            is_kept = found == true or (found is None and any(thing in screen.blocked for screen in screens))
            fault = f"{name_of(target)} shows {thing} {found}, but has {true}"
            yield check(TRUTH, ["all displays" if target == ALL else thing], is_kept, fault), seconds
        if target == ALL:
            silent = hass.states.get("media_player.all_displays").attributes["silent_displays"]
            yield check(TRUTH, ["presence"], not silent, f"all displays leaves out {silent}"), SOON
        elif sensor := hass.states.get(f"binary_sensor.{name_of(target)}_connectivity"):
            yield check(TRUTH, ["presence"], sensor.state != "off", f"{sensor.entity_id} is off"), SOON


def _value(screen, thing):
    if thing == "power":
        return screen.on
    code, codes = screen.values[screen.panel.register(thing)], screen.panel.codes(thing)
    return next(name for name in codes if codes[name] == code) if codes else code


def calm(alarms, stories):
    fights = any(
        story.screen.pressed(["power"], call.start) or (call.is_off and story.is_unnoticed(call))
        for story in stories
        for call in story.calls
        if call.is_off or story.wakes(call)
    )
    scene_fails = any(call.error and call.act.is_scene for story in stories for call in story.calls)
    excused = ["did not switch"] * fights + ["A scene could not set"] * scene_fails
    faults = [f"{kind}: {text}" for kind, text in alarms if not any(words in text for words in excused)]
    return check(CALM, ["burst"], not faults, "; ".join(dict.fromkeys(faults)))


def judge(house):
    """Return the checks of a burst that has come to rest, other than those of truth."""
    stories = [Story(screen, house.burst) for screen in house.screens]
    checks = [one for story in stories for one in (*story.last_words(), *story.reflexes())]
    checks += [one for call in house.burst.calls for one in it_works(call, stories)]
    alarms, house.alarms = house.alarms, []
    return [*checks, calm(alarms, stories)]
