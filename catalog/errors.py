"""The errors that users see."""


class CatalogError(ValueError):
    """Bad input, or output that cannot be written. Each problem names its file, its place and a remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class KeyProblem(str):
    """A problem with one key of a file. A form shows its `remedy` at the field for its `location`."""

    location: tuple[str | int, ...]
    remedy: str

    @staticmethod
    def at(place: str, location: tuple[str | int, ...], remedy: str) -> "KeyProblem":
        problem = KeyProblem(f"{place}: {remedy}")
        problem.location, problem.remedy = location, remedy
        return problem
