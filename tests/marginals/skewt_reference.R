# Writes skewt_reference.csv. The tails integrate sn's density, which is more accurate there than its pst.
library(sn)
cases <- expand.grid(x = c(-40, -6, -2, -0.4, 0, 0.3, 1.5, 5, 40), slant = c(-25, -3, 0.7, 8), dof = c(1, 2.5, 8, 30))
tail <- function(x, slant, dof) {
  ends <- if (x <= 0) c(-Inf, x) else c(x, Inf)
  integrate(dst, ends[1], ends[2], alpha = slant, nu = dof, rel.tol = 1e-11, abs.tol = 0, subdivisions = 2000)$value
}
cases$tail <- mapply(tail, cases$x, cases$slant, cases$dof)
cases$pst <- mapply(function(x, slant, dof) pst(x, alpha = slant, nu = dof), cases$x, cases$slant, cases$dof)
write.csv(signif(cases, 12), "skewt_reference.csv", row.names = FALSE)
