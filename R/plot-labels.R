# Labels of contours. contour()'s own collide where the lines run close together.

# Labels each level once, where it is farthest from all other ink, and not at all
# if that would be on another label. `marks` holds the x and y of other ink.
label_contours <- function(units, height, cutoff, marks) {
  traces <- lapply(sqrt(c(contour_levels, cutoff)), function(level) {
    pieces <- grDevices::contourLines(units[[1]], units[[2]], height, levels = level)
    in_inches(unlist(lapply(pieces, `[[`, "x")), unlist(lapply(pieces, `[[`, "y")))
  })
  size <- graphics::strwidth("100", "inches", cex = 0.7)
  marks <- in_inches(marks[, 1], marks[, 2])
  corners <- in_inches(range(units[[1]]), range(units[[2]]))
  placed <- marks[[1]]
  for (k in seq_along(contour_levels)) {
    spots <- traces[[k]]
    edge <- pmin(
      Re(spots - corners[[1]]), Im(spots - corners[[1]]),
      Re(corners[[2]] - spots), Im(corners[[2]] - spots)
    )
    spots <- spots[edge > 0.7 * size & clearance(spots, placed) > 1.3 * size]
    if (length(spots) > 0) {
      spot <- spots[[which.max(clearance(spots, c(unlist(traces[-k]), marks)))]]
      placed <- c(placed, spot)
      draw_label(spot, contour_levels[[k]], if (contour_levels[[k]] < cutoff) tint else "white")
    }
  }
}

# Points on the page, as complex numbers, so that Mod() is a distance.
in_inches <- function(x, y) {
  complex(
    real = graphics::grconvertX(as.double(x), to = "inches"),
    imaginary = graphics::grconvertY(as.double(y), to = "inches")
  )
}

clearance <- function(spots, ink) {
  vapply(spots, function(spot) min(Mod(ink - spot), na.rm = TRUE), 0)
}

draw_label <- function(spot, label, background) {
  across <- Re(spot) + c(-1, 0, 1) * (graphics::strwidth(label, "inches", cex = 0.7) / 2 + 0.01)
  up <- Im(spot) + c(-1, 0, 1) * (graphics::strheight(label, "inches", cex = 0.7) / 2 + 0.02)
  x <- graphics::grconvertX(across, "inches")
  y <- graphics::grconvertY(up, "inches")
  graphics::rect(x[[1]], y[[1]], x[[3]], y[[3]], col = background, border = NA)
  graphics::text(x[[2]], y[[2]], label, cex = 0.7, col = "grey30")
}
