"""Checks the proofs again with sympy: `ratecheck prove --json | python theory/check_proofs.py`."""

import json
import sys
from typing import Any

import sympy  # type: ignore[import-untyped]

UNKNOWN, NON_NEGATIVE, POSITIVE = range(3)
DEGREES = {"number": 0, "vector": 1, "value": 2}


def sign(number: sympy.Expr, conditions: dict[sympy.Expr, int]) -> int:
    """The sign of a formula that equals a condition, or is built from formulas that have one."""
    found = [given for condition, given in conditions.items() if sympy.cancel(number - condition) == 0]
    parts = [sign(part, conditions) for part in number.args]
    if number.is_Rational and number > 0:
        found.append(POSITIVE)
    elif number.is_Add and UNKNOWN not in parts:
        found.append(max(parts))
    elif number.is_Mul:
        found.append(min(parts))
    elif number.is_Pow and (number.exp > 0 or parts[0] == POSITIVE):
        found.append(parts[0])
    return max(found, default=UNKNOWN)


def faults(proof: dict[str, Any]) -> list[str]:
    """What is wrong with one entry of `claims`."""
    if "conclusion" not in proof:
        return ["it has no formulas"]
    terms = proof["hypotheses"] + proof["squares"]
    conclusion = sympy.sympify(proof["conclusion"])
    total = sum(sympy.sympify(term["multiplier"]) * sympy.sympify(term["formula"]) for term in terms)
    found = [] if sympy.cancel(conclusion - total) == 0 else ["the identity is false"]

    conditions = {sympy.sympify(text): NON_NEGATIVE for text in proof["non_negative"]}
    conditions |= {sympy.sympify(text): POSITIVE for text in proof["positive"]}
    for term in terms:
        if sign(sympy.sympify(term["multiplier"], evaluate=False), conditions) == UNKNOWN:
            found.append(f"{term['multiplier']} may be negative")

    # Only a formula of degree 2 in the vectors has a meaning in every dimension.
    scale = sympy.Dummy()
    scaled = {
        sympy.Symbol(name): scale ** DEGREES[kind] * sympy.Symbol(name) for name, kind in proof["symbols"].items()
    }
    for text in [proof["conclusion"], *(term["formula"] for term in terms)]:
        formula = sympy.sympify(text)
        if sympy.expand(formula.xreplace(scaled) - scale**2 * formula) != 0:
            found.append(f"{text} is not quadratic")
        powers = sympy.sympify(text, evaluate=False).atoms(sympy.Pow)
        if any(power.exp < 0 and sign(power.base, conditions) != POSITIVE for power in powers):
            found.append(f"{text} may divide by 0")
    return found


def main() -> int:
    """Prints one line a proof, and returns the exit status."""
    results = {proof["id"]: faults(proof) for proof in json.load(sys.stdin)["claims"]}
    for claim, found in results.items():
        print(f"{claim}: {'; '.join(found) or 'confirmed'}")
    return int(any(results.values()))


if __name__ == "__main__":
    sys.exit(main())
