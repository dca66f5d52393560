"""A numba value holding LANES doubles, with arithmetic, log2 and exp2.

It is an LLVM vector, so kernels written with it are SIMD code on every processor, and no lane can
influence another. Loops left to LLVM's vectoriser lost half their speed to failed alias checks.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from shepherd_gui.engine.arrays import Floats

# Several registers wide, so that independent instructions hide each other's latency.
LANES = 32
LN2 = math.log(2)
# exp2 saturates at 2^±900, which leaves room to multiply and divide without overflow.
EXP2_LIMIT = 900.0
# Dying populations are set to zero below this, well before slow subnormal numbers appear.
NEGLIGIBLE = 1e-290

# In annotations, a value of the vector type.
Lanes = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_INTEGERS = ir.VectorType(ir.IntType(64), LANES)
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_ROUNDER_BITS = 0x4338000000000000
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD
# Chebyshev fits, highest power first: 2^f for |f| ≤ 1/2, and log2(m)/s in powers of s² for
# s = (m − 1)/(m + 1) and √½ ≤ m < √2.
_EXP2_FIT = (
    7.072585949269223e-09, 1.0208690299958306e-07, 1.321544258792169e-06, 1.5252657260200837e-05,
    0.0001540353044173605, 0.0013333558230164974, 0.009618129107606888, 0.05550410866444772,
    0.24022650695910097, 0.69314718055995, 1.0,
)  # fmt: skip
_LOG2_FIT = (
    0.2429160853987535, 0.2614442493522915, 0.32061638813224547, 0.4121984020482752,
    0.5770780172463286, 0.9617966939243345, 2.885390081777927,
)  # fmt: skip


def lane_array(*rows: int) -> Floats:
    """Zeros of shape (*rows, LANES), aligned to a cache line."""
    size = math.prod(rows) * LANES
    buffer = np.zeros(size + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(*rows, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES_TYPE = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_end_type: Any) -> None:
        super().__init__(manager, front_end_type, _DOUBLES)


def _constant(value: float) -> Any:
    return ir.Constant(_INTEGERS if isinstance(value, int) else _DOUBLES, [value] * LANES)


def _widened(context: Any, builder: Any, value: Any, value_type: Any) -> Any:
    if value_type == _LANES_TYPE:
        return value
    index = ir.IntType(32)
    scalar = context.cast(builder, value, value_type, types.float64)
    first = builder.insert_element(_constant(0.0), scalar, index(0))
    return builder.shuffle_vector(first, first, ir.VectorType(index, LANES)([0] * LANES))


def _lanewise(emit: Callable[..., Any]) -> Any:
    """A function for kernels, from the IR for its one or two arguments. Scalars are widened."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_widened(context, builder, *pair) for pair in pairs))

    def unary(typing_context: Any, a: Any) -> Any:
        return _LANES_TYPE(a), generate

    def binary(typing_context: Any, a: Any, b: Any) -> Any:
        return _LANES_TYPE(a, b), generate

    return intrinsic(unary if emit.__code__.co_argcount == 2 else binary)


def _define_operator(instruction: str, *operators: Callable[..., Any]) -> None:
    apply = _lanewise(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]))

    def choose(a, b):  # type: ignore[no-untyped-def]  # numba compares it with the lambda
        return (lambda a, b: apply(a, b)) if _LANES_TYPE in (a, b) else None

    for function in operators:
        overload(function, jit_options={"forceinline": True})(choose)


_define_operator("fadd", operator.add, operator.iadd)
_define_operator("fsub", operator.sub, operator.isub)
_define_operator("fmul", operator.mul, operator.imul)
_define_operator("fdiv", operator.truediv)


def _row_pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    first = builder.gep(data, [builder.mul(row, cgutils.intp_t(LANES))])
    return builder.bitcast(first, _DOUBLES.as_pointer())


@intrinsic
def _load(typing_context: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = _row_pointer(context, builder, signature, values)
        return builder.load(pointer, align=8, typ=_DOUBLES)

    return _LANES_TYPE(array, row), generate


@intrinsic
def _store(typing_context: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _row_pointer(context, builder, signature, values), align=8)

    return types.none(array, row, _LANES_TYPE), generate


def _multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])


def _polynomial(builder: Any, coefficients: tuple[float, ...], x: Any) -> Any:
    """Horner's rule in x² over pairs of terms, which halves the chain of dependent steps."""
    square = builder.fmul(x, x)
    value, *rest = map(_constant, coefficients)
    for odd, even in zip(rest[::2], rest[1::2], strict=True):
        value = _multiply_add(builder, value, square, _multiply_add(builder, odd, x, even))
    return value


def _minimum(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


def _maximum(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _exp2(builder: Any, x: Any) -> Any:
    x = _maximum(builder, _minimum(builder, x, _constant(EXP2_LIMIT)), _constant(-EXP2_LIMIT))
    shifted = builder.fadd(x, _constant(_ROUNDER))
    fraction = builder.fsub(x, builder.fsub(shifted, _constant(_ROUNDER)))
    power = builder.bitcast(_polynomial(builder, _EXP2_FIT, fraction), _INTEGERS)
    exponent = builder.shl(builder.bitcast(shifted, _INTEGERS), _constant(52))
    return builder.bitcast(builder.add(power, exponent), _DOUBLES)


def _log2(builder: Any, x: Any) -> Any:
    """For x ≥ 0. Zero and subnormals give −1023 to −1022, and infinity gives 1024."""
    bits = builder.bitcast(x, _INTEGERS)
    exponent = builder.ashr(builder.sub(bits, _constant(_SQRT_HALF_BITS)), _constant(52))
    mantissa = builder.bitcast(builder.sub(bits, builder.shl(exponent, _constant(52))), _DOUBLES)
    one = _constant(1.0)
    s = builder.fdiv(builder.fsub(mantissa, one), builder.fadd(mantissa, one))
    ratio = _polynomial(builder, _LOG2_FIT, builder.fmul(s, s))
    rounded = builder.bitcast(builder.add(exponent, _constant(_ROUNDER_BITS)), _DOUBLES)
    whole = builder.fsub(rounded, _constant(_ROUNDER))
    return _multiply_add(builder, ratio, s, whole)


def _flushed(builder: Any, x: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", x, _constant(NEGLIGIBLE)), x, _constant(0.0))


# load(array, row) and store(array, row, value) take any C-ordered array as rows of LANES doubles.
load: Any = _load
store: Any = _store
splat = _lanewise(lambda builder, x: x)
minimum = _lanewise(_minimum)
maximum = _lanewise(_maximum)
exp2 = _lanewise(_exp2)
log2 = _lanewise(_log2)
flushed = _lanewise(_flushed)
