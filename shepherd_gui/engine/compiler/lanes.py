"""A numba value holding many numbers side by side, with arithmetic, log2 and exp2.

It is an LLVM vector, so kernels written with it are SIMD code on every processor, and no lane can
influence another. Loops left to LLVM's vectoriser lost half their speed to failed alias checks.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from shepherd_gui.engine.arrays import Floats

# Several registers wide, so that independent instructions hide each other's latency.
LANES = 32
# For loops with many live values, which at full width would not fit into AVX2's registers.
HALF, QUARTER = LANES // 2, LANES // 4
LN2 = math.log(2)
# exp2 saturates at 2^±900, which leaves room to multiply and divide without overflow.
EXP2_LIMIT = 900.0
# Dying populations are set to zero below this, well before slow subnormal numbers appear.
NEGLIGIBLE = 1e-290
SINGLE_EXP2_LIMIT, SINGLE_NEGLIGIBLE = 60.0, 1e-18  # the same in single precision

# In annotations, a value of the vector type.
Lanes = Any


class _Format(NamedTuple):
    """The polynomials are Chebyshev fits, highest power first."""

    number: Any
    integer: Any
    fraction_bits: int
    bias: int
    sqrt_half_bits: int
    exp2_limit: float
    negligible: float
    exp2_fit: tuple[float, ...]  # 2^f for |f| ≤ 1/2
    log2_fit: tuple[float, ...]  # log2(m)/s in powers of s², for s = (m − 1)/(m + 1), √½ ≤ m < √2

    @property
    def rounder(self) -> float:
        """Adding it leaves the nearest integer in the low bits."""
        return float(1.5 * 2**self.fraction_bits)


_FORMATS = {
    types.float64: _Format(
        ir.DoubleType(), ir.IntType(64), 52, 1023, 0x3FE6A09E667F3BCD, EXP2_LIMIT, NEGLIGIBLE,
        (
            7.072585949269223e-09, 1.0208690299958306e-07, 1.321544258792169e-06,
            1.5252657260200837e-05, 0.0001540353044173605, 0.0013333558230164974,
            0.009618129107606888, 0.05550410866444772, 0.24022650695910097, 0.69314718055995, 1.0,
        ),
        (
            0.2429160853987535, 0.2614442493522915, 0.32061638813224547, 0.4121984020482752,
            0.5770780172463286, 0.9617966939243345, 2.885390081777927,
        ),
    ),
    types.float32: _Format(
        ir.FloatType(), ir.IntType(32), 23, 127, 0x3F3504F3, SINGLE_EXP2_LIMIT, SINGLE_NEGLIGIBLE,
        (0.000154614447, 0.00134004282, 0.00961805668, 0.0555032723, 0.240226509, 0.693147207, 1.0),
        (0.595759607, 0.961588947, 2.88539042),
    ),
}  # fmt: skip


def lane_array(*rows: int, width: int = LANES) -> Floats:
    """Zeros of shape (*rows, width), aligned to a cache line."""
    size = math.prod(rows) * width
    buffer = np.zeros(size + 8)
    start = -buffer.ctypes.data % 64 // 8
    return buffer[start : start + size].reshape(*rows, width)


class _LanesType(types.Type):
    def __init__(self, element: Any, width: int) -> None:
        self.element, self.width = element, width
        super().__init__(name=f"Lanes({element}, {width})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(_FORMATS[kind.element].number, kind.width))


_WIDE = _LanesType(types.float64, LANES)


class _Emitter:
    """Writes the IR for one kind of lanes."""

    def __init__(self, builder: Any, kind: _LanesType) -> None:
        self.builder, self.kind, self.format = builder, kind, _FORMATS[kind.element]
        self.numbers = ir.VectorType(self.format.number, kind.width)
        self.integers = ir.VectorType(self.format.integer, kind.width)

    def constant(self, value: float) -> Any:
        vector = self.integers if isinstance(value, int) else self.numbers
        return ir.Constant(vector, [value] * self.kind.width)

    def widened(self, context: Any, value: Any, value_type: Any) -> Any:
        if value_type == self.kind:
            return value
        index, width = ir.IntType(32), self.kind.width
        scalar = context.cast(self.builder, value, value_type, self.kind.element)
        first = self.builder.insert_element(self.constant(0.0), scalar, index(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(index, width)([0] * width))

    def row_pointer(self, context: Any, signature: Any, values: Any) -> Any:
        builder = self.builder
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        row = context.cast(builder, values[1], signature.args[1], types.intp)
        first = builder.gep(data, [builder.mul(row, cgutils.intp_t(self.kind.width))])
        return builder.bitcast(first, self.numbers.as_pointer())

    def multiply_add(self, a: Any, b: Any, c: Any) -> Any:
        product = self.builder.fmul(a, b, flags=["contract"])
        return self.builder.fadd(product, c, flags=["contract"])

    def polynomial(self, coefficients: tuple[float, ...], x: Any) -> Any:
        """Horner's rule in x² over pairs of terms, which halves the chain of dependent steps."""
        square = self.builder.fmul(x, x)
        value, *rest = map(self.constant, coefficients)
        for odd, even in zip(rest[::2], rest[1::2], strict=True):
            value = self.multiply_add(value, square, self.multiply_add(odd, x, even))
        return value

    def minimum(self, a: Any, b: Any) -> Any:
        return self.builder.select(self.builder.fcmp_ordered("<", a, b), a, b)

    def maximum(self, a: Any, b: Any) -> Any:
        return self.builder.select(self.builder.fcmp_ordered(">", a, b), a, b)

    def exp2(self, x: Any) -> Any:
        builder, form, constant = self.builder, self.format, self.constant
        x = self.maximum(self.minimum(x, constant(form.exp2_limit)), constant(-form.exp2_limit))
        shifted = builder.fadd(x, constant(form.rounder))
        fraction = builder.fsub(x, builder.fsub(shifted, constant(form.rounder)))
        power = builder.bitcast(self.polynomial(form.exp2_fit, fraction), self.integers)
        whole = builder.shl(builder.bitcast(shifted, self.integers), constant(form.fraction_bits))
        return builder.bitcast(builder.add(power, whole), self.numbers)

    def log2(self, x: Any) -> Any:
        """For x ≥ 0. In doubles, zero and subnormals give −1023 to −1022, and infinity 1024."""
        builder, form, constant = self.builder, self.format, self.constant
        places = form.fraction_bits
        # The exponent stays biased, as AVX2 cannot shift a signed 64-bit number.
        offset = constant((form.bias << places) - form.sqrt_half_bits)
        bits = builder.add(builder.bitcast(x, self.integers), offset)
        fraction = builder.and_(bits, constant((1 << places) - 1))
        mantissa = builder.add(fraction, constant(form.sqrt_half_bits))
        mantissa, one = builder.bitcast(mantissa, self.numbers), constant(1.0)
        s = builder.fdiv(builder.fsub(mantissa, one), builder.fadd(mantissa, one))
        ratio = self.polynomial(form.log2_fit, builder.fmul(s, s))
        unit = constant((form.bias + places) << places)  # 2^places, whose last bit is 1
        biased = builder.or_(builder.lshr(bits, constant(places)), unit)
        whole = builder.fsub(
            builder.bitcast(biased, self.numbers), constant(float(2**places + form.bias))
        )
        return self.multiply_add(ratio, s, whole)

    def flushed(self, x: Any) -> Any:
        large = self.builder.fcmp_ordered(">", x, self.constant(self.format.negligible))
        return self.builder.select(large, x, self.constant(0.0))


