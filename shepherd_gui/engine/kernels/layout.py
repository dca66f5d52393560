"""Where each number stands in the arrays that describe a stock. This module needs no numba."""

# Rows of Stock.table. STEADY is the numbers in a steady stock with X = 1, and SHARE their births.
BIRTHS, ADVANCE, STAY, STEADY, SHARE = range(5)
# Entries of Stock.law. The laws with a strategy are all r / (BASE + (SHIFT + X)^u).
# Under noise, the entries from LUCK onwards multiply the recruits of successive years.
FORM, NEWBORN_SURVIVAL, RATE, AMPLITUDE, PERIOD, BASE, SHIFT, EXPONENT, REFERENCE = range(9)
LIFETIME_BIRTHS, SIGMA, LUCK = range(9, 12)
NOISE_YEARS = 1 << 16  # after which the draws repeat
POWER, BEVERTON_HOLT, RICKER, SEGMENTED, LOGISTIC, EXPONENTIAL = range(6)

SIGNIFICANCE = 4.0  # an estimate has a sign only beyond this many standard errors

# Rows of a life table before fishing, in the order of Cohort's fields.
GRADUATE, REMAIN, MORTALITY, EXPOSURE, EARLY, FECUNDITY, MATURE, CATCH_WEIGHT = range(8)
# Rows of a curve that holds every law: with x = X · PER_CAPACITY, recruits are
# min(CEILING, X (SLOPE e^(−DECAY x) / (CURVE_BASE + (CURVE_SHIFT + x)^ABRUPTNESS) − DECLINE x)).
SLOPE, PER_CAPACITY, ABRUPTNESS, CURVE_BASE, CURVE_SHIFT, DECAY, DECLINE, CEILING = range(8)
