# Writes the samples beside it, so that the reader is tested on R's own bytes: Rscript make.R
# The stock is simulated. Its classes copy the shapes of FLR's and SAM's, and need neither.

years <- 1990:2013
ages <- 1:5
by_age <- function(x) matrix(x, length(ages), length(years), dimnames = list(age = ages, year = years))
m <- by_age(c(0.6, 0.4, 0.3, 0.2, 0.2))
mat <- by_age(c(0, 0.3, 0.8, 1, 1))
wt <- by_age(c(0.05, 0.15, 0.3, 0.5, 0.7))
f <- by_age(outer(c(0.2, 0.6, 1, 1.2, 0.9), 0.5 + 0.4 * sin(years / 4)))
n <- by_age(c(2500, 1200, 600, 300, 200))
for (y in seq_along(years)[-1]) {
  s <- sum((n * mat * wt)[, y - 1])
  alive <- (n * exp(-f - m))[, y - 1]
  n[, y] <- c(6 * s / (1 + (s / 900)^2), alive[1:3], sum(alive[4:5]))
}
caught <- n * f / (f + m) * (1 - exp(-f - m))
ssb <- colSums(n * mat * wt)
catch <- colSums(caught * wt)
fbar <- colMeans(f[2:4, ])
write.csv(data.frame(year = years, ssb, catch, fbar), "truth.csv", row.names = FALSE)

setClass("FLQuant", contains = "array", representation(units = "character"))
quant <- function(x, units = "", unit = "unique", age = ages) {
  labels <- list(age = age, year = years, unit = unit, season = "all", area = "unique", iter = 1)
  new("FLQuant", array(x, lengths(labels), labels), units = units)
}
quants <- c("catch", "catch.n", "catch.wt", "stock.n", "stock.wt", "m", "mat", "harvest", "harvest.spwn", "m.spwn")
setClass("FLStock", slots = c(sapply(quants, function(q) "FLQuant"), name = "character", range = "numeric"))
flstock <- function(name, size = 1, unit = "unique", numbers = n) {
  each <- size / length(unit)
  new("FLStock", name = name, range = c(min = 1, max = 5, plusgroup = 5, minfbar = 2, maxfbar = 4),
      catch = quant(catch * each, "t", unit, "all"), catch.n = quant(caught * each, "1000", unit),
      catch.wt = quant(wt, "kg", unit), stock.n = quant(numbers * each, "1000", unit),
      stock.wt = quant(wt, "kg", unit), m = quant(m, "m", unit), mat = quant(mat, "", unit),
      harvest = quant(f, "f", unit), harvest.spwn = quant(0, "", unit), m.spwn = quant(0, "", unit))
}
stock <- flstock("Made up")

# What a working session leaves beside its results.
helper <- compiler::cmpfun(function(x, ...) if (x > 1) lapply(1:x, function(i) stop("run")) else sum)
cache <- new.env()
cache$self <- cache
delayedAssign("later", stop("run"), assign.env = cache)
odds <- list(1:1e9, as.character(1:5), 2i, as.raw(1:3), y ~ x, quote(a + b), new("externalptr"), NULL)
save(helper, cache, odds, stock, file = "workspace.RData")
save(stock, file = "version-2.rda", version = 2, compress = "bzip2")
save(stock, file = "text.RData", ascii = TRUE, compress = "gzip")
saveRDS(stock, "stock.rds", compress = "xz")
file.copy("stock.rds", "../../../resources/self-test/stock.rds", overwrite = TRUE)
saveRDS(flstock("Made up", unit = c("F", "M")), "sexes.rds")
saveRDS(flstock("Made up", numbers = NA_real_), "inputs.rds")
saveRDS(list(north = stock, "süd" = flstock("Other", 2)), "stocks.rds")
save(helper, cache, file = "code.RData")

reported <- c(logssb = log(ssb), logfbar = log(fbar), logR = log(n[1, ]), logCatch = log(catch))
names(reported) <- sub("\\..*", "", names(reported))
fit <- structure(class = "sam", list(
  data = list(years = years, fleetTypes = c(0, 2), natMor = t(m), propMat = t(mat),
              stockMeanWeight = t(wt), catchMeanWeight = t(wt), propF = t(0 * m), propM = t(0 * m)),
  conf = list(minAge = 1, maxAgePlusGroup = c(1, 0), fbarRange = c(2, 4), keyLogFsta = rbind(0:4, -1)),
  pl = list(logN = log(n), logF = log(f)), opt = list(convergence = 0), obj = list(fn = helper, env = cache),
  sdrep = list(value = reported, sd = seq(0.1, 0.2, length.out = length(years))[rep(seq_along(years), 4)])))
save(fit, file = "sam.RData")

series <- data.frame(Year = years[-24], SSB = ssb[-24], Recruits = n[1, -1], Area = factor("North"))
series$Recruits[3] <- NA
saveRDS(series, "series.rds")
natage <- t(n); fatage <- t(f); natmort <- t(m); maturity <- t(mat); wstock <- t(wt)
save(natage, fatage, natmort, maturity, wstock, file = "matrices.RData")
