# The R rows of chapters/appendix/r-numpy-scipy.ipynb. It needs the packages MASS and mvtnorm.
# To record it: Rscript tests/data/r_laws.R > tests/data/r_laws.txt
# Each line has a call, the name of a summary of its draws, and that summary's order statistics.
set.seed(16)
n <- 100000
ranks <- c(10, 100, 1000, 10000, 25000, 40000, 50000, 60000, 75000, 90000, 99000, 99900, 99990)
cat("#", R.version.string, "\n")
cat(sprintf("%d;%s\n", n, paste(sprintf("%d", ranks), collapse = " ")))

record <- function(call, summarise = function(x) list(x = x)) {
  summaries <- summarise(eval(parse(text = call)))
  for (name in names(summaries)) {
    stopifnot(length(summaries[[name]]) == n)
    values <- sprintf("%.9g", sort(summaries[[name]])[ranks])
    cat(sprintf("%s;%s;%s\n", call, name, paste(values, collapse = " ")))
  }
}

for (call in c(
  "rbeta(n, 2, 5)",
  "rcauchy(n, 1, 2)",
  "rchisq(n, 4)",
  "rexp(n, rate = 2)",
  "rf(n, 4, 10)",
  "rgamma(n, 3, rate = 2)",
  "rlnorm(n, 1, 0.5)",
  "rnorm(n, 1, 2)",
  "rt(n, 5)",
  "runif(n, 2, 5)",
  "rweibull(n, 2, 3)",
  "rbinom(n, 10, 0.3)",
  "rgeom(n, 0.25)",
  "rhyper(n, 7, 13, 8)",
  "rnbinom(n, 3, 0.4)",
  "rpois(n, 4)"
)) record(call)

p <- c(0.2, 0.3, 0.5)
m <- c(1, 3)
S <- matrix(c(1, 1.6, 1.6, 4), 2)
four <- function(x) {
  list(first = x[, 1], second = x[, 2], difference = x[, 2] - x[, 1], distance = mahalanobis(x, m, S))
}
record("t(rmultinom(n, 6, p))", function(x) list(digits = 10 * x[, 1] + x[, 2]))
record("MASS::mvrnorm(n, m, S)", four)
record("mvtnorm::rmvt(n, S, df = 5, delta = m)", four)
