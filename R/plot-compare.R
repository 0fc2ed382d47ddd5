# A family looks the same in every plot, in Okabe and Ito's colours.
family_colours <- c(
  gkw = "#000000", bkw = "#CC79A7", kkw = "#E69F00", ekw = "#009E73", mc = "#56B4E9",
  kw = "#0072B2", beta = "#D55E00"
)
family_lines <- c(gkw = 3, bkw = 6, kkw = 5, ekw = 4, mc = 2, kw = 1, beta = 1)

#' @rdname gkw_compare
#' @export
plot.gkw_compare <- function(x, ...) {
  fits <- row_fits(x)
  settings <- plot_settings(...)
  families <- vapply(unname(fits), function(fit) fit$family, "")
  # A family's second fit to the same data, by another method, is drawn thinner.
  sets <- data_sets(fits)
  width <- ifelse(duplicated(paste(sets, families)), 1, 2)
  style <- curve_style(settings, family_colours[families], width, family_lines[families])
  style <- lapply(style, style_by_row, families)
  methods <- ifelse(vapply(fits, is_penalised, NA), ", penalised", "")
  labels <- sprintf("%s%s (AIC %.1f)", families, methods, vapply(fits, stats::AIC, 0))
  panels <- split(seq_along(fits), sets)
  data <- lapply(panels, function(rows) empirical(fits[[rows[[1]]]], "plot()"))
  old <- use_panels(length(panels))
  on.exit(graphics::par(old))
  for (set in names(panels)) {
    rows <- panels[[set]]
    title <- paste0("Fitted densities", if (length(panels) > 1) paste(": sample", set))
    draw_densities(fits[rows], data[[set]], settings, lapply(style, `[`, rows), title, labels[rows])
  }
  invisible(x)
}

# Settings go by family if they are named after them, and else by row.
style_by_row <- function(values, families) {
  by_family <- all(families %in% names(values)) && !identical(names(values), families)
  unname(if (by_family) values[families] else rep_len(values, length(families)))
}
