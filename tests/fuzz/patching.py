"""Rebinds dotted names of the running solver. A name that does not exist is an error."""

from functools import cache
from pkgutil import resolve_name


@cache
def _place(name):
    owner, _, attribute = name.rpartition(".")
    return resolve_name(owner), attribute


def look_up(name):
    return getattr(*_place(name))


def replace(stack, name, make_replacement):
    """Until the stack closes. This costs far less than `mock.patch`."""
    owner, attribute = _place(name)
    original = getattr(owner, attribute)
    stack.callback(setattr, owner, attribute, original)
    setattr(owner, attribute, make_replacement(original))


def follow(stack, name, listener):
    """After each call of a function, call the listener with its result and its arguments."""

    def followed(function):
        def call(*arguments, **keywords):
            result = function(*arguments, **keywords)
            listener(result, *arguments)
            return result

        return call

    replace(stack, name, followed)
