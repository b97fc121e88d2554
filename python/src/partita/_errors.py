"""What a call can raise or warn of."""


class PartitaError(Exception):
    """Partita gave no answer. The message says why."""


class BadInputError(PartitaError, ValueError):
    """The model or an option is wrong."""


class RefusalError(PartitaError):
    """The guarantee cannot be met, or the job is too large."""


class PartitaWarning(UserWarning):
    """Something that may change what an answer means, such as an unused attribute."""
