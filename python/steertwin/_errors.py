class InputError(ValueError):
    """A bad name, value or file. The message is the one that the program gives."""

    __module__ = "steertwin"


class UnknownSignalError(InputError, KeyError):
    """A KeyError too, as a lookup in brackets must raise."""

    __str__ = InputError.__str__


class SimulationError(RuntimeError):
    """It cannot go on: a controller has failed, a model has diverged, or a simulator has died."""

    __module__ = "steertwin"