def _lanewise(emit: Callable[..., Any], scalars_become: _LanesType = _WIDE) -> Any:
    """A function for kernels, from the IR for its one or two arguments. Scalars are widened."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        emitter = _Emitter(builder, signature.return_type)
        pairs = zip(values, signature.args, strict=True)
        return emit(emitter, *(emitter.widened(context, *pair) for pair in pairs))

    def typed(*arguments: Any) -> Any:
        kind = next((each for each in arguments if isinstance(each, _LanesType)), scalars_become)
        return kind(*arguments), generate

    def unary(typing_context: Any, a: Any) -> Any:
        return typed(a)

    def binary(typing_context: Any, a: Any, b: Any) -> Any:
        return typed(a, b)

    return intrinsic(unary if emit.__code__.co_argcount == 2 else binary)


def _define_operator(instruction: str, *operators: Callable[..., Any]) -> None:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        emitter = _Emitter(builder, signature.return_type)
        a, b = (emitter.widened(context, *p) for p in zip(values, signature.args, strict=True))
        return getattr(builder, instruction)(a, b, flags=["contract"])

    def typer(a: Any, b: Any) -> Any:
        return next((each for each in (a, b) if isinstance(each, _LanesType)), None)

    # Lowered directly: an overload would be compiled as a function for each pair of types.
    for function in operators:
        type_callable(function)(lambda context: typer)
        lower_builtin(function, _LanesType, _LanesType)(generate)
        lower_builtin(function, _LanesType, types.Number)(generate)
        lower_builtin(function, types.Number, _LanesType)(generate)


_define_operator("fadd", operator.add, operator.iadd)
_define_operator("fsub", operator.sub, operator.isub)
_define_operator("fmul", operator.mul, operator.imul)
_define_operator("fdiv", operator.truediv)


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    emitter = _Emitter(builder, signature.return_type)
    pointer = emitter.row_pointer(context, signature, values)
    return builder.load(pointer, align=4, typ=emitter.numbers)


@intrinsic
def _load(typing_context: Any, array: Any, row: Any) -> Any:
    return _LanesType(array.dtype, LANES)(array, row), _emit_load


@intrinsic
def _load_like(typing_context: Any, array: Any, row: Any, like: Any) -> Any:
    return (like(array, row, like), _emit_load) if array.dtype == like.element else None


@intrinsic
def _store(typing_context: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointer = _Emitter(builder, value).row_pointer(context, signature, values)
        builder.store(values[2], pointer, align=4)

    return (types.none(array, row, value), generate) if array.dtype == value.element else None


# These take any C-ordered array as rows of lanes: load(array, row) as LANES wide,
# load_like(array, row, like) as wide as `like`, and store(array, row, value) as wide as `value`.
load: Any = _load
load_like: Any = _load_like
store: Any = _store
splat = _lanewise(lambda emitter, x: x)
splat_half = _lanewise(lambda emitter, x: x, _LanesType(types.float64, HALF))
splat_quarter = _lanewise(lambda emitter, x: x, _LanesType(types.float64, QUARTER))
splat_single = _lanewise(lambda emitter, x: x, _LanesType(types.float32, LANES))
splat_like = _lanewise(lambda emitter, x, like: x)
minimum = _lanewise(_Emitter.minimum)
maximum = _lanewise(_Emitter.maximum)
exp2 = _lanewise(_Emitter.exp2)
log2 = _lanewise(_Emitter.log2)
flushed = _lanewise(_Emitter.flushed)
