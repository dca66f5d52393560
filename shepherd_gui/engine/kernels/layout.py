"""Where each number stands in the arrays that describe a stock. This module needs no numba."""

# Rows of Stock.table.
BIRTHS, ADVANCE, STAY = range(3)
# Entries of Stock.law. The laws with a strategy are all r / (BASE + (SHIFT + X)^u).
# Under noise, the entries from LUCK onwards multiply the recruits of successive years.
FORM, NEWBORN_SURVIVAL, RATE, AMPLITUDE, PERIOD, BASE, SHIFT, EXPONENT, REFERENCE, SIGMA, LUCK = (
    range(11)
)
NOISE_YEARS = 1 << 16  # after which the draws repeat
POWER, BEVERTON_HOLT, RICKER, SEGMENTED, LOGISTIC, EXPONENTIAL = range(6)

# Rows of a life table before fishing, in the order of Cohort's fields.
GRADUATE, REMAIN, MORTALITY, EXPOSURE, EARLY, FECUNDITY, MATURE, CATCH_WEIGHT = range(8)
# Rows of a curve that holds every law: with x = X · PER_CAPACITY, recruits are
# min(CEILING, X (SLOPE e^(−DECAY x) / (CURVE_BASE + (CURVE_SHIFT + x)^ABRUPTNESS) − DECLINE x)).
SLOPE, PER_CAPACITY, ABRUPTNESS, CURVE_BASE, CURVE_SHIFT, DECAY, DECLINE, CEILING = range(8)
