"""From what the user chose to the value in force: ranges, defaults, and options that cannot apply."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from qpsolve.options.declaration import Formula, Option
from qpsolve.options.policy import Policy
from qpsolve.options.routines import E04NFF, H02CEF, Routine
from qpsolve.text.errors import located


class Choice(NamedTuple):
    value: Any
    file: str = ""
    line: int = 0


Choices = Mapping[Option[Any], Choice]


class Sizes(NamedTuple):
    """What the defaults need to know of a problem. m counts the rows as the routine does."""

    n: int
    m: int
    hessian_columns: int = 0
    maximize: bool = False
    has_states: bool = False  # the start has them all, so it can be warm
    problem_type: str = "LP"


class OptionValues:
    def __init__(self, routine: Routine, policy: Policy, sizes: Sizes, choices: Choices) -> None:
        self.routine = routine
        self.policy = policy  # the routine's own if it was asked for, and otherwise AUTOMATIC
        self.sizes = sizes
        self.choices = choices

    def applies(self, option: Option[Any]) -> bool:
        if option.automatic_only and self.policy.manual_options:
            return False
        return self.routine.name in option.rules

    def is_chosen(self, option: Option[Any]) -> bool:
        """Whether the value in force is the user's."""
        if option not in self.choices or not self.applies(option):
            return False
        return option.rules[self.routine.name].valid.holds(self.choices[option].value, self)

    def value_of(self, option: Option[Any]) -> Any:
        if option in self.choices and self.is_chosen(option):
            return self.choices[option].value
        # E04NCF lacks some options of the method that it shares with E04NFF, and runs with their defaults.
        rules = option.rules
        rule = rules.get(self.routine.name) or rules.get(E04NFF.name) or next(iter(rules.values()))
        default = rule.default if self.policy.manual_options or rule.automatic is None else rule.automatic
        return default.evaluate(self) if isinstance(default, Formula) else default

    def obstacle(self, option: Option[Any]) -> str:
        """Why it does not apply. A routine is named only to those who asked for it."""
        if self.policy.manual_options:
            return (
                "when a routine is asked for" if option.automatic_only else f"to {self.routine.name.upper()}"
            )
        if self.routine.takes_integers:
            return "to a problem with integers"
        if set(option.rules) == {H02CEF.name}:
            return "to a problem without integers"
        return f"to this problem on the {self.routine.backend} backend"

    def warnings(self, unused: Mapping[Option[Any], str]) -> Iterator[str]:
        """One line for each choice that has no effect. `unused` gives what rules an option out."""
        for option, (value, file, line) in self.choices.items():
            if not self.applies(option):
                yield located(f"{option.keyword} does not apply {self.obstacle(option)}", file, line)
            elif not self.is_chosen(option):
                allowed = option.rules[self.routine.name].valid.text
                yield located(
                    f"{option.keyword} = {option.spelt(value)} is out of range ({allowed}); "
                    f"the default {option.spelt(self.value_of(option))} is used",
                    file,
                    line,
                )
            elif option in unused:
                yield located(f"{option.keyword} does not apply {unused[option]}", file, line)
