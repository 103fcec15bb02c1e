"""Judges, with Python's decimal module, the cases in which Intel's library and ours differ.

Each line of the file is: function, precision, greatest exponent, mode, our flags, our result, then the operands.
Prints the lines in which we are wrong, and fails if there is one.
"""
import decimal
import sys
from decimal import Decimal

MODES = [decimal.ROUND_HALF_EVEN, decimal.ROUND_FLOOR, decimal.ROUND_CEILING, decimal.ROUND_DOWN, decimal.ROUND_HALF_UP]
FLAGS = [decimal.Inexact, decimal.Underflow, decimal.Overflow, decimal.DivisionByZero, decimal.InvalidOperation]

# Python's square root has one mode. An inexact root has no run of zeros or nines that reaches this far.
WIDE = decimal.Context(prec=200, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])


def quantum(context, x):
    if x.is_nan():
        return context.plus(x)
    return abs(x) if x.is_infinite() else Decimal((0, (1,), x.as_tuple().exponent))


FUNCTIONS = {
    "add": decimal.Context.add,
    "sub": decimal.Context.subtract,
    "mul": decimal.Context.multiply,
    "div": decimal.Context.divide,
    "mulAdd": decimal.Context.fma,
    "quantize": decimal.Context.quantize,
    "sqrt": lambda context, x: context.create_decimal(WIDE.sqrt(x)),
    "scaleB": lambda context, x, n: context.create_decimal(WIDE.scaleb(x, n)),
    "text": decimal.Context.create_decimal,
    "quantum": quantum,
}


def number(text):
    return Decimal(text.replace("(", "").replace(")", ""))


def is_right(function, precision, max_exponent, mode, flags, result, *operands):
    highest = int(max_exponent)
    context = decimal.Context(int(precision), MODES[int(mode)], 1 - highest, highest, clamp=1, traps=[])
    if function not in FUNCTIONS:
        return False
    expected = FUNCTIONS[function](context, *map(number, operands))
    raised = sum(context.flags[flag] << position for position, flag in enumerate(FLAGS))
    return expected.as_tuple() == number(result).as_tuple() and raised == int(flags)


with open(sys.argv[1], encoding="ascii") as disputes:
    wrong = [line for line in disputes if not is_right(*line.split())]
print("".join(wrong[:8]), end="")
sys.exit(1 if wrong else 0)
