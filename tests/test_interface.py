"""A program written against one release keeps working: no public name, argument, flag or JSON key goes away."""

from scripts import interface


def test_every_recorded_name_is_still_there_and_every_new_one_is_recorded():
    recorded, present = interface.recorded(), interface.present()
    assert not lacking(recorded, present), "released names must stay"
    assert not lacking(present, recorded), "if these are meant to be public, run python -m scripts.interface"


def lacking(wanted, found):
    return {place: lost for place, names in wanted.items() if (lost := names - found.get(place, set()))}
