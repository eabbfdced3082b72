# What RStream must equal. To record it: Rscript tests/data/r_stream.R > tests/data/r_stream.txt
# Each line has the seed, the call, and the last three values. The calls of one seed run in
# order on one stream, so a call that uses a uniform too many spoils all that follow it.
cat("#", R.version.string, "\n")
calls <- c(
  "runif(3)", "rnorm(3)", "sample(14)", "runif(700)", "sample(1)", "rnorm(1)", "sample(2)",
  "rnorm(70000)", "sample(6, 100, TRUE)", "sample(1, 3, TRUE)", "sample(1000, 1, FALSE)",
  "sample(32768, 20, FALSE)", "sample(32769, 20, TRUE)", "sample(65536, 20, TRUE)",
  "sample(10000000, 5000, FALSE)", "sample(10000001, 9000, FALSE)",
  "sample(3000000000, 20, FALSE)", "sample(4500000000000000, 20, TRUE)", "runif(1)"
)
show <- function(seed, calls) {
  set.seed(seed)
  for (call in calls) {
    last <- paste(sprintf("%.17g", tail(eval(parse(text = call)), 3)), collapse = " ")
    cat(sprintf("%.0f;%s;%s\n", seed, call, last))
  }
}
for (seed in c(0, 1, -1, 777, -20250101, 2147483647, -2147483647)) show(seed, calls)
show(42, c("sample(70000)", "runif(1)"))
show(43, rep("rnorm(3)", 40))
